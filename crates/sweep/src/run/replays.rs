//! Which runs of a user's algorithm are made twice, to see whether it is deterministic.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

use crate::key::Key;

/// An algorithm's first runs in a sweep are all replayed, and after them one in so many.
const FIRST_RUNS: usize = 8;
const ONE_IN: u128 = 16;

/// For each algorithm, how many more runs are replayed for certain.
#[derive(Default)]
pub(super) struct Replays(Mutex<HashMap<String, usize>>);

impl Replays {
    pub(super) fn is_due(&self, algorithm: &str, run: Key) -> bool {
        let mut all = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let left = all.entry(algorithm.into()).or_insert(FIRST_RUNS);
        let is_certain = *left > 0;
        *left = left.saturating_sub(1);
        is_certain || run.number().is_multiple_of(ONE_IN)
    }

    /// From now on, every run of `algorithm` is replayed.
    pub(super) fn distrust(&self, algorithm: &str) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).insert(algorithm.into(), usize::MAX);
    }
}
