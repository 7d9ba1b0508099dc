//! Grouping rows, and finding out which parameters vary.

use std::cmp::Ordering;
use std::collections::{HashMap, HashSet};

use slackline_results::Column;

use super::{Cell, Data, RowIndex, place};

/// The rows that agree in some columns. There is at least one.
pub(crate) struct Group<'a> {
    pub(crate) key: Vec<Cell<'a>>,
    pub(crate) rows: Vec<RowIndex>,
}

/// Whether the column is the same in all repetitions of a workload at a point.
pub(crate) fn is_setting(column: &Column) -> bool {
    use Column::*;
    matches!(column, Workload | Family | Parameter(_) | Algorithm | AlgorithmMigrates | Guaranteed)
        || matches!(column, Epsilon | InverseEpsilon | Delta | DeltaFraction | DeltaEffective)
        || matches!(column, InverseGap | Beta | Gamma | Machines | Migration | Bound)
}

/// Whether the column is empty in a failed run.
pub(crate) fn is_outcome(column: &Column) -> bool {
    use Column::*;
    !is_setting(column) && !matches!(column, Row | Repetition | Status | Reason)
}

/// Whether an empty cell says only that the algorithm takes no such parameter.
pub(crate) fn is_optional(column: &Column) -> bool {
    matches!(column, Column::Beta | Column::Gamma)
}

impl<'a> Data<'a> {
    /// The groups in order: numbers ascend, and names keep the order of the experiment.
    pub(crate) fn group(&self, rows: &[RowIndex], columns: &[Column]) -> Vec<Group<'a>> {
        let (mut places, mut members) = (HashMap::new(), Vec::<Vec<RowIndex>>::new());
        let by_case = columns.iter().all(is_setting);
        let mut place_of_case = vec![None; self.cases.len()];
        for &row in rows {
            let mut find = || place(&mut places, &mut members, self.key(row, columns), Vec::new);
            let found = match by_case {
                true => *place_of_case[self.case_of[row]].get_or_insert_with(find),
                false => find(),
            };
            members[found].push(row);
        }
        let mut groups: Vec<Group> =
            members.into_iter().map(|rows| Group { key: Vec::new(), rows }).collect();
        for (key, found) in places {
            groups[found].key = key;
        }
        sort(&mut groups);
        groups
    }

    pub(crate) fn key(&self, row: RowIndex, columns: &[Column]) -> Vec<Cell<'a>> {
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

    /// Whether `column` has two values, not counting an empty one that [`is_optional`].
    pub(crate) fn varies(&self, rows: &[RowIndex], column: &Column) -> bool {
        let optional = is_optional(column);
        let cells = rows.iter().map(|&row| self.cell(row, column));
        let mut cells = cells.filter(|&cell| !optional || cell != Cell::Empty);
        cells.next().is_some_and(|first| cells.any(|cell| cell != first))
    }

    /// One row for each workload and point among `rows`: enough to ask about their settings.
    pub(crate) fn settings(&self, rows: &[RowIndex]) -> Vec<RowIndex> {
        let mut seen = vec![false; self.cases.len()];
        let is_new = |&row: &RowIndex| !std::mem::replace(&mut seen[self.case_of[row]], true);
        rows.iter().copied().filter(is_new).collect()
    }

    /// The axes of the grid. Of δ and δ/ε it is the one that `rows` have fewer values of.
    pub(crate) fn axes(&self, rows: &[RowIndex]) -> [Column; 6] {
        let count = |column| self.levels(rows, column).len();
        let absolute = count(&Column::Delta) < count(&Column::DeltaFraction);
        let delta = if absolute { Column::Delta } else { Column::DeltaFraction };
        [Column::Epsilon, delta, Column::Machines, Column::Beta, Column::Gamma, Column::Migration]
    }

    /// The keys that tell apart workloads of the same name.
    pub(crate) fn workload_axes(&self) -> Vec<Column> {
        let varied = |column: &&Column| self.varied.values().any(|keys| keys.contains(column));
        self.columns.stored().map(|(_, column)| column).filter(varied).cloned().collect()
    }

    /// Whether `column` tells the workload of `row` from others of its name.
    pub(crate) fn is_varied(&self, row: RowIndex, column: &Column) -> bool {
        self.varied.get(&*self.row(row).workload.name).is_some_and(|keys| keys.contains(column))
    }

    pub(super) fn varied_keys(&self) -> HashMap<&'a str, Vec<Column>> {
        let mut seen = vec![false; self.workloads.len()];
        let mut rows = self.all();
        rows.retain(|&row| !std::mem::replace(&mut seen[self.cases[self.case_of[row]].0], true));
        let keys = || {
            let columns = self.columns.stored().map(|(_, column)| column);
            columns.filter(|column| matches!(column, Column::Family | Column::Parameter(_)))
        };
        let varied = |Group { rows, .. }| {
            let name = &*self.row(rows[0]).workload.name;
            (name, keys().filter(|key| self.varies(&rows, key)).cloned().collect())
        };
        self.group(&rows, &[Column::Workload]).into_iter().map(varied).collect()
    }
}

fn sort(groups: &mut [Group]) {
    let mut ranks = HashMap::new();
    for (column, cell) in groups.iter().flat_map(|group| group.key.iter().enumerate()) {
        if let Cell::Text(text) = *cell {
            let next = ranks.len();
            ranks.entry((column, text)).or_insert(next);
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
