//! A figure's table: one row for each point, with the numbers that are drawn of it and no others.

use slackline_results::{Column, Statistic};

use super::arrangement::{Arrangement, Point};
use crate::Table;
use crate::statistics::Span;
use crate::table::{Entry, Heading};

/// One column of the table, with an entry for each point.
pub(super) type Numbers = (Heading, Vec<Entry>);

impl Arrangement<'_> {
    pub(super) fn numbers(&self, heading: Heading, entry: impl Fn(&Point) -> Entry) -> Numbers {
        (heading, self.points.iter().map(entry).collect())
    }

    /// A value of the measure, to as many digits as suit it.
    pub(super) fn entry(&self, value: Span) -> Entry {
        match self.subject.measure {
            Column::Quotient => Entry::Quotient(value.low),
            _ => Entry::Range(value),
        }
    }

    pub(super) fn numbers_of(&self, statistic: Statistic) -> Numbers {
        let key = if statistic == Statistic::Mean { "mean" } else { "max" };
        let heading = Heading::range("", key).titled(self.statistic(statistic));
        self.numbers(heading, |point| point.value(statistic).map(|it| self.entry(it)).into())
    }

    /// What tells the points apart, how many runs each has, and then `shown`.
    pub(super) fn table(&self, shown: Vec<Numbers>, own_notes: Vec<String>) -> Table {
        let keys = self.subject.keys();
        let counts = [
            self.numbers(Heading::new("runs", "runs"), |it| it.summary.runs.into()),
            self.numbers(Heading::new("failed", "failed").unless_zero(), |it| {
                it.summary.failed.into()
            }),
            self.numbers(Heading::new("unproven", "unproven").unless_zero(), |it| {
                it.summary.unproven.into()
            }),
        ];
        let mut headings = self.styling.headings(&keys);
        let mut rows =
            Vec::from_iter(self.points.iter().map(|it| self.styling.entries(&keys, &it.rows)));
        for (heading, entries) in counts.into_iter().chain(shown) {
            headings.push(heading);
            rows.iter_mut().zip(entries).for_each(|(row, entry)| row.push(entry));
        }
        // A level line is one measurement.
        rows.dedup();
        let table = Table::unnamed(headings, rows).explaining_ranges();
        let notes = self.notes([own_notes, table.notes.clone()].concat());
        Table { notes: [notes, self.data.gaps(&self.subject.rows)].concat(), ..table }
    }
}

impl Point {
    pub(super) fn value(&self, statistic: Statistic) -> Option<Span> {
        if statistic == Statistic::Mean { self.summary.mean } else { self.summary.max }
    }
}
