use std::fmt;

use crate::Rational;

/// The value of a workload's key, or of an algorithm's parameter.
#[derive(
    Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize,
)]
#[serde(rename_all = "lowercase")]
pub enum Value {
    /// An exact number.
    Number(Rational),
    /// A name or a path.
    Text(String),
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Number(number) => f.write_str(&number.to_decimal()),
            Value::Text(text) => f.write_str(text),
        }
    }
}
