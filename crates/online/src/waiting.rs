//! The jobs that an algorithm may still admit, shortest first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use slackline_model::{Job, Rational, Ticks};

use crate::{JobId, Machines};

/// The last τ with d − τ ≥ `stretch` · p.
pub(crate) fn last_available(job: &Job, stretch: &Rational) -> Ticks {
    job.deadline - stretch.times_ceil(job.processing)
}

/// The jobs that are released, not admitted, and have d − τ ≥ (1 + δ)p.
pub(crate) struct Waiting {
    stretch: Rational,
    /// Size, job and its last available moment. Expired jobs leave when they come to the top.
    shortest_first: BinaryHeap<Reverse<(Ticks, JobId, Ticks)>>,
    /// Long jobs may never come to the top, so at this length all expired ones are swept out.
    sweep_at: usize,
}

impl Waiting {
    pub(crate) fn new(delta: &Rational) -> Self {
        Self { stretch: delta + 1, shortest_first: BinaryHeap::new(), sweep_at: 0 }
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

    /// The shortest job that is available at `now`, with its size.
    pub(crate) fn shortest(&mut self, now: Ticks) -> Option<(JobId, Ticks)> {
        loop {
            let &Reverse((processing, job, last_moment)) = self.shortest_first.peek()?;
            if last_moment >= now {
                return Some((job, processing));
            }
            self.shortest_first.pop();
        }
    }

    /// Removes the job that [`shortest`](Self::shortest) has just given.
    pub(crate) fn remove_shortest(&mut self) {
        self.shortest_first.pop();
    }
}
