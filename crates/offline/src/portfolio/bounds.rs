//! What is known about one part. The methods share it, also across threads.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::certificate::proof::Proof;
use crate::portfolio::prices::Prices;
use crate::problem::part::Part;
use crate::problem::solution::{Assignment, Solution};
use crate::problem::time::Time;
use crate::problem::value::Value;

/// The upper end that needs no method: no schedule completes more jobs than fit their windows.
pub(crate) const JOB_COUNT: &str = "job count";

/// A lower and an upper bound that only ever get closer.
pub(crate) struct Bounds<T> {
    closed: AtomicBool,
    notes: Mutex<Notes<T>>,
}

/// The bounds, what stands behind them, and what a method leaves for later turns.
pub(crate) struct Notes<T> {
    pub(crate) lower: Value,
    pub(crate) upper: Value,
    pub(crate) solution: Solution,
    pub(crate) lower_method: &'static str,
    pub(crate) upper_method: &'static str,
    /// The best bound that has a proof or, as the job count, needs none.
    pub(crate) certified: Value,
    pub(crate) proof: Option<Arc<Proof>>,
    /// The prices of time that gave the best bound.
    pub(crate) prices: Option<Arc<Prices<T>>>,
    /// Whether a search for prices is under way, and what the last one took.
    pub(crate) is_pricing: bool,
    pub(crate) pricing_work: f64,
    /// The optimum according to CBC, which proves nothing, or why its worker failed.
    pub(crate) milp: Option<Box<Result<Value, String>>>,
}

impl<T: Time> Bounds<T> {
    pub(crate) fn new(part: &Part<T>, solution: Solution, lower_method: &'static str) -> Self {
        let (lower, upper) = (solution.value(part.jobs), part.total_weight());
        let notes = Notes {
            lower,
            upper,
            solution,
            lower_method,
            upper_method: JOB_COUNT,
            certified: upper,
            proof: None,
            prices: None,
            is_pricing: false,
            pricing_work: 0.0,
            milp: None,
        };
        Self { closed: (lower >= upper).into(), notes: Mutex::new(notes) }
    }

    pub(crate) fn lower(&self) -> Value {
        self.notes().lower
    }

    pub(crate) fn upper(&self) -> Value {
        self.notes().upper
    }

    /// Whether `bound` is above the best by no more than so many times the gap between the bounds.
    pub(crate) fn is_near_upper(&self, bound: Value, gaps: f64) -> bool {
        let Notes { lower, upper, .. } = *self.notes();
        (bound - upper) as f64 <= gaps * (upper - lower) as f64
    }

    pub(crate) fn is_closed(&self) -> bool {
        self.closed.load(Relaxed)
    }

    /// Set when the bounds meet, for all turns on this part to stop.
    pub(crate) fn closed(&self) -> &AtomicBool {
        &self.closed
    }

    /// Keeps `solution` if it is the best so far, and returns by how much.
    pub(crate) fn offer(&self, part: &Part<T>, solution: Solution, method: &'static str) -> Value {
        let value = solution.value(part.jobs);
        let mut notes = self.notes();
        let gain = (value - notes.lower).max(0);
        if gain > 0 {
            (notes.lower, notes.solution, notes.lower_method) = (value, solution, method);
            self.closed.store(notes.lower >= notes.upper, Relaxed);
        }
        gain
    }

    /// Keeps the bound `upper` if it is the best so far, and returns by how much.
    pub(crate) fn bound(&self, upper: Value, proof: Option<Proof>, method: &'static str) -> Value {
        let mut notes = self.notes();
        if let Some(proof) = proof.filter(|_| upper < notes.certified) {
            (notes.certified, notes.proof) = (upper, Some(Arc::new(proof)));
        }
        let gain = (notes.upper - upper).max(0);
        if gain > 0 {
            (notes.upper, notes.upper_method) = (upper, method);
            self.closed.store(notes.lower >= notes.upper, Relaxed);
        }
        gain
    }

    /// The best solution, unless it migrates.
    pub(crate) fn assignment(&self) -> Option<Assignment> {
        match &self.notes().solution {
            Solution::Assigned(assignment) => Some(assignment.clone()),
            Solution::Migrating { .. } => None,
        }
    }

    pub(crate) fn prices(&self) -> Option<Arc<Prices<T>>> {
        self.notes().prices.clone()
    }

    /// About how much memory it takes.
    pub(crate) fn bytes(&self) -> usize {
        let Notes { solution, prices, proof, .. } = &*self.notes();
        let prices = prices.as_ref().map_or(0, |prices| prices.bytes());
        let proof = proof.as_ref().map_or(0, |proof| proof.as_bytes().len());
        size_of::<Self>() + solution.bytes() + prices + proof
    }

    pub(crate) fn notes(&self) -> MutexGuard<'_, Notes<T>> {
        self.notes.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
