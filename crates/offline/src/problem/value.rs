//! Weights and their sums: exactly, and in average jobs.
//!
//! Counting jobs is the case in which every weight is 1. Prices, temperatures and the like count in
//! average jobs, so that one tuning serves weights of any magnitude.

use crate::problem::time::Time;

/// A sum of weights, in whole units.
pub(crate) type Value = i128;

/// An average job, in the fixed-point numbers of a proof.
pub(crate) const ONE: i64 = 1 << 24;

/// The weight of an average job. It is a power of two, so that a shift divides by it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Average {
    log: u32,
    reciprocal: f64,
}

impl Average {
    /// Of so many `jobs`, each of which weighs at least 1.
    pub(crate) fn new(total: Value, jobs: usize) -> Self {
        let mean = (total / jobs.max(1) as Value).max(1);
        let log = (mean + mean / 2).ilog2();
        Self { log, reciprocal: 1.0 / (1_u128 << log) as f64 }
    }

    pub(crate) fn weight(self) -> Value {
        1 << self.log
    }

    /// `weight` in average jobs.
    pub(crate) fn jobs(self, weight: impl Time) -> f64 {
        weight.float() * self.reciprocal
    }

    /// `value` in units of 1/[`ONE`] average jobs, rounded down.
    pub(crate) fn floor(self, value: Value) -> i64 {
        match ONE.ilog2().checked_sub(self.log) {
            Some(doublings) => (value as i64) << doublings,
            None => (value >> (self.log - ONE.ilog2())) as i64,
        }
    }

    /// The same, rounded up.
    pub(crate) fn ceil(self, value: Value) -> i64 {
        -self.floor(-value)
    }
}
