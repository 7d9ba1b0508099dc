//! What is drawn in each horizontal band: a machine, or the rejected jobs.

use std::ops::Range;

use slackline_model::{Instance, Schedule, Ticks};

use super::marks::{self, Bar, Kind};
use super::timeline::{Ruler, Timeline};
use crate::chart::{Length, Mark};
use crate::statistics::Span;

const ROW: Length = 125;
const THIN_ROW: Length = 50;
const PADDING: Length = 20;
/// Jobs that are nested more deeply share the last row.
const MOST_LEVELS: usize = 12;
/// If the rejected jobs' windows need more rows, their releases are counted instead.
const MOST_REJECTED_ROWS: usize = 24;
const LONGEST_ID: usize = 20;
const HISTOGRAM_BINS: usize = 150;
const HISTOGRAM_HEIGHT: Length = 260;

pub(super) struct Band {
    pub(super) label: String,
    content: Content,
}

enum Content {
    /// Bars in rows of the given height. `nested` rows are the levels of parents and children.
    Rows {
        rows: Vec<Vec<Bar>>,
        height: Length,
        nested: bool,
    },
    Histogram(Vec<usize>),
}

/// For each job, whether `schedule` completes it by its deadline.
pub(super) fn on_time(instance: &Instance, schedule: &Schedule) -> Vec<bool> {
    let factor = schedule.ticks_per_unit / instance.ticks_per_unit();
    let jobs = instance.jobs();
    let mut left: Vec<Ticks> =
        jobs.iter().map(|job| job.processing.saturating_mul(factor)).collect();
    for piece in schedule
        .pieces
        .iter()
        .filter(|piece| piece.end <= jobs[piece.job].deadline.saturating_mul(factor))
    {
        left[piece.job] -= piece.end - piece.start;
    }
    left.into_iter().map(|work| work <= 0).collect()
}

/// Collects the bars of the first machines, by machine and row.
struct Machines {
    ruler: Ruler,
    rows: Vec<Vec<Vec<Bar>>>,
}

impl Machines {
    fn new(schedule: &Schedule, machines: usize, timeline: &Timeline) -> Self {
        Self {
            ruler: timeline.ruler(schedule.ticks_per_unit),
            rows: vec![vec![Vec::new()]; machines],
        }
    }

    fn add(&mut self, machine: usize, row: usize, kind: Kind, job: usize, times: Range<Ticks>) {
        if let (Some(rows), Some(span)) = (self.rows.get_mut(machine), self.ruler.clip(times)) {
            rows.resize(rows.len().max(row + 1), Vec::new());
            rows[row].push(Bar { kind, job, span });
        }
    }

    fn into_bands(self) -> Vec<Band> {
        let band = |(rows, number): (Vec<_>, usize)| Band {
            label: format!("machine {number}"),
            content: Content::Rows { nested: rows.len() > 1, rows, height: ROW },
        };
        self.rows.into_iter().zip(1..).map(band).collect()
    }
}

pub(super) fn of_run(
    schedule: &Schedule,
    on_time: &[bool],
    late: Option<usize>,
    machines: usize,
    timeline: &Timeline,
) -> Vec<Band> {
    let mut bands = Machines::new(schedule, machines, timeline);
    let mut levels = vec![0; on_time.len()];
    for (admission, intervals) in schedule.admissions.iter().zip(&schedule.intervals) {
        let (job, machine) = (admission.job, admission.machine);
        levels[job] =
            intervals.parent.map_or(0, |parent| (levels[parent] + 1).min(MOST_LEVELS - 1));
        bands.add(machine, levels[job], Kind::Interval, job, admission.time..intervals.end);
        for part in &intervals.blocking {
            bands.add(machine, levels[job], Kind::Blocking, job, part.clone());
        }
    }
    for piece in &schedule.pieces {
        let kind = match on_time[piece.job] {
            _ if late == Some(piece.job) => Kind::Broken,
            true => Kind::Processing,
            false => Kind::Late,
        };
        bands.add(piece.machine, levels[piece.job], kind, piece.job, piece.start..piece.end);
    }
    bands.into_bands()
}

/// `shared` says which jobs the algorithm completes too.
pub(super) fn of_optimum(
    schedule: &Schedule,
    shared: &[bool],
    machines: usize,
    timeline: &Timeline,
) -> Vec<Band> {
    let mut bands = Machines::new(schedule, machines, timeline);
    for piece in &schedule.pieces {
        let kind = if shared[piece.job] { Kind::Processing } else { Kind::Gained };
        bands.add(piece.machine, 0, kind, piece.job, piece.start..piece.end);
    }
    bands.into_bands()
}

