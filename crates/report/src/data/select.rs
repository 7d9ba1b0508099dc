//! The `filter` of a figure or a table.

use std::collections::BTreeMap;

use slackline_model::Rational;
use slackline_results::{Column, FilterValue};

use super::{Cell, Data, RowIndex, Source, is_outcome, symbol};
use crate::number;

impl Data<'_> {
    /// The column called `name`, or why there is none.
    pub(crate) fn column(&self, name: &str) -> Result<Column, String> {
        let found = self.columns.get(name).cloned();
        found.map_err(|_| format!("no finished run has the column `{name}`"))
    }

    /// The rows that pass `filter`, and in words those of its conditions that
    /// [`scope`](Self::scope) does not show. The error says why there are none.
    pub(crate) fn select(
        &self,
        filter: &BTreeMap<String, Vec<FilterValue>>,
    ) -> Result<(Vec<RowIndex>, Vec<String>), String> {
        let (mut rows, mut conditions) = (self.all(), Vec::new());
        for (name, wanted) in filter {
            let column = self.column(name)?;
            rows = apply(self, &rows, &column, wanted)?;
            conditions.extend(condition(&column, wanted));
        }
        Ok((rows, conditions))
    }
}

/// The condition in words, unless its column is named among the parameters anyway.
fn condition(column: &Column, wanted: &[FilterValue]) -> Option<String> {
    let is_mark = matches!(column, Column::Guaranteed | Column::AlgorithmMigrates);
    (Source::of(column) == Source::Run || is_mark)
        .then(|| format!("{} = {}", symbol(column), alternatives(wanted)))
}

/// A failed run passes any condition on numbers that it lacks, so that it is still counted.
fn apply(
    data: &Data,
    rows: &[RowIndex],
    column: &Column,
    wanted: &[FilterValue],
) -> Result<Vec<RowIndex>, String> {
    let cells: Vec<Cell> = wanted.iter().flat_map(readings).collect();
    let unknown = |row| is_outcome(column) && data.row(row).outcome.is_err();
    let passes = |&row: &RowIndex| cells.contains(&data.cell(row, column)) || unknown(row);
    let kept: Vec<RowIndex> = rows.iter().copied().filter(passes).collect();
    if kept.is_empty() && !rows.is_empty() {
        let (name, present) = (data.columns.name(column), data.listed(rows, column));
        let wanted = alternatives(wanted);
        return Err(format!(
            "its filter leaves no runs: none has {name} = {wanted}, only {present}"
        ));
    }
    Ok(kept)
}

/// The cells that a filter's value stands for.
fn readings(value: &FilterValue) -> Vec<Cell<'_>> {
    match value {
        FilterValue::Flag(flag) => {
            let word = Cell::Text(if *flag { "true" } else { "false" });
            vec![Cell::Flag(*flag), Cell::Number(f64::from(u8::from(*flag))), word]
        }
        FilterValue::Number(number) => vec![Cell::Number(*number)],
        FilterValue::Text(text) => {
            let number = text.parse().ok().map(|number: Rational| Cell::Number(number.to_f64()));
            let empty = (text == "none").then_some(Cell::Empty);
            [Some(Cell::Text(text)), number, empty].into_iter().flatten().collect()
        }
    }
}

fn alternatives(values: &[FilterValue]) -> String {
    let shown = values.iter().map(|value| match value {
        FilterValue::Flag(flag) => flag.to_string(),
        FilterValue::Number(value) => number::parameter(*value),
        FilterValue::Text(text) => text.clone(),
    });
    if values.is_empty() { "[]".into() } else { shown.collect::<Vec<_>>().join(" or ") }
}
