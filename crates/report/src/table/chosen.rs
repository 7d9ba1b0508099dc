//! A `[[table]]`: one statistic, by the rows and columns that the experiment chooses.

use std::collections::HashMap;

use slackline_results::{Column, Extreme, Statistic, Style, TableSpec};

use super::{Entry, Heading, Table};
use crate::data::{Data, RowIndex, Summary, is_ratio, symbol};
use crate::number::count;
use crate::statistics::Span;
use crate::styling::Styling;

const MOST_COLUMNS: usize = 64;
const MOST_CELLS: usize = 1_000_000;

impl Table {
    /// The error says why there is no such table.
    pub(crate) fn chosen(data: &Data, spec: &TableSpec) -> Result<Self, String> {
        let value =
            spec.value.as_deref().map_or_else(|| Ok(data.measure()), |it| data.column(it))?;
        let (selected, conditions) = data.select(&spec.filter)?;
        let [down, across] = keys(data, spec, &selected)?;
        let mut runs = selected.clone();
        runs.retain(|&row| data.span(row, &value).is_some());
        if runs.is_empty() {
            return Err(format!("none of its runs has a value for {}", symbol(&value)));
        }
        let (lines, columns) = (data.group(&runs, &down), data.group(&runs, &across));
        if columns.len() > MOST_COLUMNS || lines.len() * columns.len() > MOST_CELLS {
            let [rows, columns, cells] = [lines.len(), columns.len(), MOST_CELLS].map(count);
            return Err(format!(
                "it would have {rows} rows and {columns} columns, and the limits are \
                 {MOST_COLUMNS} columns and {cells} cells; add a `filter`"
            ));
        }

        let styling = Styling::new(data, &Style::default());
        let is_max = spec.statistic == Some(Statistic::Max);
        let has_ends = matches!(value, Column::Ratio | Column::Opt);
        let best = spec.extreme(&value);
        let places: HashMap<_, _> = columns.iter().map(|it| &it.key).zip(0..).collect();
        let line = |rows: &[RowIndex]| {
            let mut cells = vec![None; columns.len()];
            for cell in data.group(rows, &across) {
                let summary = Summary::of(data, &cell.rows, &value);
                cells[places[&cell.key]] = if is_max { summary.max } else { summary.mean };
            }
            [styling.entries(&down, rows), entries(&cells, &value, best)].concat()
        };
        let mut headings = styling.headings(&down);
        headings.extend(columns.iter().map(|column| {
            let key = match data.label(column.rows[0], &across) {
                label if label.is_empty() => data.columns.name(&value).into(),
                label => label,
            };
            let heading = Heading { is_range: has_ends, ..Heading::new(key.clone(), key) };
            match styling.label(&column.rows, &across) {
                title if title.is_empty() => heading,
                title => heading.titled(title),
            }
        }));
        let mut table = Self::unnamed(headings, lines.iter().map(|it| line(&it.rows)).collect())
            .explaining_ranges();

        let statistic = match value {
            _ if is_max && is_ratio(&value) => "worst",
            _ if is_max => "largest",
            Column::Quotient => "geometric mean of the",
            _ => "mean",
        };
        table.name = spec.name.clone().unwrap_or(format!("{}-table", data.columns.name(&value)));
        table.caption =
            spec.caption.clone().unwrap_or(format!("The {statistic} {}.", symbol(&value)));
        let mut notes = styling.scope(&runs, &[down, across].concat());
        notes.extend(
            (!conditions.is_empty()).then(|| format!("Only {}.", conditions.join(" and "))),
        );
        notes.extend(data.bound_notes(if value == Column::SharpBound { &runs } else { &[] }));
        table.notes = [notes, table.notes, data.footnotes(&runs), data.gaps(&selected)].concat();
        Ok(table)
    }
}

/// What tells the rows apart, and what the columns: by default the workloads and the algorithms.
fn keys(data: &Data, spec: &TableSpec, runs: &[RowIndex]) -> Result<[Vec<Column>; 2], String> {
    let given = |names: &Option<Vec<String>>| {
        names.iter().flatten().map(|name| data.column(name)).collect::<Result<Vec<_>, _>>()
    };
    let (mut down, mut across) = (given(&spec.rows)?, given(&spec.columns)?);
    if spec.columns.is_none() {
        let swept = data.parameter_axes().into_iter().filter(|axis| data.varies(runs, axis));
        across.extend(
            data.algorithm_columns().into_iter().chain(swept).filter(|it| !down.contains(it)),
        );
    }
    if spec.rows.is_none() {
        let algorithms = data.algorithm_columns().into_iter().filter(|it| data.varies(runs, it));
        let usual =
            data.workload_columns().into_iter().chain(data.kept_apart(runs)).chain(algorithms);
        down.extend(usual.filter(|key| !across.contains(key)));
    }
    Ok([down, across])
}

/// Ranges are ranked by their lower ends. Cells that tie for the best are all bold.
fn entries(cells: &[Option<Span>], value: &Column, best: Option<Extreme>) -> Vec<Entry> {
    let range = Span::around(cells.iter().flatten().map(|cell| cell.low));
    let best =
        best.zip(range).map(|(best, it)| if best == Extreme::Min { it.low } else { it.high });
    let entry = |cell: Span| {
        let entry = match value {
            Column::Quotient => Entry::Quotient(cell.low),
            Column::Bound | Column::SharpBound => Entry::Bound(cell.low),
            _ => Entry::Range(cell),
        };
        if best == Some(cell.low) { Entry::Bold(Box::new(entry)) } else { entry }
    };
    cells.iter().map(|cell| cell.map(entry).into()).collect()
}
