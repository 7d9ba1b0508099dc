//! The constraints of the programme. They hold for each machine, or with migration for the pool.

use std::ops::Range;

use serde::{Deserialize, Serialize};
use slackline_model::Ticks;

use crate::portfolio::budget::Budget;
use crate::problem::part::{Job, Part};
use crate::problem::time::Time;

/// No number in a row is larger, so a violation is far above CBC's tolerances.
const RESOLUTION: Ticks = 1 << 16;
/// The first programme has about so many coefficients for each job, and no more than so many.
const TERMS_PER_JOB: usize = 200;
const MOST_TERMS: usize = 2_000_000;

/// Σ coefficient · (the job is taken) ≤ capacity, in whole numbers.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Row {
    /// Jobs and their coefficients.
    pub(super) terms: Vec<(u32, u32)>,
    pub(super) capacity: u32,
}

impl Row {
    /// Not all of `jobs`.
    pub(super) fn cover(jobs: impl Iterator<Item = u32>) -> Self {
        let terms: Vec<_> = jobs.map(|job| (job, 1)).collect();
        Self { capacity: terms.len() as u32 - 1, terms }
    }

    /// The work that cannot be done outside the disjoint `stretches` must fit into them.
    ///
    /// Both sides are rounded down to whole units, which every feasible set survives.
    pub(super) fn capacity<T: Time>(part: &Part<T>, stretches: &[Range<T>]) -> Self {
        let length = |from: T, to: T| -> Ticks {
            let overlap = |stretch: &Range<T>| stretch.end.min(to) - stretch.start.max(from);
            stretches.iter().map(|stretch| overlap(stretch).max(T::ZERO).into()).sum()
        };
        let machines = if part.migration { part.machines } else { 1 };
        let capacity = length(T::ZERO, T::NEVER) * machines as Ticks;
        let unit = capacity / RESOLUTION + 1;
        let term = |(job, index): (&Job<T>, u32)| {
            let inside = length(job.release, job.deadline) - job.slack().into();
            (inside >= unit).then(|| (index, (inside / unit) as u32))
        };
        let terms = part.jobs.iter().zip(0..).filter_map(term).collect();
        Self { terms, capacity: (capacity / unit) as u32 }
    }

    fn can_bind(&self) -> bool {
        self.terms.iter().map(|&(_, units)| u64::from(units)).sum::<u64>() > self.capacity.into()
    }
}

/// The rows of the intervals from a release to a deadline, those with the fewest jobs first.
pub(super) fn of_intervals<T: Time>(part: &Part<T>, budget: &mut Budget) -> Vec<Row> {
    let jobs = part.jobs;
    let mut by_deadline = jobs.to_vec();
    by_deadline.sort_unstable_by_key(|job| job.deadline);
    // An interval matters only if it is the hull of the windows within it.
    let mut openings: Vec<_> = (jobs.chunk_by(|a, b| a.release == b.release))
        .map(|released| {
            let Job { release, deadline: earliest, .. } = released[0];
            let later = &by_deadline[by_deadline.partition_point(|job| job.deadline < earliest)..];
            let ends = later.chunk_by(|a, b| a.deadline == b.deadline);
            let ends = ends.filter(move |due| due.iter().any(|job| job.release >= release));
            ends.map(move |due| release..due[0].deadline)
        })
        .collect();

    let pools = if part.migration { 1 } else { part.machines };
    let most_terms = (TERMS_PER_JOB * jobs.len()).min(MOST_TERMS / pools);
    let (mut rows, mut terms) = (Vec::new(), 0);
    while !openings.is_empty() {
        openings.retain_mut(|intervals| {
            let is_wanted = terms < most_terms && budget.spend(10 * jobs.len());
            let Some(interval) = is_wanted.then(|| intervals.next()).flatten() else {
                return false;
            };
            let row = Row::capacity(part, &[interval]);
            if row.can_bind() {
                terms += row.terms.len();
                rows.push(row);
            }
            true
        });
    }
    rows
}
