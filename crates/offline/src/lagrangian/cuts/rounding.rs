//! Mixed-integer rounding (Marchand and Wolsey 2001) of the work that must be done in an interval.

use std::ops::Range;

use num_bigint::BigInt;
use slackline_model::Ticks;

use crate::certificate::proof::Proof;
use crate::lagrangian::capacity::costs::Costs;
use crate::problem::part::Part;
use crate::problem::time::Time;

/// The work that `jobs` cannot do outside `interval` must fit into it: a knapsack, and how to round it.
pub(super) struct Rounding<T> {
    pub(super) interval: Range<T>,
    /// Each has such work.
    pub(super) jobs: Vec<u32>,
    /// The first so many count by the room that they free when they are left out. All of them but a
    /// few fit together, so their sum is a time.
    pub(super) complemented: usize,
    pub(super) divisor: T,
}

/// No schedule completes jobs whose `coefficients` add up to more than the `limit`.
pub(super) struct Inequality {
    pub(super) coefficients: Vec<Ticks>,
    pub(super) limit: Ticks,
    /// The coefficient of a job whose work is the divisor.
    pub(super) step: Ticks,
}

impl<T: Time> Rounding<T> {
    /// `docs/certificates.md` proves that it holds.
    pub(super) fn inequality(&self, part: &Part<T>) -> Inequality {
        let work = |&job: &u32| part.jobs[job as usize].work_within(&self.interval).into();
        let (complemented, others) = self.jobs.split_at(self.complemented);
        let (time, divisor): (Ticks, Ticks) =
            ((self.interval.end - self.interval.start).into(), self.divisor.into());
        let room = time * part.machines as Ticks - complemented.iter().map(work).sum::<Ticks>();
        let remainder = room.rem_euclid(divisor);
        let step = divisor - remainder;
        let round = |ticks: Ticks| {
            ticks.div_euclid(divisor) * step + (ticks.rem_euclid(divisor) - remainder).max(0)
        };
        let mut coefficients: Vec<_> = complemented.iter().map(|job| -round(-work(job))).collect();
        let limit = round(room) + coefficients.iter().sum::<Ticks>();
        coefficients.extend(others.iter().map(|job| round(work(job))));
        Inequality { coefficients, limit, step }
    }

    /// Adds it to `costs`, at a `multiplier` for each step. What a job pays is rounded down, and the limit up.
    pub(super) fn settle(&self, part: &Part<T>, multiplier: i64, costs: &mut Costs) {
        let Inequality { coefficients, limit, step } = self.inequality(part);
        let price = |ticks: Ticks| match ticks.checked_mul(multiplier.into()) {
            Some(product) => product / step,
            None => (BigInt::from(ticks) * multiplier / step).try_into().unwrap_or(i128::MAX),
        };
        for (&job, coefficient) in self.jobs.iter().zip(coefficients) {
            let cost = &mut costs.of_jobs[job as usize];
            *cost = cost.saturating_add(price(coefficient).try_into().unwrap_or(i64::MAX));
        }
        costs.total = costs.total.saturating_add(price(limit)).saturating_add(1);
    }

    /// Adds the same to `proof`.
    pub(super) fn record(&self, multiplier: i64, proof: &mut Proof) {
        proof.round(multiplier, &self.interval, self.divisor, &self.jobs, self.complemented);
    }
}
