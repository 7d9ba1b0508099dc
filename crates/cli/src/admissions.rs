//! A run's admissions, as JSON and as a table.

use std::borrow::Cow;
use std::io::{self, Write};
use std::ops::Range;

use serde::{Serialize, Serializer};
use slackline_model::{Instance, Rational, Schedule, Ticks};

use crate::table::Table;

/// The table lists this many admissions.
const SHOWN: usize = 20;

pub(crate) struct Admissions<'a> {
    instance: &'a Instance,
    schedule: &'a Schedule,
    /// For each job, the work that it got and when that ended.
    progress: Vec<(Ticks, Ticks)>,
}

#[derive(Serialize)]
struct Admitted<'a> {
    job: Cow<'a, str>,
    machine: usize,
    time: Rational,
    #[serde(flatten)]
    intervals: Option<NamedIntervals<'a>>,
    completion: Option<Rational>,
}

#[derive(Serialize)]
struct NamedIntervals<'a> {
    parent: Option<Cow<'a, str>>,
    interval_end: Rational,
    blocking: Vec<[Rational; 2]>,
}

impl<'a> Admissions<'a> {
    pub(crate) fn new(instance: &'a Instance, schedule: &'a Schedule) -> Self {
        let mut progress = vec![(0, 0); instance.jobs().len()];
        for piece in &schedule.pieces {
            let (work, end) = &mut progress[piece.job];
            (*work, *end) = (*work + piece.end - piece.start, piece.end.max(*end));
        }
        Self { instance, schedule, progress }
    }

    fn iter(&self) -> impl Iterator<Item = Admitted<'a>> {
        let Self { instance, schedule, .. } = *self;
        let factor = schedule.ticks_per_unit / instance.ticks_per_unit();
        let ends = |part: &Range<Ticks>| [part.start, part.end].map(|time| schedule.time(time));
        schedule.admissions.iter().enumerate().map(move |(place, admission)| {
            let (work, end) = self.progress[admission.job];
            let finished = work == instance.jobs()[admission.job].processing * factor;
            Admitted {
                job: instance.id(admission.job),
                machine: admission.machine + 1,
                time: schedule.time(admission.time),
                intervals: schedule.intervals.get(place).map(|intervals| NamedIntervals {
                    parent: intervals.parent.map(|parent| instance.id(parent)),
                    interval_end: schedule.time(intervals.end),
                    blocking: intervals.blocking.iter().map(ends).collect(),
                }),
                completion: finished.then(|| schedule.time(end)),
            }
        })
    }

    pub(crate) fn list(&self, out: &mut dyn Write) -> io::Result<()> {
        if self.schedule.admissions.is_empty() {
            return Ok(());
        }
        let columns = if self.schedule.intervals.is_empty() { 4 } else { 7 };
        let header =
            ["job", "machine", "admitted", "finished", "parent", "interval end", "blocking period"];
        let mut table = Table::new(header.into_iter().take(columns));
        for admitted in self.iter().take(SHOWN) {
            table.row(admitted.cells());
        }
        write!(out, "\n{table}")?;
        match self.schedule.admissions.len().saturating_sub(SHOWN) {
            0 => Ok(()),
            more => writeln!(out, "… and {more} more; --json lists them all."),
        }
    }
}

impl Admitted<'_> {
    fn cells(self) -> Vec<String> {
        let finished = self.completion.map_or("never".into(), |time| time.to_decimal());
        let mut cells =
            vec![self.job.into(), self.machine.to_string(), self.time.to_decimal(), finished];
        if let Some(NamedIntervals { parent, interval_end, blocking }) = self.intervals {
            let part = |[start, end]: &[Rational; 2]| {
                format!("[{}, {})", start.to_decimal(), end.to_decimal())
            };
            let parts: Vec<String> = blocking.iter().map(part).collect();
            cells.extend([
                parent.unwrap_or_default().into(),
                interval_end.to_decimal(),
                parts.join(" "),
            ]);
        }
        cells
    }
}

impl Serialize for Admissions<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}
