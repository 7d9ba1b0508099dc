//! Grouping rows, and finding out which parameters vary.

use std::cmp::Ordering;
use std::collections::{HashMap, HashSet};

use slackline_results::Column;

use super::index::number_of;
use super::{Cell, Data, RowIndex, Source};

/// The rows that agree in some columns. There is at least one.
pub(crate) struct Group<'a> {
    pub(crate) key: Vec<Cell<'a>>,
    pub(crate) rows: Vec<RowIndex>,
}

/// Whether the column is empty in a failed run.
pub(crate) fn is_outcome(column: &Column) -> bool {
    use Column::{Reason, Repetition, Row, Status};
    Source::of(column) == Source::Run && !matches!(column, Row | Repetition | Status | Reason)
}

pub(crate) fn is_ratio(column: &Column) -> bool {
    matches!(column, Column::Ratio | Column::RatioLower | Column::RatioUpper)
}

impl<'a> Data<'a> {
    /// The groups in order: numbers ascend, and names keep the order of the experiment.
    pub(crate) fn group(&self, rows: &[RowIndex], columns: &[Column]) -> Vec<Group<'a>> {
        let mut parts = Source::ALL.map(|source| self.numbering(source, columns));
        let (mut numbers, mut groups) = (HashMap::new(), Vec::<Group>::new());
        for &row in rows {
            let number = number_of(&mut numbers, parts.each_mut().map(|part| part(row)));
            if number == groups.len() {
                groups.push(Group { key: self.key(row, columns), rows: Vec::new() });
            }
            groups[number].rows.push(row);
        }
        sort(&mut groups);
        groups
    }

    /// Numbers rows by their cells in those `columns` that come from `source`. It reads the cells
    /// of each workload or point only once.
    pub(super) fn numbering<'s>(
        &'s self,
        source: Source,
        columns: &[Column],
    ) -> impl FnMut(RowIndex) -> usize + use<'s, 'a> {
        let columns: Vec<Column> =
            columns.iter().filter(|column| Source::of(column) == source).cloned().collect();
        let mut known = vec![None; if columns.is_empty() { 0 } else { self.index.count(source) }];
        let mut numbers = HashMap::new();
        move |row| {
            let slot = known.get_mut(self.index.place(row, source));
            slot.map_or(0, |slot| {
                *slot.get_or_insert_with(|| number_of(&mut numbers, self.key(row, &columns)))
            })
        }
    }

    fn key(&self, row: RowIndex, columns: &[Column]) -> Vec<Cell<'a>> {
        columns.iter().map(|column| self.cell(row, column)).collect()
    }

    /// The different values of `column`, in the order of [`group`](Self::group).
    pub(crate) fn levels(&self, rows: &[RowIndex], column: &Column) -> Vec<Cell<'a>> {
        let (mut seen, mut last) = (HashSet::new(), None);
        let cells = rows.iter().map(|&row| self.cell(row, column));
        let mut levels: Vec<Cell> =
            cells.filter(|&cell| last.replace(cell) != Some(cell) && seen.insert(cell)).collect();
        levels.sort_by(|a, b| compare(a, b, |_, _| Ordering::Equal));
        levels
    }

    pub(super) fn swept_parameters(&self) -> Vec<(Column, HashSet<&'a str>)> {
        let algorithms =
            self.group(&self.one_per(Source::Point, &self.all()), &[Column::Algorithm]);
        let sweeping = |column: &Column| {
            let swept = algorithms.iter().filter(|it| self.levels(&it.rows, column).len() > 1);
            let names = HashSet::from_iter(swept.map(|it| &*self.row(it.rows[0]).point.algorithm));
            (!names.is_empty()).then(|| (column.clone(), names))
        };
        let columns = self.columns.stored().map(|(_, column)| column);
        columns
            .filter(|it| matches!(it, Column::AlgorithmParameter(_)))
            .filter_map(sweeping)
            .collect()
    }

    /// The parameters of which some algorithm has several values.
    pub(crate) fn parameter_axes(&self) -> Vec<Column> {
        self.swept.iter().map(|(column, _)| column.clone()).collect()
    }

    /// False for a parameter that is not swept for the algorithm of `row`. Where it is, an empty
    /// cell is a value like any other: the default.
    pub(crate) fn applies(&self, row: RowIndex, column: &Column) -> bool {
        let is_swept = |(swept, algorithms): &(Column, HashSet<&str>)| {
            swept == column && algorithms.contains(&*self.row(row).point.algorithm)
        };
        !matches!(column, Column::AlgorithmParameter(_)) || self.swept.iter().any(is_swept)
    }

    /// Those of `rows` that `column` [`applies`](Self::applies) to.
    pub(crate) fn concerned(&self, rows: &[RowIndex], column: &Column) -> Vec<RowIndex> {
        rows.iter().copied().filter(|&row| self.applies(row, column)).collect()
    }

    /// Whether `column` has two values where it applies.
    pub(crate) fn varies(&self, rows: &[RowIndex], column: &Column) -> bool {
        let concerned = rows.iter().filter(|&&row| self.applies(row, column));
        let mut cells = concerned.map(|&row| self.cell(row, column));
        cells.next().is_some_and(|first| cells.any(|cell| cell != first))
    }

    /// The first of `rows` for each workload or for each point: enough to ask about its columns.
    pub(crate) fn one_per(&self, source: Source, rows: &[RowIndex]) -> Vec<RowIndex> {
        let mut seen = vec![false; self.index.count(source)];
        let is_new =
            |&row: &RowIndex| !std::mem::replace(&mut seen[self.index.place(row, source)], true);
        rows.iter().copied().filter(is_new).collect()
    }

    pub(crate) fn varying_axes(&self, rows: &[RowIndex]) -> Vec<Column> {
        let points = self.one_per(Source::Point, rows);
        self.axes(&points).into_iter().filter(|axis| self.varies(&points, axis)).collect()
    }

    /// The axes of the grid. Of δ and δ/ε it is the one that `rows` have fewer values of.
    pub(super) fn axes(&self, rows: &[RowIndex]) -> Vec<Column> {
        let count = |column| self.levels(rows, column).len();
        let absolute = count(&Column::Delta) < count(&Column::DeltaFraction);
        let delta = if absolute { Column::Delta } else { Column::DeltaFraction };
        let numeric = vec![Column::Epsilon, delta, Column::Machines, Column::Speed];
        [numeric, self.parameter_axes(), vec![Column::Objective, Column::Migration]].concat()
    }

    /// Those axes that vary and change what a ratio means, so that their values are not pooled.
    pub(crate) fn kept_apart(&self, rows: &[RowIndex]) -> Vec<Column> {
        let axes = [Column::Objective, Column::Speed, Column::Migration];
        axes.into_iter().filter(|axis| self.varies(rows, axis)).collect()
    }

    /// The keys that tell apart workloads of the same name.
    pub(crate) fn workload_axes(&self) -> Vec<Column> {
        let varied = |column: &&Column| self.varied.values().any(|keys| keys.contains(column));
        self.columns.stored().map(|(_, column)| column).filter(varied).cloned().collect()
    }

    /// Whether `column` tells the workload of `row` from others of its name.
    pub(crate) fn is_varied(&self, row: RowIndex, column: &Column) -> bool {
        let keys = self.varied.get(&*self.row(row).workload.name);
        keys.is_some_and(|keys| keys.contains(column)) && !self.is_pooled(row, column)
    }

    fn is_pooled(&self, row: RowIndex, column: &Column) -> bool {
        matches!(column, Column::Parameter(key) if self.row(row).workload.pooled.contains(&**key))
    }

    pub(super) fn varied_keys(&self) -> HashMap<&'a str, Vec<Column>> {
        let rows = self.one_per(Source::Workload, &self.all());
        let keys = || {
            let columns = self.columns.stored().map(|(_, column)| column);
            columns.filter(|column| matches!(column, Column::Family | Column::Parameter(_)))
        };
        let varied = |Group { rows, .. }: Group| {
            let name = &*self.row(rows[0]).workload.name;
            let is_axis = |key: &&Column| {
                self.varies(&rows, key) && rows.iter().any(|&row| !self.is_pooled(row, key))
            };
            (name, keys().filter(is_axis).cloned().collect())
        };
        self.group(&rows, &[Column::Workload]).into_iter().map(varied).collect()
    }
}

fn sort(groups: &mut [Group]) {
    let mut ranks = HashMap::new();
    for (column, cell) in groups.iter().flat_map(|group| group.key.iter().enumerate()) {
        if let Cell::Text(text) = *cell {
            number_of(&mut ranks, (column, text));
        }
    }
    groups.sort_by(|a, b| {
        let mut pairs = a.key.iter().zip(&b.key).enumerate();
        pairs.find(|(_, (a, b))| a != b).map_or(Ordering::Equal, |(column, (a, b))| {
            compare(a, b, |a, b| ranks[&(column, a)].cmp(&ranks[&(column, b)]))
        })
    });
}

fn compare<'a>(
    a: &Cell<'a>,
    b: &Cell<'a>,
    names: impl Fn(&'a str, &'a str) -> Ordering,
) -> Ordering {
    match (a, b) {
        (Cell::Text(a), Cell::Text(b)) => names(a, b),
        _ => a.partial_cmp(b).unwrap_or(Ordering::Equal),
    }
}
