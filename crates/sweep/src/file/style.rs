//! The `[style]` table, and the key `style` of a `[[figure]]`.

use std::collections::BTreeSet;
use std::path::Path;

use slackline_model::text::unknown_name;
use slackline_model::{InputError, Value};
use slackline_online::Algorithms;
use slackline_results::{Columns, Condition, Font, Selector, Style};

use super::document::{Entry, Table};
use super::typed::deserialized;
use crate::plan::Plan;

/// The style of the whole file, which lies in the folder `base`. No font is opened.
pub(super) fn read(
    top: &Table,
    plan: &Plan,
    columns: &Columns,
    base: &Path,
) -> Result<Style, InputError> {
    let mut style: Style = top.optional("style", deserialized)?.unwrap_or_default();
    require_known_names(top, plan, columns)?;
    style.built_in = built_in();
    style.folder = base.into();
    Ok(style)
}

/// Refuses a font file that a report could not use, so that a sweep does not find out at its end.
pub(super) fn require_fonts(top: &Table, base: &Path) -> Result<(), InputError> {
    let figures = top.get("figure").map(Entry::items).unwrap_or_default();
    let figures: Vec<Table> = figures.into_iter().map(Entry::table).collect::<Result<_, _>>()?;
    for owner in figures.iter().chain([top]) {
        let Some(entry) = section(owner, "style")?.get("font") else { continue };
        if let Font::File(path) = entry.parsed(|text| text.to_owned().try_into())? {
            Font::read(&base.join(path)).map_err(|error| entry.blame(error))?;
        }
    }
    Ok(())
}

/// Refuses a series or an axis in the `style` of `owner` that no figure can have.
pub(super) fn require_known_names(
    owner: &Table,
    plan: &Plan,
    columns: &Columns,
) -> Result<(), InputError> {
    let style = section(owner, "style")?;
    for entry in section(&style, "axes")?.entries {
        if !["x", "y"].contains(&entry.key) {
            let advice = "An axis can also be called `x` or `y`";
            columns.get(entry.key).map_err(|error| entry.blame(error.advising(advice)))?;
        }
    }
    let series = section(&style, "series")?.entries;
    let names = if series.is_empty() { BTreeSet::new() } else { names(plan) };
    let check = |Condition { column, value }: Condition| match column {
        Some(column) => columns.get(column).map(drop),
        None if names.contains(value) => Ok(()),
        None => Err(unknown_name("series", value, &names)
            .advising("Or name a value with its column, like \"machines = 2\"")),
    };
    for entry in series {
        let selector = Selector::new(entry.key);
        let conditions = selector.conditions(|name| names.contains(name));
        conditions.into_iter().try_for_each(check).map_err(|error| error.at_line(entry.line()))?;
    }
    Ok(())
}

fn section<'a>(owner: &Table<'a>, key: &str) -> Result<Table<'a>, InputError> {
    Ok(owner.optional(key, Entry::table)?.unwrap_or(Table { entries: Vec::new(), line: None }))
}

fn built_in() -> Vec<String> {
    Algorithms::builtin().all().map(|algorithm| algorithm.name().into()).collect()
}

/// The names that a series can have. The built-in algorithms count even if they do not run, so
/// that one style serves several experiments.
fn names(plan: &Plan) -> BTreeSet<String> {
    let mut names = BTreeSet::from_iter(built_in());
    names.extend(plan.points.iter().map(|point| point.algorithm.clone()));
    for workload in plan.sources.iter().map(|source| &source.workload) {
        names.extend([workload.name.clone(), workload.family.clone()]);
        let texts = workload.parameters.values().filter(|value| matches!(value, Value::Text(_)));
        names.extend(texts.map(ToString::to_string));
    }
    names
}
