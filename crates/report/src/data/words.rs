//! How columns and their values are put in labels and sentences.

use std::collections::BTreeSet;
use std::path::Path;

use slackline_model::Measure;
use slackline_results::{BoundSource, Column, OWN_BOUND, Row};

use super::{Cell, Data, RowIndex};
use crate::number;

const MIGRATES: (char, &str) =
    ('*', "* Migrates, unlike the optimum it is set against, so its ratio can be below 1.");
const NO_GUARANTEE: (char, &str) =
    ('†', "† Has runs whose parameters void the commitment and the bound.");

const DEPTH_LIMITED: (char, &str) =
    ('‡', "‡ Has games that exact time cut short, whose ratio is limited by depth.");

/// The short name of a column, as in "m = 2".
pub(crate) fn symbol(column: &Column) -> String {
    let symbol = match column {
        Column::Epsilon => "ε",
        Column::InverseEpsilon => "1/ε",
        Column::InverseGap => "ε/(ε − δ)",
        Column::Delta => "δ",
        Column::DeltaFraction => "δ/ε",
        Column::DeltaEffective => "δ′",
        Column::AlgorithmParameter(name) => {
            return Column::symbol_of_parameter(name).replace('_', " ");
        }
        Column::BoundSource => "source of the bound",
        Column::CompletedMean => "expected completed jobs",
        Column::CompletedMeanLower => "expected completed jobs (lower end)",
        Column::CompletedMeanUpper => "expected completed jobs (upper end)",
        Column::ValueLower => "value (lower end)",
        Column::ValueUpper => "value (upper end)",
        Column::Machines => "m",
        Column::Migration | Column::Opt => "optimum",
        Column::OptLower => "optimum (lower end)",
        Column::OptUpper => "optimum (upper end)",
        Column::RatioLower => "ratio (lower end)",
        Column::RatioUpper => "ratio (upper end)",
        Column::SharpBound => "sharper bound",
        Column::Completed => "completed jobs",
        Column::Late => "late jobs",
        Column::AlgorithmMigrates => "migrates",
        Column::Parameter(name) | Column::Extra(name) => return name.replace('_', " "),
        other => return format!("{other:?}").to_lowercase(),
    };
    symbol.into()
}

/// The name of a column along an axis.
pub(crate) fn axis_title(column: &Column) -> String {
    let meaning = match column {
        Column::Epsilon => "slack ",
        Column::InverseEpsilon => "inverse slack ",
        Column::Delta | Column::DeltaFraction => "commitment ",
        Column::Machines => "machines ",
        _ => "",
    };
    format!("{meaning}{}", symbol(column))
}

fn marks(row: &Row) -> impl Iterator<Item = (char, &'static str)> {
    let point = &row.point;
    let unfair = point.algorithm_migrates && !point.migration && point.machines > 1;
    let cut_short = row
        .outcome
        .as_ref()
        .is_ok_and(|measured| measured.extra(Measure::DEPTH_LIMITED.name()) == Some(1.0));
    [(unfair, MIGRATES), (!point.guaranteed, NO_GUARANTEE), (cut_short, DEPTH_LIMITED)]
        .into_iter()
        .filter_map(|(applies, mark)| applies.then_some(mark))
}

