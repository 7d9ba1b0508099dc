//! How the results are shown: the `baseline`, the `[[figure]]` and `[[table]]` tables, the `[style]`.

use std::collections::BTreeSet;
use std::path::Path;

use serde::de::DeserializeOwned;
use slackline_model::InputError;
use slackline_model::text::{quoted, unknown_name};
use slackline_results::{FigureSpec, Style, TableSpec};

use super::document::{Document, Entry, Table};
use super::style;
use super::typed::deserialized;
use crate::plan::Plan;

/// Figures in one experiment, and tables too.
const MAX_OF_A_KIND: usize = 200;
const KEYS: [&str; 4] = ["baseline", "figure", "table", "style"];

/// What an experiment file says about its report. Changing it runs nothing.
#[derive(Clone)]
pub(crate) struct Presentation {
    pub(crate) baseline: Option<String>,
    pub(crate) figures: Vec<FigureSpec>,
    pub(crate) tables: Vec<TableSpec>,
    pub(crate) style: Style,
}

impl Presentation {
    /// What `text` asks of the grid `plan`. It is the text of `file`, if that is known.
    pub(crate) fn parse(text: &str, plan: &Plan, file: Option<&Path>) -> Result<Self, InputError> {
        let base = file.and_then(Path::parent).unwrap_or(Path::new(""));
        Self::read(&Document::parse(text)?.top(), plan, base)
    }

    pub(super) fn read(top: &Table, plan: &Plan, base: &Path) -> Result<Self, InputError> {
        let columns = plan.columns();
        for figure in top.get("figure").map(Entry::items).unwrap_or_default() {
            style::require_known_names(&figure.table()?, plan, &columns)?;
        }
        Ok(Self {
            baseline: top
                .optional("baseline", |entry| entry.parsed(|name| baseline(name, plan)))?,
            figures: specs(top, "figure", |it: &FigureSpec| {
                it.validate(&columns).map(|()| it.name.clone())
            })?,
            tables: specs(top, "table", |it: &TableSpec| {
                it.validate(&columns).map(|()| it.name.clone())
            })?,
            style: style::read(top, plan, &columns, base)?,
        })
    }
}

/// Whether two experiment files have the same values, apart from how the results are shown.
pub(crate) fn differ_in_presentation_only(one: &str, other: &str) -> bool {
    let rest = |text: &str| {
        let mut table: toml::Table = text.parse().ok()?;
        table.retain(|key, _| !KEYS.contains(&key));
        Some(table)
    };
    rest(one).is_some_and(|one| Some(one) == rest(other))
}

fn baseline(name: &str, plan: &Plan) -> Result<String, InputError> {
    let run = BTreeSet::from_iter(plan.points.iter().map(|point| point.algorithm.as_str()));
    if run.contains(name) {
        return Ok(name.into());
    }
    Err(unknown_name("algorithm", name, run)
        .advising("The baseline must be among the `algorithms`"))
}

/// The tables called `key`. `validate` gives the name of one, or the key at fault.
fn specs<T: DeserializeOwned>(
    top: &Table,
    key: &str,
    validate: impl Fn(&T) -> Result<Option<String>, (&'static str, InputError)>,
) -> Result<Vec<T>, InputError> {
    let (mut specs, mut names) = (Vec::new(), BTreeSet::new());
    for entry in top.get(key).map(Entry::items).unwrap_or_default() {
        let (table, spec) = (entry.table()?, deserialized(entry)?);
        let at = |key| table.get(key).unwrap_or(entry);
        let name = validate(&spec).map_err(|(key, error)| at(key).blame(error))?;
        if let Some(name) = name.filter(|name| !names.insert(name.clone())) {
            return Err(at("name").error(format!("{} is taken; use another name", quoted(&name))));
        }
        if specs.len() == MAX_OF_A_KIND {
            return Err(entry.error(format!("the limit is {MAX_OF_A_KIND} {key}s; remove some")));
        }
        specs.push(spec);
    }
    Ok(specs)
}
