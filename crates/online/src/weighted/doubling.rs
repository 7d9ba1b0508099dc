//! `doubling`: utilisation on one machine, without commitment, within a factor of 4.
//!
//! The idea is that of Baruah et al., and of Koren and Shasha's D-over.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use slackline_model::{Commitment, InputError, Objective, Ticks};

use crate::{Algorithm, JobId, Machines, OnlineAlgorithm, Promise, Setting};

/// Orders jobs from the largest down.
type Rank = (Reverse<Ticks>, JobId);

/// Holds each waiting job twice.
#[derive(Default)]
pub(crate) struct Doubling {
    by_size: BTreeSet<Rank>,
    /// After the moment at which the job becomes urgent.
    by_urgency: BTreeSet<(Ticks, Rank)>,
}

impl OnlineAlgorithm for Doubling {
    fn promise(&self) -> Promise {
        Promise::new(Commitment::None).with_exact_own_bound(4.into()).for_objective(Objective::Size)
    }

    fn on_release(&mut self, job: JobId, machines: &mut Machines) {
        self.wait(job, machines);
    }

    fn decide(&mut self, machines: &mut Machines) -> Option<Ticks> {
        let running = match machines.running(0) {
            Some(running) => running,
            None => self.start(self.by_size.first()?.1, machines),
        };
        if let Some(urgent) = self.largest_urgent(machines)
            && machines.job(urgent).processing > 2 * machines.job(running).processing
        {
            machines.withdraw(running);
            self.wait(running, machines);
            self.start(urgent, machines);
        }
        while let Some(urgent) = self.largest_urgent(machines) {
            self.stop_waiting(urgent, machines);
        }
        self.by_urgency.first().map(|&(moment, _)| moment)
    }
}

impl Doubling {
    pub(crate) fn algorithm() -> Algorithm {
        Algorithm::fallible("doubling", Self::new)
            .only_for(|setting| setting.objective == Objective::Size && setting.machines == 1)
    }

    fn new(setting: &Setting) -> Result<Self, InputError> {
        match setting.machines {
            1 => Ok(Self::default()),
            m => Err(InputError::new(format!(
                "`doubling` is for one machine, not {m}; use m = 1, or the algorithm `greedy` or `toll`"
            ))),
        }
    }

    fn largest_urgent(&self, machines: &Machines) -> Option<JobId> {
        let &(moment, (_, job)) = self.by_urgency.first()?;
        (moment <= machines.now()).then_some(job)
    }

    fn start(&mut self, job: JobId, machines: &mut Machines) -> JobId {
        self.stop_waiting(job, machines);
        machines.assign(job, 0, 0);
        job
    }

    fn wait(&mut self, job: JobId, machines: &Machines) {
        let (moment, rank) = place(job, machines);
        self.by_size.insert(rank);
        self.by_urgency.insert((moment, rank));
    }

    fn stop_waiting(&mut self, job: JobId, machines: &Machines) {
        let (moment, rank) = place(job, machines);
        self.by_size.remove(&rank);
        self.by_urgency.remove(&(moment, rank));
    }
}

/// Stays the same while the job waits.
fn place(id: JobId, machines: &Machines) -> (Ticks, Rank) {
    let job = machines.job(id);
    (job.deadline - machines.remaining(id), (Reverse(job.processing), id))
}
