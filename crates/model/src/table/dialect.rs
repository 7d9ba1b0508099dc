//! What a user may say about a table, so that nothing is guessed.

use std::str::FromStr;

use super::{DateFormat, Literal, Separator, dates, times};
use crate::InputError;
use crate::text::unknown_name;

/// The names of each unit, and its length in seconds.
const UNITS: [(&[&str], i64, i64); 7] = [
    (&["ns", "nanoseconds"], 1, 1_000_000_000),
    (&["us", "µs", "usec", "microseconds"], 1, 1_000_000),
    (&["ms", "msec", "millis", "milliseconds"], 1, 1000),
    (&["s", "sec", "secs", "second", "seconds"], 1, 1),
    (&["min", "mins", "minutes"], 60, 1),
    (&["h", "hr", "hrs", "hours"], 3600, 1),
    (&["days"], 86_400, 1),
];

/// What is none is found out from the file.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Dialect {
    pub separator: Option<Separator>,
    /// Whether a row names the columns.
    pub header: Option<bool>,
    pub date_format: Option<DateFormat>,
    /// That of numbers whose column's name gives none.
    pub unit: Option<Unit>,
}

/// A unit of time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unit(i64, i64);

impl Dialect {
    /// Whether `cell` can be read as a time in some way.
    pub fn is_time(&self, cell: &str) -> bool {
        [b'.', b','].iter().any(|&mark| Literal::parse(cell, mark).is_ok())
            || times::clock(cell).is_some()
            || dates::may_be_date(cell, self.date_format.as_ref())
    }
}

impl Unit {
    pub const SECOND: Self = Self(1, 1);

    pub(super) fn named(name: &str) -> Option<Self> {
        let known = UNITS.iter().find(|(names, ..)| names.contains(&name));
        known.map(|&(_, numer, denom)| Self(numer, denom))
    }

    /// `count` of this unit, in seconds.
    pub fn seconds(self, count: Literal) -> Result<Literal, InputError> {
        let unit = Literal { numer: self.0.into(), denom: self.1.into() };
        count.times(unit).ok_or_else(times::beyond_exact_time)
    }
}

impl FromStr for Unit {
    type Err = InputError;

    fn from_str(name: &str) -> Result<Self, InputError> {
        Self::named(&name.to_lowercase())
            .ok_or_else(|| unknown_name("unit", name, UNITS.map(|(names, ..)| names[0])))
    }
}
