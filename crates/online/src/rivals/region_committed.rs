//! The region algorithm with commitment (Chen et al., doi:10.1007/s10107-020-01469-2).
//!
//! That paper treats one machine, and the constants here were not compared with its text. The
//! checker tests the commitment on every run, and only Slackline's own bound is claimed.

use slackline_model::{Commitment, Rational, Ticks};

use crate::available::{Available, UNBOUNDED};
use crate::sharp_bound::Owned;
use crate::tournament::Alarms;
use crate::{Algorithm, JobId, Machines, OnlineAlgorithm, Promise, Setting, audit};

/// What is left of a job's region.
struct Reserved {
    threshold: Ticks,
    /// For the innermost region, counted from the machine's `since`.
    length: Ticks,
}

#[derive(Default)]
struct Regions {
    /// Later parts first. A new region goes on top, which moves all the others back.
    stack: Vec<Reserved>,
    since: Ticks,
}

/// Reserves a region of length a·p for each job, in which it admits only sizes below b·p.
pub(crate) struct RegionCommitted {
    commitment: Commitment,
    delta: Rational,
    a: Rational,
    b: Rational,
    /// Whether (∗∗) has lowered b, which it does without a δ and above ε = 0.877.
    b_is_lowered: bool,
    c: f64,
    available: Available,
    regions: Vec<Regions>,
    region_ends: Alarms,
}

impl RegionCommitted {
    pub(crate) fn algorithm() -> Algorithm {
        Algorithm::new("region-committed", Self::new).with_audit(audit::OF_REGIONS)
    }

    fn new(setting: &Setting) -> Self {
        let epsilon = setting.capped_epsilon();
        let (delta, a, b) = match &setting.delta {
            None => (&epsilon / 2, epsilon.recip() * 4, &epsilon / 8),
            Some(delta) => {
                let capped = delta.clone().min(1.into());
                (delta.clone(), capped.recip() * 8, capped / 4)
            }
        };
        let largest = largest_b(&a, &delta.clone().min(1.into()));
        let (b_is_lowered, b) = (largest < b, b.min(largest));
        Self {
            b_is_lowered,
            commitment: setting.commitment(),
            available: Available::new(&delta, setting.machines),
            regions: (0..setting.machines).map(|_| Regions::default()).collect(),
            region_ends: Alarms::new(setting.machines),
            c: Owned::region(&a, &b).charge(&setting.epsilon, &delta),
            delta,
            a,
            b,
        }
    }

    fn enter_innermost(&mut self, machine: usize, now: Ticks) {
        self.regions[machine].since = now;
        let innermost = self.regions[machine].stack.last();
        self.available
            .set_threshold(machine, innermost.map_or(UNBOUNDED, |region| region.threshold));
        self.region_ends.set(machine, innermost.map(|region| now.saturating_add(region.length)));
    }
}

/// The largest b with (1 + s)/a + b/(1 − b) ≤ s. That is (∗∗) of `docs/sharper-bound.md`, by which
/// every admitted job is on time.
fn largest_b(a: &Rational, s: &Rational) -> Rational {
    let left_for_nested_jobs = s - (s + 1) / a;
    &left_for_nested_jobs / (&left_for_nested_jobs + 1)
}

impl OnlineAlgorithm for RegionCommitted {
    fn promise(&self) -> Promise {
        let mut promise = Promise::new(self.commitment.clone())
            .with_own_bound(self.c)
            .with_delta_effective(self.delta.clone())
            .with_constant("a", self.a.clone())
            .with_constant("b", self.b.clone());
        promise.revision = self.b_is_lowered.into();
        promise
    }

    fn denominator(&self) -> Ticks {
        self.a.denom()
    }

    fn on_release(&mut self, job: JobId, machines: &mut Machines) {
        self.available.insert(job, machines);
    }

    fn decide(&mut self, machines: &mut Machines) -> Option<Ticks> {
        let now = machines.now();
        while let Some(machine) = self.region_ends.due(now) {
            self.regions[machine].stack.pop();
            self.enter_innermost(machine, now);
        }
        while let Some((job, machine)) = self.available.admit_shortest(machines) {
            let processing = machines.job(job).processing;
            let Regions { stack, since } = &mut self.regions[machine];
            if let Some(interrupted) = stack.last_mut() {
                interrupted.length -= now - *since;
            }
            let (threshold, length) =
                (self.b.times_ceil(processing), self.a.times_floor(processing));
            stack.push(Reserved { threshold, length });
            self.enter_innermost(machine, now);
        }
        self.region_ends.earliest()
    }
}
