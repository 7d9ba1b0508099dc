//! The region algorithm without commitment (arXiv:1912.10769v2, section 5).

use slackline_model::{Commitment, Rational, Ticks};

use crate::available::{Available, UNBOUNDED};
use crate::sharp_bound::Owned;
use crate::{Algorithm, JobId, Machines, OnlineAlgorithm, Promise, Setting, audit};

/// Preempts only for a job that is ε/4 times shorter, and finishes all it admits, if need be late.
pub(crate) struct Region {
    epsilon: Rational,
    threshold_factor: Rational,
    c: f64,
    available: Available,
}

impl Region {
    pub(crate) fn algorithm() -> Algorithm {
        Algorithm::new("region", Self::new).with_audit(audit::OF_REGIONS)
    }

    fn new(setting: &Setting) -> Self {
        let epsilon = setting.capped_epsilon();
        let (delta, threshold_factor) = (&epsilon / 2, &epsilon / 4);
        // At least half of the admitted jobs finish on time.
        let c = 2.0 * Owned::region(&1.into(), &threshold_factor).charge(&setting.epsilon, &delta);
        Self { available: Available::new(&delta, setting.machines), epsilon, threshold_factor, c }
    }

    fn announce(&mut self, machine: usize, machines: &Machines) {
        let threshold = |job| self.threshold_factor.times_ceil(machines.job(job).processing);
        self.available
            .set_threshold(machine, machines.running(machine).map_or(UNBOUNDED, threshold));
    }
}

impl OnlineAlgorithm for Region {
    fn promise(&self) -> Promise {
        Promise::new(Commitment::None)
            .with_published_bound(self.epsilon.recip() * 16 + 8)
            .with_own_bound(self.c)
            .with_delta_effective(&self.epsilon / 2)
            .with_constant("a", 1.into())
            .with_constant("b", self.threshold_factor.clone())
    }

    fn on_release(&mut self, job: JobId, machines: &mut Machines) {
        self.available.insert(job, machines);
    }

    fn on_completion(&mut self, _: JobId, machine: usize, machines: &mut Machines) {
        self.announce(machine, machines);
    }

    fn decide(&mut self, machines: &mut Machines) -> Option<Ticks> {
        while let Some((_, machine)) = self.available.admit_shortest(machines) {
            self.announce(machine, machines);
        }
        None
    }
}
