//! Numbers that may stand for dates. Taken as they are, they give wrong gaps between the jobs.

use slackline_model::table::Literal;

/// The range of the submit times so far.
pub(super) struct Submits {
    least: i128,
    most: i128,
    has_fractions: bool,
}

/// Patterns of dates that are all digits, each with the value of a year in it.
const DIGITS: [(&str, i128); 4] = [
    ("%Y%m%d", 10_000),
    ("%Y%m%d%H", 1_000_000),
    ("%Y%m%d%H%M", 100_000_000),
    ("%Y%m%d%H%M%S", 10_000_000_000),
];
const UNITS: [(&str, i128); 3] = [("ms", 1000), ("us", 1_000_000), ("ns", 1_000_000_000)];

impl Submits {
    pub(super) fn new() -> Self {
        Self { least: i128::MAX, most: 0, has_fractions: false }
    }

    pub(super) fn add(&mut self, Literal { numer, denom }: Literal) {
        let whole = if denom == 1 { numer } else { numer / denom };
        (self.least, self.most) = (self.least.min(whole), self.most.max(whole));
        self.has_fractions |= whole * denom != numer;
    }

    fn lie_within(&self, least: i128, most: i128) -> bool {
        least <= self.least && self.least <= self.most && self.most < most
    }

    /// A warning if they look like days since 1900, or like `20250301`.
    pub(super) fn as_dates(&self) -> Option<String> {
        if self.has_fractions {
            return self.lie_within(30_000, 60_000).then(|| {
                "its submit times look like a spreadsheet's dates, which count days; if so, save \
                 them like 2025-03-01 08:00:00"
                    .into()
            });
        }
        let is_date = |number: i128, year: i128| {
            let (month, day) =
                (number % year / (year / 100), number % (year / 100) / (year / 10_000));
            (1..=12).contains(&month) && (1..=31).contains(&day)
        };
        let (pattern, _) = DIGITS.iter().find(|&&(_, year)| {
            self.lie_within(1990 * year, 2050 * year)
                && [self.least, self.most].iter().all(|&number| is_date(number, year))
        })?;
        Some(format!(
            "its submit times, such as {}, look like dates but are taken as numbers; if they are \
             dates, give date_format = \"{pattern}\"",
            self.least
        ))
    }

    /// The unit in which they are moments of this century, unless that is the second.
    pub(super) fn unit_since_1970(&self) -> Option<&'static str> {
        let fits = |second: i128| self.lie_within(946_684_800 * second, 4_102_444_800 * second);
        UNITS.iter().find(|(_, second)| fits(*second)).map(|(name, _)| *name)
    }
}
