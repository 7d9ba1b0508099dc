//! What the two annealings share: which moves to accept, and when to report.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::tuning::metropolis::*;
use crate::portfolio::budget::Budget;
use crate::portfolio::method::Turn;
use crate::problem::time::Time;
use crate::problem::value::Value;

pub(crate) struct Metropolis {
    rng: Xoshiro256PlusPlus,
    /// What each job adds to the objective, in average jobs. It is positive.
    pub(crate) gains: Vec<f64>,
}

impl Metropolis {
    /// From each job's weight in average jobs, and its cost relative to that.
    pub(crate) fn new(jobs: impl Iterator<Item = (f64, f64)>, seed: u64) -> Self {
        let gain = |(worth, cost): (f64, f64)| worth * (1.0 - COST_PENALTY * cost.min(MOST_COST));
        let gains = jobs.map(gain).collect();
        Self { rng: Xoshiro256PlusPlus::seed_from_u64(seed), gains }
    }

    pub(crate) fn below(&mut self, count: usize) -> usize {
        self.rng.random_range(0..count as u32) as usize
    }

    /// A factor by which to shake up a ranking.
    pub(crate) fn noise(&mut self) -> f64 {
        self.rng.random_range(NOISE..1.0)
    }

    /// How much the next move may lose, as a share of its job's weight.
    pub(crate) fn tolerance(&mut self, progress: f64) -> f64 {
        let [first, last] = TEMPERATURES;
        -(first + (last - first) * progress) * f64::from(libm::logf(1.0 - self.rng.random::<f32>()))
    }
}

/// Keeps a search that improves with every move from spending its time on copying schedules.
pub(crate) struct Record {
    /// The work of making a solution.
    price: u64,
    next: u64,
    /// The lower and the upper bound, as last seen. Other threads may have moved them since.
    seen: [Value; 2],
}

impl Record {
    pub(crate) fn new(price: usize) -> Self {
        Self { price: price as u64, next: 0, seen: [0; 2] }
    }

    /// Whether a schedule with this `value` should be reported now.
    pub(crate) fn is_due<T: Time>(
        &mut self,
        value: Value,
        turn: &Turn<T>,
        budget: &Budget,
    ) -> bool {
        let may_report = |[lower, upper]: [Value; 2]| {
            value > lower && (value >= upper || !budget.is_left() || budget.spent() >= self.next)
        };
        if may_report(self.seen) {
            self.seen = [turn.bounds.lower(), turn.bounds.upper()];
        }
        let is_due = may_report(self.seen);
        if is_due {
            self.next = budget.spent() + REPORTING * self.price;
        }
        is_due
    }
}