/// The window and the processing of a `job` whose commitment is broken, on whichever machine.
pub(super) fn late(
    job: usize,
    instance: &Instance,
    schedule: &Schedule,
    timeline: &Timeline,
) -> Band {
    let bar = |kind, ticks_per_unit, times| {
        Some(Bar { kind, job, span: timeline.ruler(ticks_per_unit).clip(times)? })
    };
    let own = &instance.jobs()[job];
    let window = bar(Kind::Window, instance.ticks_per_unit(), own.release..own.deadline);
    let pieces = schedule.pieces.iter().filter(|piece| piece.job == job);
    let pieces =
        pieces.filter_map(|it| bar(Kind::Broken, schedule.ticks_per_unit, it.start..it.end));
    let rows = vec![window.into_iter().chain(pieces).collect()];
    let id: String = instance.id(job).chars().take(LONGEST_ID).collect();
    Band {
        label: format!("late: {id}"),
        content: Content::Rows { rows, height: ROW, nested: false },
    }
}

/// The jobs that the algorithm neither admitted nor started, if the window has any.
pub(super) fn rejected(
    instance: &Instance,
    schedule: &Schedule,
    timeline: &Timeline,
) -> Option<Band> {
    let (jobs, ruler) = (instance.jobs(), timeline.ruler(instance.ticks_per_unit()));
    let mut is_rejected: Vec<bool> = jobs.iter().map(|job| job.processing > 0).collect();
    schedule.pieces.iter().for_each(|piece| is_rejected[piece.job] = false);
    schedule.admissions.iter().for_each(|admission| is_rejected[admission.job] = false);
    let window = |job: usize| {
        Some(Bar {
            kind: Kind::Window,
            job,
            span: ruler.clip(jobs[job].release..jobs[job].deadline)?,
        })
    };
    let mut windows: Vec<Bar> =
        (0..jobs.len()).filter(|&job| is_rejected[job]).filter_map(window).collect();
    windows.sort_by(|a, b| a.span.low.total_cmp(&b.span.low));
    let content = match packed(&windows) {
        Some(rows) if rows.is_empty() => return None,
        Some(mut rows) => {
            for row in &mut rows {
                let size = |&Bar { job, .. }: &Bar| {
                    let span =
                        ruler.clip(jobs[job].release..jobs[job].release + jobs[job].processing)?;
                    Some(Bar { kind: Kind::Size, job, span })
                };
                row.extend(row.iter().filter_map(size).collect::<Vec<_>>());
            }
            Content::Rows {
                height: if rows.len() <= 5 && windows.len() <= 60 { ROW } else { THIN_ROW },
                rows,
                nested: false,
            }
        }
        None => {
            let mut bins = vec![0; HISTOGRAM_BINS];
            for share in windows
                .iter()
                .map(|bar| ruler.share(jobs[bar.job].release))
                .filter(|&share| share >= 0.0)
            {
                bins[((share * HISTOGRAM_BINS as f64) as usize).min(HISTOGRAM_BINS - 1)] += 1;
            }
            Content::Histogram(bins)
        }
    };
    Some(Band { label: "rejected".into(), content })
}

/// Each window in the first row where it stands clear of the one before, if few rows suffice.
fn packed(windows: &[Bar]) -> Option<Vec<Vec<Bar>>> {
    const CLEARANCE: f64 = 0.004;
    let mut rows: Vec<Vec<Bar>> = Vec::new();
    for &window in windows {
        let is_free = |row: &&mut Vec<Bar>| {
            row.last().is_none_or(|last| last.span.high + CLEARANCE <= window.span.low)
        };
        match rows.iter_mut().find(is_free) {
            Some(row) => row.push(window),
            None => rows.push(vec![window]),
        }
        (rows.len() <= MOST_REJECTED_ROWS).then_some(())?;
    }
    Some(rows)
}

impl Band {
    pub(super) fn height(&self) -> Length {
        match &self.content {
            Content::Rows { rows, height, .. } => {
                (height * rows.len() as Length).max(ROW) + 2 * PADDING
            }
            Content::Histogram(_) => HISTOGRAM_HEIGHT,
        }
    }

    fn bars(&self) -> impl Iterator<Item = &Bar> {
        let rows = if let Content::Rows { rows, .. } = &self.content { &rows[..] } else { &[] };
        rows.iter().flatten()
    }

    pub(super) fn kinds(&self) -> impl Iterator<Item = Kind> {
        self.bars().map(|bar| bar.kind)
    }

    pub(super) fn is_nested(&self) -> bool {
        matches!(self.content, Content::Rows { nested: true, .. })
    }

    pub(super) fn is_dense(&self) -> bool {
        self.bars().any(Bar::is_tiny)
    }

    /// Its marks, where it has the heights `within`.
    pub(super) fn drawn(
        &self,
        within: Span,
        timeline: &Timeline,
        instance: &Instance,
    ) -> Vec<Mark> {
        let times = timeline.range();
        let mut all =
            vec![Mark::curve(marks::rule(), times.ends().map(|time| [time, within.high]))];
        match &self.content {
            Content::Rows { rows, height, .. } => {
                let height = f64::from(*height);
                let top = (within.low + within.high + height * rows.len() as f64) / 2.0;
                for (place, row) in (0..).zip(rows) {
                    let middle = top - height * (f64::from(place) + 0.5);
                    all.extend(marks::Row { times, middle, height }.marks(row, instance));
                }
            }
            Content::Histogram(bins) => all.extend(marks::histogram(bins, times, within)),
        }
        all
    }
}
