//! What a figure or a table holds fixed, what it pools, and which runs it lacks.

use slackline_results::Column;

use super::{Cell, Data, Group, RowIndex, Source, symbol};
use crate::number::counted;

/// Phrases for the parameters that are not on display.
#[derive(Default)]
struct Scope {
    fixed: Vec<String>,
    pooled: Vec<String>,
}

impl Data<'_> {
    /// Names every parameter of `rows` that the columns `shown` do not give away.
    pub(crate) fn scope(&self, rows: &[RowIndex], shown: &[Column]) -> Vec<String> {
        let [workloads, points] =
            [Source::Workload, Source::Point].map(|source| self.one_per(source, rows));
        let mut scope = Scope::default();
        let mut columns = vec![Column::Algorithm, Column::Workload];
        columns.extend(self.axes(&points));
        for column in columns.iter().filter(|column| !is_shown(column, shown)) {
            let rows = if *column == Column::Workload { &workloads } else { &points };
            self.classify(rows, column, &mut scope);
        }
        for key in self.workload_axes().iter().filter(|key| !shown.contains(key)) {
            let mut having = workloads.clone();
            having.retain(|&row| self.is_varied(row, key) && self.cell(row, key) != Cell::Empty);
            self.classify(&having, key, &mut scope);
        }
        let sentence = |(start, parts, joint): (&str, Vec<String>, &str)| {
            (!parts.is_empty()).then(|| format!("{start} {}.", parts.join(joint)))
        };
        [("Fixed:", scope.fixed, ", "), ("Pooled over", scope.pooled, "; ")]
            .into_iter()
            .filter_map(sentence)
            .collect()
    }

    fn classify(&self, rows: &[RowIndex], column: &Column, scope: &mut Scope) {
        let rows = &self.concerned(rows, column);
        if self.varies(rows, column) {
            let values = self.listed(rows, column);
            scope.pooled.push(match column {
                Column::Algorithm | Column::Workload => format!("the {}s {values}", symbol(column)),
                Column::Migration => "the non-migratory and the migratory optimum".into(),
                _ => format!("{} = {values}", symbol(column)),
            });
        } else if let Some(&row) = rows.first() {
            let phrase = self.phrase(column, self.cell(row, column));
            scope.fixed.push(if *column == Column::Algorithm {
                self.marked(phrase, rows)
            } else {
                phrase
            });
        }
    }

    /// "poisson (jobs = 200; load = 1, 2)"
    pub(crate) fn workload_keys(&self, rows: &[RowIndex]) -> String {
        let describe = |Group { key, rows }: Group| {
            let columns = self.columns.stored().map(|(_, column)| column);
            let is_set = |column: &&Column| {
                matches!(column, Column::Parameter(_))
                    && rows.iter().any(|&row| self.cell(row, column) != Cell::Empty)
            };
            let keys: Vec<String> = columns
                .filter(is_set)
                .map(|column| format!("{} = {}", symbol(column), self.listed(&rows, column)))
                .collect();
            let name = self.value(&Column::Workload, key[0]);
            if keys.is_empty() { name } else { format!("{name} ({})", keys.join("; ")) }
        };
        let workloads: Vec<String> = self
            .group(&self.one_per(Source::Workload, rows), &[Column::Workload])
            .into_iter()
            .map(describe)
            .collect();
        workloads.join(", ")
    }

    /// Counts the runs among `rows` that failed, and those of the experiment that are missing.
    pub(crate) fn gaps(&self, rows: &[RowIndex]) -> Vec<String> {
        let failed = rows.len() - self.finished(rows).len();
        let missing = self.results.missing;
        let failed = (failed > 0).then(|| format!("Left out: {}.", counted(failed, "failed run")));
        let missing = (missing > 0)
            .then(|| format!("Incomplete: the experiment lacks {}.", counted(missing, "run")));
        failed.into_iter().chain(missing).collect()
    }
}

fn is_shown(column: &Column, shown: &[Column]) -> bool {
    shown.iter().any(|own| match (column, own) {
        (Column::Epsilon, Column::InverseEpsilon) => true,
        (
            Column::Delta | Column::DeltaFraction,
            Column::Delta | Column::DeltaFraction | Column::InverseGap,
        ) => true,
        _ => column == own,
    })
}
