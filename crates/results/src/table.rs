//! The `[[table]]` tables of an experiment file.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use slackline_model::InputError;

use crate::selection::{filter, names, require_file_name};
use crate::{Column, Columns, FilterValue, Statistic};

/// One table that an experiment asks for. Its rows, columns, value and filter name [`Columns`].
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct TableSpec {
    /// The name of its files, without the ending.
    pub name: Option<String>,
    /// The text that goes with it.
    pub caption: Option<String>,
    /// One row for each value of these columns: the workloads.
    #[serde(deserialize_with = "names")]
    pub rows: Option<Vec<String>>,
    /// One column for each value of these: the algorithms.
    #[serde(deserialize_with = "names")]
    pub columns: Option<Vec<String>>,
    /// What the cells show: the ratio.
    pub value: Option<String>,
    /// Only the runs that have one of the given values in each of these columns.
    #[serde(deserialize_with = "filter")]
    pub filter: BTreeMap<String, Vec<FilterValue>>,
    /// How the runs of a cell become one number: by their mean.
    pub statistic: Option<Statistic>,
    /// Which cell of each row is set in bold.
    pub bold: Option<Bold>,
}

/// The `bold` of a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(untagged, expecting = "write true, false, \"min\" or \"max\"")]
pub enum Bold {
    /// The best, or none.
    Best(bool),
    /// The least or the greatest, whether or not that is good.
    Extreme(Extreme),
}

/// One end of a row's values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Extreme {
    /// The least.
    Min,
    /// The greatest.
    Max,
}

impl TableSpec {
    /// Refuses a table that could not be made from `columns`, and names the key at fault.
    pub fn validate(&self, columns: &Columns) -> Result<(), (&'static str, InputError)> {
        let refuse = |key, problem: String| Err((key, InputError::new(problem)));
        require_file_name(self.name.as_deref(), "caption").map_err(|error| ("name", error))?;
        if self.statistic == Some(Statistic::Both) {
            return refuse("statistic", "a cell holds one number; use `max` or `mean`".into());
        }
        for (key, name) in self.named_columns() {
            columns.require(name, key == "value").map_err(|error| (key, error))?;
        }
        let is_a_row = |name: &&String| self.rows.iter().flatten().any(|row| row == *name);
        if let Some(name) = self.columns.iter().flatten().find(is_a_row) {
            return refuse("columns", format!("`{name}` is in `rows` too; remove it from one"));
        }
        if let (Some(Bold::Best(true)), Some(name)) = (self.bold, &self.value)
            && columns.get(name).is_ok_and(|value| self.extreme(value).is_none())
        {
            let fix = "write \"min\" or \"max\"";
            return refuse("bold", format!("it is not known which `{name}` is best; {fix}"));
        }
        Ok(())
    }

    /// The end of each row that is set in bold, if the cells show `value`.
    pub fn extreme(&self, value: &Column) -> Option<Extreme> {
        use Column::*;
        match self.bold? {
            Bold::Extreme(extreme) => Some(extreme),
            Bold::Best(false) => None,
            Bold::Best(true) => match value {
                Ratio | RatioLower | RatioUpper | Late | Bound | SharpBound => Some(Extreme::Min),
                Completed | CompletedMean | Value | Quotient => Some(Extreme::Max),
                _ => None,
            },
        }
    }

    fn named_columns(&self) -> impl Iterator<Item = (&'static str, &String)> {
        let lists = [("rows", &self.rows), ("columns", &self.columns)].into_iter();
        (lists.flat_map(|(key, names)| names.iter().flatten().map(move |name| (key, name))))
            .chain(self.value.iter().map(|name| ("value", name)))
            .chain(self.filter.keys().map(|name| ("filter", name)))
    }
}
