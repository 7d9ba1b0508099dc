//! The admission step that the blocking and the region algorithms share.

use slackline_model::{Rational, Ticks};

use crate::tournament::Tournament;
use crate::waiting::Waiting;
use crate::{JobId, Machines};

/// The threshold of a machine that admits any job.
pub(crate) const UNBOUNDED: Ticks = Ticks::MAX;

/// The available jobs, and for each machine the threshold u below which it admits one.
pub(crate) struct Available {
    waiting: Waiting,
    thresholds: Tournament,
}

impl Available {
    pub(crate) fn new(delta: &Rational, machines: usize) -> Self {
        Self { waiting: Waiting::new(delta), thresholds: Tournament::new(machines, UNBOUNDED) }
    }

    pub(crate) fn insert(&mut self, id: JobId, machines: &Machines) {
        self.waiting.insert(id, machines);
    }

    pub(crate) fn set_threshold(&mut self, machine: usize, threshold: Ticks) {
        self.thresholds.set(machine, threshold);
    }

    /// Admits j*, the shortest available job, to the first machine that takes it, where jobs run
    /// in order of shortest processing time. Returns the job and the machine.
    pub(crate) fn admit_shortest(&mut self, machines: &mut Machines) -> Option<(JobId, usize)> {
        let (job, processing) = self.waiting.shortest(machines.now())?;
        let machine = self.thresholds.first_above(processing)?;
        self.waiting.remove_shortest();
        machines.assign(job, machine, processing);
        Some((job, machine))
    }
}
