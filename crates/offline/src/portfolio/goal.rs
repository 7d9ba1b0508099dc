//! When the bracket of the whole instance is narrow enough.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use crate::problem::contenders::Units;
use crate::problem::value::Value;

pub(crate) struct Goal {
    /// The sums of the bounds of all parts.
    sums: Mutex<[Value; 2]>,
    pub(super) units: Units,
    /// The ends that the caller knows from elsewhere.
    known: [Value; 2],
    gap: f64,
    reached: AtomicBool,
}

impl Goal {
    pub(crate) fn new(sums: [Value; 2], units: Units, known: [Value; 2], gap: f64) -> Self {
        let goal = Self { sums: Mutex::new(sums), units, known, gap, reached: false.into() };
        goal.narrow([0, 0]);
        goal
    }

    pub(crate) fn narrow(&self, [raised, lowered]: [Value; 2]) {
        let mut sums = self.sums.lock().unwrap_or_else(PoisonError::into_inner);
        *sums = [sums[0] + raised, sums[1] - lowered];
        let [lower, upper] = sums.map(|sum| self.units.of(sum));
        let (lower, upper) = (lower.max(self.known[0]), upper.min(self.known[1]));
        if lower >= upper || (upper - lower) as f64 / upper as f64 <= self.gap {
            self.reached.store(true, Relaxed);
        }
    }

    /// Set for all turns to stop.
    pub(crate) fn reached(&self) -> &AtomicBool {
        &self.reached
    }
}
