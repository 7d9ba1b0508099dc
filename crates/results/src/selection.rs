//! What `[[figure]]` and `[[table]]` have in common: a name, lists of columns and a filter.

use std::collections::BTreeMap;

use serde::{Deserialize, Deserializer, Serialize};
use slackline_model::InputError;
use slackline_model::text::quoted;

use crate::{Column, Columns};

const LONGEST_NAME: usize = 100;

/// A value in a `filter`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum FilterValue {
    /// `true` or `false`.
    Flag(bool),
    /// A number.
    Number(f64),
    /// A name, a fraction such as `"1/3"`, or `"none"` for an empty cell.
    Text(String),
}

impl Columns {
    /// Refuses a column that cannot be measured, or else that runs cannot be grouped by.
    pub(crate) fn require(&self, name: &str, is_measured: bool) -> Result<(), InputError> {
        let problem = match self.get(name)? {
            column if is_measured && (column.is_text() || column.is_flag()) => {
                format!("{} is not a number; use one such as `ratio`", quoted(name))
            }
            Column::Ratio | Column::Opt if !is_measured => {
                format!("`{name}` is a range; use `{name}_lower` or `{name}_upper`")
            }
            _ => return Ok(()),
        };
        Err(InputError::new(problem))
    }
}

/// `free_key` is the key that takes any text.
pub(crate) fn require_file_name(name: Option<&str>, free_key: &str) -> Result<(), InputError> {
    let Some(name) = name.filter(|name| !is_file_name(name)) else { return Ok(()) };
    Err(InputError::new(format!(
        "{} cannot name a file; use up to {LONGEST_NAME} letters, digits, `-` and `_`; any text \
         can be the `{free_key}`",
        quoted(name)
    )))
}

fn is_file_name(name: &str) -> bool {
    let plain = |character: char| character.is_alphanumeric() || "-_.".contains(character);
    (1..=LONGEST_NAME).contains(&name.len())
        && name.chars().all(plain)
        && !name.starts_with(['.', '-'])
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "write one value, or a list of values in [ ]")]
enum OneOrMany<T> {
    One(T),
    Many(Vec<T>),
}

impl<T> OneOrMany<T> {
    fn into_list(self) -> Vec<T> {
        match self {
            Self::One(one) => vec![one],
            Self::Many(many) => many,
        }
    }
}

pub(crate) fn names<'de, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<Option<Vec<String>>, D::Error> {
    Ok(Option::<OneOrMany<String>>::deserialize(deserializer)?.map(OneOrMany::into_list))
}

pub(crate) fn filter<'de, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<BTreeMap<String, Vec<FilterValue>>, D::Error> {
    let written = BTreeMap::<String, OneOrMany<FilterValue>>::deserialize(deserializer)?;
    Ok(written.into_iter().map(|(column, values)| (column, values.into_list())).collect())
}
