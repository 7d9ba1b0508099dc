use std::hash::{Hash, Hasher};

use slackline_model::Value;

/// The value of one column in one row. A number is never NaN.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) enum Cell<'a> {
    Empty,
    Flag(bool),
    Number(f64),
    Text(&'a str),
}

impl Cell<'_> {
    pub(crate) fn number(self) -> Option<f64> {
        match self {
            Cell::Number(number) => Some(number),
            _ => None,
        }
    }
}

impl From<Option<f64>> for Cell<'_> {
    fn from(number: Option<f64>) -> Self {
        // Adding 0 turns −0 into 0, so that equal cells have equal hashes.
        number
            .filter(|number| !number.is_nan())
            .map_or(Cell::Empty, |number| Cell::Number(number + 0.0))
    }
}

impl<'a> From<&'a Value> for Cell<'a> {
    fn from(value: &'a Value) -> Self {
        match value {
            Value::Number(number) => Some(number.to_f64()).into(),
            Value::Text(text) => Cell::Text(text),
        }
    }
}

impl Eq for Cell<'_> {}

impl Hash for Cell<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Cell::Empty => state.write_u8(2),
            Cell::Flag(flag) => flag.hash(state),
            Cell::Number(number) => number.to_bits().hash(state),
            Cell::Text(text) => text.hash(state),
        }
    }
}
