//! Is one algorithm better than another, and which values of its parameters are best?

mod paired;
mod tuning;
mod versus;

use std::collections::HashSet;

use slackline_model::Objective;
use slackline_results::Column;

use crate::Table;
use crate::data::{Data, Place, RowIndex};
use crate::number;
use paired::Paired;

/// The answer to one of these questions.
pub(crate) struct Comparison {
    pub(crate) sentences: Vec<String>,
    pub(crate) table: Table,
    /// The runs that are worth a look.
    pub(crate) examples: Vec<RowIndex>,
}

/// Those that the experiment gives rise to.
pub(crate) fn comparisons(data: &Data) -> Vec<Comparison> {
    versus::compare(data).into_iter().chain(tuning::compare(data)).collect()
}

/// The rows of one algorithm, with each run once: it has a row for each kind of optimum.
fn runs(rows: &[RowIndex], places: &mut impl FnMut(RowIndex) -> Place) -> Vec<RowIndex> {
    let mut seen = HashSet::new();
    rows.iter().copied().filter(|&row| seen.insert(places(row))).collect()
}

/// What tells apart those that get a sentence each.
fn contenders(data: &Data) -> Vec<Column> {
    let objective = Some(Column::Objective).filter(|column| data.varies(&data.all(), column));
    objective.into_iter().chain(data.algorithm_columns()).collect()
}

/// "`mine`", "`mine` (objective = size)"
fn name(data: &Data, rows: &[RowIndex]) -> String {
    let mut others = contenders(data);
    others.retain(|column| *column != Column::Algorithm);
    let algorithm = &data.row(rows[0]).point.algorithm;
    match data.label(rows[0], &others) {
        label if label.is_empty() => format!("`{algorithm}`"),
        label => format!("`{algorithm}` ({label})"),
    }
}

/// "1.23 times as many jobs as"
fn times(data: &Data, row: RowIndex, factor: &str) -> String {
    match data.row(row).point.objective {
        Objective::Jobs => format!("{factor} times as many jobs as"),
        Objective::Size => format!("{factor} times as much work as"),
        Objective::Weight => format!("{factor} times as much weight as"),
    }
}

impl Paired {
    /// "it completes 1.230 times as many jobs as `blocking` (95% interval 1.201 to 1.260)"
    fn words(&self, data: &Data, baseline: &str) -> String {
        let Some(quotient) = self.quotient else {
            return format!("both it and `{baseline}` complete nothing in some runs");
        };
        let interval = self.interval.map_or(String::new(), |interval| {
            format!(" (95% interval {})", number::quotient_ends(interval).join(" to "))
        });
        let times = times(data, self.worst.0, &number::quotient(quotient));
        format!("it completes {times} `{baseline}`{interval}")
    }
}
