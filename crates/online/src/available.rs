//! The admission step that the blocking and the region algorithms share.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use slackline_model::{Job, Rational, Ticks};

use crate::tournament::Tournament;
use crate::{JobId, Machines};

/// The threshold of a machine that admits any job.
pub(crate) const UNBOUNDED: Ticks = Ticks::MAX;

/// The last τ with d − τ ≥ `stretch` · p.
pub(crate) fn last_available(job: &Job, stretch: &Rational) -> Ticks {
    job.deadline - stretch.times_ceil(job.processing)
}

/// The jobs that are released, not admitted, and have d − τ ≥ (1 + δ)p; and for each machine the
/// threshold u below which it admits one.
pub(crate) struct Available {
    stretch: Rational,
    /// Size, job and its last available moment. Expired jobs leave when they come to the top.
    shortest_first: BinaryHeap<Reverse<(Ticks, JobId, Ticks)>>,
    /// Long jobs may never come to the top, so at this length all expired ones are swept out.
    sweep_at: usize,
    thresholds: Tournament,
}

impl Available {
    pub(crate) fn new(delta: &Rational, machines: usize) -> Self {
        Self {
            stretch: delta + 1,
            shortest_first: BinaryHeap::new(),
            sweep_at: 0,
            thresholds: Tournament::new(machines, UNBOUNDED),
        }
    }

    pub(crate) fn insert(&mut self, id: JobId, machines: &Machines) {
        if self.shortest_first.len() >= self.sweep_at {
            self.shortest_first.retain(|&Reverse((.., last_moment))| last_moment >= machines.now());
            self.sweep_at = 2 * self.shortest_first.len() + 64;
        }
        let job = machines.job(id);
        self.shortest_first.push(Reverse((
            job.processing,
            id,
            last_available(&job, &self.stretch),
        )));
    }

    pub(crate) fn set_threshold(&mut self, machine: usize, threshold: Ticks) {
        self.thresholds.set(machine, threshold);
    }

    /// Admits j*, the shortest available job, to the first machine that takes it, where jobs run
    /// in order of shortest processing time. Returns the job and the machine.
    pub(crate) fn admit_shortest(&mut self, machines: &mut Machines) -> Option<(JobId, usize)> {
        loop {
            let &Reverse((processing, job, last_moment)) = self.shortest_first.peek()?;
            if last_moment < machines.now() {
                self.shortest_first.pop();
                continue;
            }
            let machine = self.thresholds.first_above(processing)?;
            self.shortest_first.pop();
            machines.assign(job, machine, processing);
            return Some((job, machine));
        }
    }
}
