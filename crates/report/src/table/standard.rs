//! The tables that every report has.

use slackline_results::Column;

use super::Table;
use crate::data::{Data, Summary, symbol};

/// A table of more points would be results.csv again, and take as much memory as the sweep.
const MOST_SUMMARY_POINTS: usize = 100_000;

impl Table {
    pub(crate) fn overview(data: &Data) -> Self {
        let keys =
            [data.workload_columns(), data.kept_apart(&data.all()), data.algorithm_columns()];
        let mut table =
            Self::by(data, &keys.concat(), "by workload and algorithm, over the whole grid");
        let bound_notes = data.bound_notes(&data.all());
        table.notes.retain(|note| !bound_notes.contains(note));
        // These belong to one point of the grid.
        Self { name: "overview".into(), ..table.without(&["interval", "bound", "sharp_bound"]) }
    }

    pub(crate) fn summary(data: &Data, name: String) -> Option<Self> {
        let keys = [data.place_columns.clone(), data.algorithm_columns()].concat();
        let table = || Self { name, ..Self::by(data, &keys, "at each point of the grid") };
        let points = data.results.rows.iter().filter(|row| row.repetition == 0).count();
        (points <= MOST_SUMMARY_POINTS).then(table)
    }

    /// The ratio, or without an optimum the value.
    pub(crate) fn by(data: &Data, keys: &[Column], scope: &str) -> Self {
        let measure = if data.measure() == Column::Ratio { Column::Ratio } else { Column::Value };
        let all = data.all();
        let groups = data.group(&all, keys);
        let summaries =
            groups.iter().map(|it| (&it.rows[..], Summary::of(data, &it.rows, &measure)));
        let table = Self::of_summaries(data, keys, &measure, summaries);
        let notes =
            [data.scope(&all, keys), table.notes.clone(), data.footnotes(&all), data.gaps(&all)];
        Self {
            caption: format!("The {} {scope}.", symbol(&measure)),
            notes: notes.concat(),
            ..table
        }
    }
}
