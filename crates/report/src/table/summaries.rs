//! Tables with the statistics of one group of runs in each row.

use slackline_results::Column;

use super::{Entry, Heading, Table};
use crate::data::{Cell, Data, RowIndex, Summary, is_ratio, symbol};

impl Heading {
    pub(crate) fn of_keys(data: &Data, keys: &[Column]) -> Vec<Self> {
        keys.iter().map(|key| Self::new(symbol(key), data.columns.name(key))).collect()
    }
}

impl Entry {
    /// What all `rows` have in the columns `keys`.
    pub(crate) fn of_keys(data: &Data, keys: &[Column], rows: &[RowIndex]) -> Vec<Self> {
        let entry = |key: &Column| match data.cell(rows[0], key) {
            Cell::Empty => Self::Empty,
            Cell::Number(number) => Self::Parameter(number),
            Cell::Flag(flag) => Self::Worded {
                shown: data.value(key, Cell::Flag(flag)),
                plain: flag.to_string(),
                latex: None,
            },
            Cell::Text(name) if *key == Column::Algorithm => match data.marked(name.into(), rows) {
                shown if shown == name => Self::Text(shown),
                shown => Self::Worded { shown, plain: name.into(), latex: None },
            },
            cell => Self::Text(data.value(key, cell)),
        };
        keys.iter().map(entry).collect()
    }
}

impl Table {
    /// The maximum of `measure`, and apart from it the mean with its interval, for each group.
    pub(crate) fn of_summaries<'r>(
        data: &Data,
        keys: &[Column],
        measure: &Column,
        groups: impl Iterator<Item = (&'r [RowIndex], Summary)>,
    ) -> Self {
        let is_ratio = is_ratio(measure);
        let name = symbol(measure);
        let mut headings = Heading::of_keys(data, keys);
        headings.extend([
            Heading::new("runs", "runs"),
            Heading::new("failed", "failed").unless_zero(),
            Heading::new("unproven", "unproven").unless_zero(),
            Heading::range(format!("{} {name}", if is_ratio { "worst" } else { "max." }), "max"),
            Heading::range("mean", "mean"),
            Heading::range("95% interval", "interval").unless_zero(),
        ]);
        if is_ratio {
            let bounds =
                [Heading::new("bound", "bound"), Heading::new("sharper bound", "sharp_bound")];
            headings.extend(bounds.map(Heading::unless_zero));
        }
        let mut bounded = Vec::new();
        let row = |(rows, summary): (&[RowIndex], Summary)| {
            let Summary { runs, failed, unproven, max, mean, interval, .. } = summary;
            let mut entries = Entry::of_keys(data, keys, rows);
            entries.extend([runs.into(), failed.into(), unproven.into(), max.into(), mean.into()]);
            entries.push(interval.map_or(Entry::Empty, Entry::Interval));
            if is_ratio {
                let bounds = [summary.bound, summary.sharper_bound()];
                entries.extend(bounds.map(|bound| bound.map(Entry::Bound).into()));
                bounded.extend(rows.iter().filter(|_| summary.sharp_bound.is_some()));
            }
            entries
        };
        let mut table = Self::unnamed(headings, groups.map(row).collect()).explaining_ranges();
        table.notes.extend(data.bound_notes(&bounded));
        table
    }

    /// Adds a note on what a range means, if the table has one.
    pub(crate) fn explaining_ranges(mut self) -> Self {
        if self.rows.iter().flatten().any(Entry::is_open) {
            self.notes
                .push("Where an optimum is unproven, a range a–b holds the true value.".into());
        }
        self
    }
}
