//! One date, as seconds since 1970. Without a time zone it is taken as UTC.

use jiff::Timestamp;
use jiff::fmt::strtime;
use jiff::fmt::temporal::Pieces;
use jiff::tz::Offset;

use crate::table::Literal;

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
const WEEKDAYS: [&str; 7] =
    ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
pub(super) const ORDERS: [Order; 3] = [Order::Dmy, Order::Mdy, Order::Ymd];

/// The order of day, month and year.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    Dmy,
    Mdy,
    Ymd,
}

/// A date such as `12/24/2026 2:03 PM`, `24.12.26` or `Thu Dec 24 14:03:00 2026`.
pub(super) struct Spelling<'a> {
    numbers: Vec<&'a str>,
    /// If it is given by its name.
    month: Option<usize>,
    is_dotted: bool,
    /// The time of day and the offset, as ISO 8601 has them.
    time: String,
}

impl Order {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Dmy => "dmy",
            Self::Mdy => "mdy",
            Self::Ymd => "ymd",
        }
    }
}

impl<'a> Spelling<'a> {
    /// None unless it is a date in some order.
    pub(super) fn of(cell: &'a str) -> Option<Self> {
        let mut date = Self { numbers: vec![], month: None, is_dotted: false, time: String::new() };
        let (mut clock, mut half, mut offset, mut words) = (None, None, "", 0);
        for word in cell.split(|it: char| it.is_whitespace() || it == ',') {
            let (word, suffix) = without_half(word);
            half = half.or(suffix);
            match word {
                "" | "UTC" | "GMT" => {}
                _ if clock.is_some() && word.starts_with(['+', '-']) => offset = word,
                _ if clock.is_none() && word.contains(':') => clock = word.split_once(':'),
                _ => {
                    words += 1;
                    date.add(word)?;
                }
            }
        }
        if let Some((hour, rest)) = clock {
            let hour: u8 = hour.parse().ok().filter(|&hour| half.is_none() || hour <= 12)?;
            let hour = half.map_or(hour, |half| hour % 12 + half);
            date.time = format!("T{hour:02}:{rest}{offset}");
        }
        let is_whole = (date.month.is_some() || words == 1) && (clock.is_some() || half.is_none());
        (is_whole && ORDERS.iter().any(|&order| date.read(order).is_some())).then_some(date)
    }

    fn add(&mut self, word: &'a str) -> Option<()> {
        self.is_dotted = word.contains('.');
        for part in word.trim_end_matches('.').split(['/', '.', '-']) {
            let begins = |name: &&str| {
                part.len() >= 3
                    && name.get(..part.len()).is_some_and(|it| it.eq_ignore_ascii_case(part))
            };
            if part.bytes().all(|byte| byte.is_ascii_digit()) {
                self.numbers.push(part);
            } else if !WEEKDAYS.iter().any(begins) {
                self.month = Some(MONTHS.iter().position(begins)? + 1);
            }
        }
        Some(())
    }

    /// Whether its reading depends on the order.
    pub(super) fn needs_order(&self) -> bool {
        self.month.is_none() && self.numbers[0].len() != 4
    }

    /// Those who write `01.02.2025` put the day first.
    pub(super) fn usual_order(&self) -> Option<Order> {
        (self.is_dotted && self.numbers[2].len() == 4).then_some(Order::Dmy)
    }

    pub(super) fn read(&self, order: Order) -> Option<Literal> {
        let short = |number: &str| number.parse::<usize>().ok().filter(|_| number.len() <= 2);
        let is_year_first = self.numbers.first()?.len() == 4;
        let (year, month, day) = match (&self.numbers[..], self.month, order) {
            (&[year, day], Some(month), _) if is_year_first => (year, month, day),
            (&[day, year], Some(month), _) => (year, month, day),
            (&[year, month, day], None, _) if is_year_first => (year, short(month)?, day),
            (&[day, month, year], None, Order::Dmy)
            | (&[month, day, year], None, Order::Mdy)
            | (&[year, month, day], None, Order::Ymd) => (year, short(month)?, day),
            _ => return None,
        };
        // The centuries are those of POSIX.
        let century = match year.len() {
            4 => "",
            2 if year < "69" => "20",
            2 => "19",
            _ => return None,
        };
        strict(&format!("{century}{year}-{month:02}-{:02}{}", short(day)?, self.time))
    }
}

/// `word` without AM or PM at its end, and the hour at which that half of the day begins.
fn without_half(word: &str) -> (&str, Option<u8>) {
    match word.split_at_checked(word.len().saturating_sub(2)) {
        Some((rest, end)) if end.eq_ignore_ascii_case("am") => (rest, Some(0)),
        Some((rest, end)) if end.eq_ignore_ascii_case("pm") => (rest, Some(12)),
        _ => (word, None),
    }
}

/// ISO 8601, also with slashes, spaces and `UTC`.
pub(super) fn iso(cell: &str) -> Option<Literal> {
    if !matches!(cell.as_bytes().get(4)?, b'-' | b'/') {
        return None;
    }
    strict(cell).or_else(|| {
        let dashed = cell.trim_end_matches("UTC").replace('/', "-");
        strict(&dashed.replacen(' ', "T", 1).replace(' ', ""))
    })
}

fn strict(text: &str) -> Option<Literal> {
    let pieces = Pieces::parse(text).ok()?;
    let civil = pieces.date().to_datetime(pieces.time().unwrap_or_default());
    pieces.to_numeric_offset().unwrap_or(Offset::UTC).to_timestamp(civil).ok().map(seconds)
}

pub(super) fn patterned(cell: &str, pattern: &str) -> Result<Literal, jiff::Error> {
    let parsed = strtime::parse(pattern, cell)?;
    let in_utc = |_| Offset::UTC.to_timestamp(parsed.to_datetime()?);
    parsed.to_timestamp().or_else(in_utc).map(seconds)
}

fn seconds(moment: Timestamp) -> Literal {
    match moment.subsec_nanosecond() {
        0 => Literal::whole(moment.as_second().into()),
        _ => Literal { numer: moment.as_nanosecond(), denom: 1_000_000_000 }.reduced(),
    }
}