impl Data<'_> {
    /// A value on its own, as under a heading that names its column.
    pub(crate) fn value(&self, column: &Column, cell: Cell) -> String {
        match (column, cell) {
            (Column::Migration, Cell::Flag(true)) => "migratory".into(),
            (Column::Migration, Cell::Flag(false)) => "non-migratory".into(),
            (Column::Parameter(_), Cell::Text(text)) => self.without_folder(column, text).into(),
            (Column::AlgorithmParameter(_), Cell::Empty) => "default".into(),
            (_, Cell::Empty) => "none".into(),
            (_, Cell::Flag(flag)) => flag.to_string(),
            (_, Cell::Number(value)) => number::parameter(value),
            (_, Cell::Text(text)) => text.into(),
        }
    }

    /// A report is shared, so it leaves out this machine's folders where the file's name will do.
    fn without_folder<'t>(&self, column: &Column, text: &'t str) -> &'t str {
        let Column::Parameter(key) = column else { return text };
        let path = Path::new(text);
        let Some(name) = path.file_name().filter(|_| path.is_absolute()) else { return text };
        let clashes = self.parameter_values(key).any(|cell| {
            matches!(cell, Cell::Text(other)
                if other != text && Path::new(other).file_name() == Some(name))
        });
        name.to_str().filter(|_| !clashes).unwrap_or(text)
    }

    /// The values that `rows` have in `column`: "1, 2, 4", or "0.01 to 1 (9 values)".
    pub(crate) fn listed(&self, rows: &[RowIndex], column: &Column) -> String {
        const MOST_LISTED: usize = 5;
        let levels = self.levels(rows, column);
        let value = |&cell: &Cell| self.value(column, cell);
        match &levels[..] {
            [first @ Cell::Number(_), .., last] if levels.len() > MOST_LISTED => {
                format!("{} to {} ({} values)", value(first), value(last), levels.len())
            }
            _ if levels.len() > 2 * MOST_LISTED => format!("{} values", levels.len()),
            _ => levels.iter().map(value).collect::<Vec<_>>().join(", "),
        }
    }

    /// A value with its column: "m = 2", "blocking", "migratory optimum".
    pub(crate) fn phrase(&self, column: &Column, cell: Cell) -> String {
        let value = self.value(column, cell);
        match (column, cell) {
            (Column::Workload | Column::Family | Column::Algorithm | Column::Status, _) => value,
            (Column::Experiment, _) => value,
            (Column::Migration, _) => format!("{value} optimum"),
            (Column::Delta | Column::DeltaFraction, Cell::Empty) => "no δ".into(),
            _ => format!("{} = {value}", symbol(column)),
        }
    }

    /// What `row` has in `columns`.
    pub(crate) fn label(&self, row: RowIndex, columns: &[Column]) -> String {
        let telling = self.telling(row, columns).into_iter();
        Vec::from_iter(telling.map(|column| self.phrase(column, self.cell(row, column)))).join(", ")
    }

    /// Those of `columns` that say something of `row`: beside its workload's name, only the keys
    /// that vary under it.
    pub(crate) fn telling<'c>(&self, row: RowIndex, columns: &'c [Column]) -> Vec<&'c Column> {
        let named = columns.contains(&Column::Workload);
        let says_something = |column: &&Column| match column {
            Column::Parameter(_) | Column::Family if named => {
                self.cell(row, column) != Cell::Empty && self.is_varied(row, column)
            }
            _ => self.applies(row, column) || columns.len() == 1,
        };
        columns.iter().filter(says_something).collect()
    }

    /// The workload's name, and the keys that tell it from others of that name.
    pub(crate) fn workload_columns(&self) -> Vec<Column> {
        [vec![Column::Workload], self.workload_axes()].concat()
    }

    /// The algorithm's name, and before it the experiment's if there are several.
    pub(crate) fn algorithm_columns(&self) -> Vec<Column> {
        let experiment = (self.parts.len() > 1).then_some(Column::Experiment);
        experiment.into_iter().chain([Column::Algorithm]).collect()
    }

    /// "theta = 0.25, kappa = 2": the parameters that are swept for the algorithm of `row`.
    pub(crate) fn setting(&self, row: RowIndex) -> String {
        let mut axes = self.parameter_axes();
        axes.retain(|axis| self.applies(row, axis));
        self.label(row, &axes)
    }

    fn marks_of(&self, rows: &[RowIndex]) -> impl Iterator<Item = (char, &'static str)> {
        let applies =
            |mark: &_| rows.iter().any(|&row| marks(self.row(row)).any(|own| own == *mark));
        [MIGRATES, NO_GUARANTEE, DEPTH_LIMITED].into_iter().filter(applies)
    }

    /// `name` with the footnote marks that any of `rows` needs.
    pub(crate) fn marked(&self, name: String, rows: &[RowIndex]) -> String {
        name + &self.marks_of(rows).map(|(mark, _)| mark).collect::<String>()
    }

    /// What a reader must know of the bounds of `rows`, where nothing is published.
    pub(crate) fn bound_notes(&self, rows: &[RowIndex]) -> Vec<String> {
        let points = || rows.iter().map(|&row| &*self.row(row).point);
        let declared = points().filter(|point| point.bound_from(BoundSource::User).is_some());
        let names = Vec::from_iter(BTreeSet::from_iter(declared.map(|point| &*point.algorithm)));
        let users = (!names.is_empty())
            .then(|| format!("The bound of {} is the algorithm’s own word.", names.join(" and ")));
        let own = points().any(|point| point.sharper_bound().is_some()).then(|| OWN_BOUND.into());
        users.into_iter().chain(own).collect()
    }

    /// The footnotes to those marks.
    pub(crate) fn footnotes(&self, rows: &[RowIndex]) -> Vec<String> {
        self.marks_of(rows).map(|(_, footnote)| footnote.into()).collect()
    }
}
