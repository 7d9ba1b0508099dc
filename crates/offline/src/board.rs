//! What is known about one part. The methods share it, also across threads.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::plan::Plan;

/// The upper end that needs no method: no schedule completes more jobs than fit their windows.
pub(crate) const JOB_COUNT: &str = "job count";

/// A bracket that only ever narrows.
pub(crate) struct Board {
    lower: AtomicUsize,
    upper: AtomicUsize,
    notes: Mutex<Notes>,
}

/// What stands behind the bracket, and what a method leaves for later turns.
pub(crate) struct Notes {
    pub(crate) plan: Plan,
    pub(crate) lower_method: &'static str,
    pub(crate) upper_method: &'static str,
    /// Why a MILP worker failed.
    pub(crate) failure: Option<String>,
}

impl Board {
    pub(crate) fn new(jobs: usize, plan: Plan, lower_method: &'static str) -> Self {
        Self {
            lower: plan.completed().into(),
            upper: jobs.into(),
            notes: Mutex::new(Notes { plan, lower_method, upper_method: JOB_COUNT, failure: None }),
        }
    }

    pub(crate) fn lower(&self) -> usize {
        self.lower.load(Relaxed)
    }

    pub(crate) fn upper(&self) -> usize {
        self.upper.load(Relaxed)
    }

    pub(crate) fn is_closed(&self) -> bool {
        self.lower() >= self.upper()
    }

    /// Keeps `plan` if it is the best so far.
    pub(crate) fn offer(&self, plan: Plan, method: &'static str) {
        let completed = plan.completed();
        let mut notes = self.notes();
        if self.lower.fetch_max(completed, Relaxed) < completed {
            (notes.plan, notes.lower_method) = (plan, method);
        }
    }

    /// Keeps the proven bound `upper` if it is the best so far.
    pub(crate) fn bound(&self, upper: usize, method: &'static str) {
        let mut notes = self.notes();
        if self.upper.fetch_min(upper, Relaxed) > upper {
            notes.upper_method = method;
        }
    }

    pub(crate) fn notes(&self) -> MutexGuard<'_, Notes> {
        self.notes.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn into_notes(self) -> Notes {
        self.notes.into_inner().unwrap_or_else(PoisonError::into_inner)
    }
}
