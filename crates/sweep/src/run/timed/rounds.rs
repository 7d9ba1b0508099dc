//! The queue of the first pass. It begins a repetition only if that is likely to be finished.

use std::time::Duration;

use crate::grid::Task;
use crate::state::Round;

/// A repetition may take this much longer than the earlier ones did.
const MARGIN: f64 = 1.15;

/// A task of one of the sweeps.
#[derive(Clone)]
pub(super) struct Queued {
    pub(super) sweep: usize,
    pub(super) task: Task,
    pub(super) round: Round,
}

pub(super) struct Rounds {
    queue: Vec<Queued>,
    next: usize,
    threads: usize,
    /// For each sweep and each of its sources.
    costs: Vec<Vec<Cost>>,
    all: Cost,
}

#[derive(Clone, Copy, Default)]
struct Cost {
    rows_left: usize,
    rows_done: usize,
    seconds: f64,
}

impl Cost {
    fn per_row(&self) -> Option<f64> {
        (self.rows_done > 0).then(|| self.seconds / self.rows_done as f64)
    }
}

impl Rounds {
    /// `sources` has the number of each sweep's sources.
    pub(super) fn new(mut queue: Vec<Queued>, sources: &[usize], threads: usize) -> Self {
        // Steps by the golden ratio spread a round's first tasks over the grid, so that they tell
        // the cost of the rest.
        let spread = |task: &Task| (task.place as u32).wrapping_mul(0x9E37_79B9);
        queue.sort_unstable_by_key(|queued| (queued.round, spread(&queued.task), queued.sweep));
        let mut costs: Vec<_> = sources.iter().map(|&it| vec![Cost::default(); it]).collect();
        for Queued { sweep, task, .. } in &queue {
            costs[*sweep][task.source].rows_left += task.points.len();
        }
        Self { queue, next: 0, threads, costs, all: Cost::default() }
    }

    /// The next task, unless it would begin a repetition that does not fit into `time_left`.
    pub(super) fn take(&mut self, time_left: Duration) -> Option<Queued> {
        let (taken, rest) = self.queue.split_at(self.next);
        let next = rest.first()?;
        let is_of_next = |queued: &&Queued| queued.round == next.round;
        if taken.last().is_some_and(|last| !is_of_next(&last)) {
            let round = rest.iter().take_while(is_of_next);
            let (sum, longest) = (round.map(|queued| self.seconds_for(queued)))
                .fold((0.0, 0.0), |(sum, longest), it| (sum + it, f64::max(longest, it)));
            // The other threads have yet to finish their tasks.
            let busy = if self.threads > 1 { longest } else { 0.0 };
            if MARGIN * (sum / self.threads as f64 + busy) >= time_left.as_secs_f64() {
                // The answer stands, for a thread that has had it does not ask again.
                self.queue.truncate(self.next);
                return None;
            }
        }
        self.next += 1;
        Some(next.clone())
    }

    pub(super) fn finished(&mut self, Queued { sweep, task, .. }: &Queued, time: Duration) {
        let source = &mut self.costs[*sweep][task.source];
        source.rows_left -= task.points.len();
        for cost in [source, &mut self.all] {
            cost.rows_done += task.points.len();
            cost.seconds += time.as_secs_f64();
        }
    }

    pub(super) fn rows_done(&self) -> usize {
        self.all.rows_done
    }

    /// The time that the unfinished tasks need, at the pace of their workloads so far. None if
    /// there are none, or if no task has been finished.
    pub(super) fn time_needed(&self) -> Option<Duration> {
        let usual = self.all.per_row()?;
        let needed = |cost: &Cost| cost.rows_left as f64 * cost.per_row().unwrap_or(usual);
        let seconds: f64 = self.costs.iter().flatten().map(needed).sum();
        let time = Duration::try_from_secs_f64(seconds / self.threads as f64).ok();
        time.filter(|_| seconds > 0.0)
    }

    fn seconds_for(&self, Queued { sweep, task, .. }: &Queued) -> f64 {
        let per_row = self.costs[*sweep][task.source].per_row().or(self.all.per_row());
        per_row.unwrap_or(0.0) * task.points.len() as f64
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Source 0 has ten repetitions of four tasks. Source 1 has one task, which takes 100 s.
    fn rounds() -> Rounds {
        let tasks = (0..40).map(|place| (place, 0, place / 4)).chain([(40, 1, 0)]);
        let queued = |(place, source, repetition)| {
            let task = Task { place, first_row: place + 1, source, repetition, points: 0..1 };
            Queued { sweep: 0, task, round: Round { is_retry: false, repetition } }
        };
        Rounds::new(tasks.map(queued).collect(), &[2], 1)
    }

    #[test]
    fn only_whole_repetitions_are_begun_and_the_rest_is_estimated_by_workload() {
        for (seconds, repetitions) in [(0, 1), (105, 1), (109, 2), (119, 4), (1000, 10)] {
            let (mut rounds, mut left) = (rounds(), Duration::from_secs(seconds));
            while let Some(queued) = rounds.take(left) {
                let time = Duration::from_secs(if queued.task.source == 0 { 1 } else { 100 });
                rounds.finished(&queued, time);
                left = left.saturating_sub(time);
            }
            assert_eq!(rounds.rows_done(), 1 + 4 * repetitions, "in {seconds} s");
            let needed = rounds.time_needed().map_or(0, |time| time.as_secs());
            assert_eq!(needed as usize, 4 * (10 - repetitions));
        }
    }
}
