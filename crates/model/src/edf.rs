use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::{Instance, Piece, Schedule};

impl Schedule {
    /// Runs the `(job, machine)` pairs, earliest deadline first on each machine.
    ///
    /// This completes them all if any schedule with that assignment does. Otherwise it starts the
    /// jobs that it cannot finish and drops them at their deadlines, which the checker refuses.
    pub fn earliest_deadline_first(
        instance: &Instance,
        assignment: impl IntoIterator<Item = (usize, usize)>,
    ) -> Schedule {
        let jobs = instance.jobs();
        let mut assigned: Vec<_> =
            assignment.into_iter().filter(|&(job, _)| jobs[job].processing > 0).collect();
        assigned.sort_unstable_by_key(|&(job, machine)| (machine, jobs[job].release, job));

        let mut pieces: Vec<Piece> = Vec::with_capacity(assigned.len());
        let mut pending = BinaryHeap::new();
        for on_machine in assigned.chunk_by(|a, b| a.1 == b.1) {
            for (position, &(released, machine)) in on_machine.iter().enumerate() {
                let mut now = jobs[released].release;
                let pause = on_machine.get(position + 1).map(|&(next, _)| jobs[next].release);
                pending.push(Reverse((
                    jobs[released].deadline,
                    position,
                    jobs[released].processing,
                )));
                while pause != Some(now)
                    && let Some(Reverse((deadline, earliest, left))) = pending.pop()
                {
                    let job = on_machine[earliest].0;
                    let end = (now + left).min(deadline).min(pause.unwrap_or(deadline));
                    match pieces.last_mut() {
                        Some(last) if (last.job, last.end) == (job, now) => last.end = end,
                        _ if now < end => pieces.push(Piece { job, machine, start: now, end }),
                        _ => {}
                    }
                    if end < deadline && end - now < left {
                        pending.push(Reverse((deadline, earliest, left - (end - now))));
                    }
                    now = end;
                }
            }
        }
        Schedule::new(instance.ticks_per_unit(), pieces)
    }
}
