//! Bounds on the ratio, as every command and every report words them.

/// Goes wherever a bound of Slackline's own does.
pub const OWN_BOUND: &str =
    "The sharper bound is Slackline’s own, and its proof has had no peer review.";

/// Whose word a bound rests on: the column `bound_source`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BoundSource {
    /// A paper proves it.
    Published,
    /// A user's algorithm says so of itself.
    User,
    /// Slackline's manual proves it, without peer review.
    Slackline,
}

impl BoundSource {
    /// Every source. Slackline's is last, since it is shown only where it is the lowest.
    pub const ALL: [Self; 3] = [Self::Published, Self::User, Self::Slackline];

    /// As in the column.
    pub fn name(self) -> &'static str {
        match self {
            Self::Published => "published",
            Self::User => "user",
            Self::Slackline => "slackline",
        }
    }

    /// What such a bound is called in a sentence or a legend.
    pub fn title(self) -> &'static str {
        match self {
            Self::Published => "proven bound",
            Self::User => "declared bound",
            Self::Slackline => "sharper bound",
        }
    }
}

/// A bound as it is printed: 1.01, 53.6, 408.1, 1988. It is rounded up, so that it stays one, to
/// three decimals below 10 and to one from there on.
pub fn bound_text(bound: f64) -> String {
    if bound.is_infinite() {
        return "∞".into();
    }
    let scale = if bound < 10.0 { 1000.0 } else { 10.0 };
    // Not `ceil`: as floats, 1.1 × 1000 is a little above 1100.
    let nearest = (bound * scale).round();
    let steps = if nearest / scale < bound { nearest + 1.0 } else { nearest };
    if bound < 1e14 { (steps / scale).to_string() } else { format!("{bound:e}") }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bound_is_rounded_up_and_one_that_is_short_stays_as_it_is() {
        let bounds = [1.01, 1.1, 4.0 / 3.0, 9.9999, 53.51, 408.04, 1988.0, 2.5e20];
        let texts = ["1.01", "1.1", "1.334", "10", "53.6", "408.1", "1988", "2.5e20"];
        assert_eq!(bounds.map(bound_text), texts);
    }
}
