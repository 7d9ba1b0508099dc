//! The claims about scheduling intervals and blocking periods themselves.

use std::collections::BTreeSet;

use slackline_model::Ticks;

use super::measures;
use super::trace::{Measures, Trace};
use crate::blocking::Constants;

/// |S(j)| ≤ (1 + 2δ)p, and S(j) holds the intervals of j's children.
pub(super) fn lemma_4(trace: &Trace, constants: &Constants) -> Measures {
    let stretch = constants.longest_stretch();
    let (mut longest, mut too_long, mut unnested) = (0f64, 0, 0);
    for (admission, intervals, processing) in trace.admitted() {
        let length = intervals.end - admission.time;
        longest = longest.max(length as f64 / processing as f64);
        too_long += u32::from(length > stretch.times_floor(processing));
        if let Some(parent) = intervals.parent {
            let nested = trace.admission_of[parent].is_some_and(|place| {
                let outer = &trace.schedule.admissions[place];
                outer.machine == admission.machine
                    && outer.time <= admission.time
                    && intervals.end <= trace.schedule.intervals[place].end
            });
            unnested += u32::from(!nested);
        }
    }
    vec![
        (measures::LONGEST_INTERVAL, longest / stretch.to_f64()),
        (measures::INTERVALS_TOO_LONG, too_long.into()),
        (measures::INTERVALS_UNNESTED, unnested.into()),
    ]
}

/// Every admitted job finishes by a + (1 + δ)p, so it waits for at most δp.
pub(super) fn theorem_5(trace: &Trace, constants: &Constants) -> Measures {
    let mut work_and_end = vec![(0, 0); trace.jobs.len()];
    for piece in &trace.schedule.pieces {
        let (work, end) = &mut work_and_end[piece.job];
        (*work, *end) = (*work + piece.end - piece.start, piece.end.max(*end));
    }
    let (mut longest_wait, mut overdue) = (0f64, 0);
    for (admission, _, processing) in trace.admitted() {
        let (work, end) = work_and_end[admission.job];
        let span = end - admission.time;
        longest_wait = longest_wait.max((span - processing) as f64 / processing as f64);
        overdue += u32::from(work < processing || span > constants.interval_length(processing));
    }
    vec![
        (measures::SLACK_USED, longest_wait / constants.s.to_f64()),
        (measures::OVERDUE, overdue.into()),
    ]
}

/// |J| and |I| for each machine: its admissions and interval ends cut time into the intervals I.
pub(super) fn jobs_and_intervals(trace: &Trace) -> impl Iterator<Item = (usize, usize)> {
    let mut per_machine: Vec<(usize, BTreeSet<Ticks>)> = vec![Default::default(); trace.machines];
    for (admission, intervals, _) in trace.admitted() {
        let (jobs, points) = &mut per_machine[admission.machine];
        *jobs += 1;
        points.extend([admission.time, intervals.end]);
        points.extend(intervals.blocking.iter().flat_map(|part| [part.start, part.end]));
    }
    per_machine.into_iter().map(|(jobs, points)| (jobs, points.len().saturating_sub(1)))
}

/// A machine has at most 3 intervals per job.
pub(super) fn fact_8(trace: &Trace) -> Measures {
    let per_job =
        jobs_and_intervals(trace).map(|(jobs, intervals)| intervals as f64 / jobs.max(1) as f64);
    vec![(measures::INTERVALS_PER_JOB, per_job.fold(0.0, f64::max))]
}

/// How often the rare rules applied, and how often siblings' blocking periods overlap.
pub(super) fn updates(trace: &Trace, constants: &Constants) -> Measures {
    let (mut splits, mut extensions) = (0, 0);
    let mut parts = Vec::new();
    for (admission, intervals, processing) in trace.admitted() {
        splits += intervals.blocking.len().saturating_sub(1);
        extensions +=
            usize::from(intervals.end > admission.time + constants.interval_length(processing));
        parts
            .extend(intervals.blocking.iter().map(|part| (intervals.parent, part.start, part.end)));
    }
    parts.sort_unstable();
    let overlaps =
        parts.windows(2).filter(|pair| pair[0].0 == pair[1].0 && pair[1].1 < pair[0].2).count();
    vec![
        (measures::SPLITS, splits as f64),
        (measures::EXTENSIONS, extensions as f64),
        (measures::PERIOD_OVERLAPS, overlaps as f64),
    ]
}
