//! Claims that belong together, with the experiments that test them.

use slackline_report::Verdict;

use crate::evidence::Evidence;

/// Each claim is judged on the rows of all topics' experiments together.
pub(crate) struct Topic {
    pub(crate) source: Source,
    pub(crate) claims: &'static [fn(&Evidence) -> Verdict],
    pub(crate) experiments: &'static [Embedded],
    /// The name and the text of each file that the experiments read.
    pub(crate) inputs: &'static [(&'static str, &'static str)],
}

/// Whose claims they are. The verdicts of each source are shown apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Source {
    Paper,
    /// What the paper says of others' work.
    Introduction,
    Slackline,
}

impl Source {
    pub(crate) const ALL: [Self; 3] = [Self::Paper, Self::Introduction, Self::Slackline];

    pub(crate) fn heading(self) -> &'static str {
        match self {
            Self::Paper => "The paper",
            Self::Introduction => "Its remarks on weights, with Slackline’s own constants",
            Self::Slackline => "Slackline’s own, with no peer review",
        }
    }
}

/// An experiment's file, for `reproduce` and for `reproduce --full`.
pub(crate) struct Embedded {
    pub(crate) name: &'static str,
    pub(crate) quick: &'static str,
    pub(crate) full: &'static str,
    /// No claim waits for it, so it comes last, and may go without time.
    pub(crate) is_optional: bool,
}

/// A file below `experiments/`. A link in this crate brings that folder into its package.
macro_rules! text_of {
    ($($part:literal),+) => {
        include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/experiments/", $($part),+))
    };
}

/// `paper/NAME.toml`, and its larger form in `paper-full/`, or in the folder that is given.
macro_rules! experiment {
    ($name:literal) => {
        $crate::topic::experiment!($name, "paper-full/")
    };
    ($name:literal, $full:literal) => {
        $crate::topic::Embedded {
            name: $name,
            quick: $crate::topic::text_of!("paper/", $name, ".toml"),
            full: $crate::topic::text_of!($full, $name, ".toml"),
            is_optional: false,
        }
    };
}

pub(crate) use {experiment, text_of};
