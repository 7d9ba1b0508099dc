//! What a figure or a table holds fixed, what it pools, and which runs it lacks.

use slackline_model::Objective;
use slackline_results::{Column, Status};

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
        let mut columns = [self.algorithm_columns(), vec![Column::Workload]].concat();
        columns.extend(self.axes(&points));
        for column in columns.iter().filter(|column| !is_shown(column, shown)) {
            let rows = if *column == Column::Workload { &workloads } else { &points };
            self.classify(rows, column, &mut scope);
        }
        scope.fixed.extend(self.given_parameters(&points, shown));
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

    /// "β = 40 for blocking", for each parameter that the experiment sets to a single value.
    fn given_parameters(&self, points: &[RowIndex], shown: &[Column]) -> Vec<String> {
        let algorithms = self.group(points, &[Column::Algorithm]);
        let mut phrases = Vec::new();
        for row in algorithms.iter().map(|algorithm| algorithm.rows[0]) {
            let point = &self.row(row).point;
            let whose =
                if algorithms.len() > 1 { format!(" for {}", point.algorithm) } else { "".into() };
            let given = point.parameters.iter().filter(|parameter| !parameter.is_default);
            let columns = given.map(|it| Column::AlgorithmParameter(it.name.as_str().into()));
            let unnamed = columns.filter(|it| !self.applies(row, it) && !shown.contains(it));
            phrases.extend(unnamed.map(|it| self.phrase(&it, self.cell(row, &it)) + &whose));
        }
        phrases
    }

    fn classify(&self, rows: &[RowIndex], column: &Column, scope: &mut Scope) {
        let rows = &self.concerned(rows, column);
        if self.varies(rows, column) {
            let values = self.listed(rows, column);
            scope.pooled.push(match column {
                Column::Experiment | Column::Algorithm | Column::Workload | Column::Objective => {
                    format!("the {}s {values}", symbol(column))
                }
                Column::Migration => "the non-migratory and the migratory optimum".into(),
                _ => format!("{} = {values}", symbol(column)),
            });
        } else if let Some(&row) =
            rows.first().filter(|&&row| !self.goes_without_saying(row, column))
        {
            let phrase = self.phrase(column, self.cell(row, column));
            scope.fixed.push(if *column == Column::Algorithm {
                self.marked(phrase, rows)
            } else {
                phrase
            });
        }
    }

    fn goes_without_saying(&self, row: RowIndex, column: &Column) -> bool {
        let row = self.row(row);
        match column {
            Column::Speed => row.point.speed == 1.into(),
            Column::Objective => row.point.objective == Objective::Jobs,
            Column::Migration => row.status() == Status::Unsolved,
            _ => false,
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
