//! What the portfolio asks of a method, and what it gives it.

use std::cell::Cell;
use std::sync::Arc;

use super::bounds::Bounds;
use super::budget::Budget;
use super::goal::Goal;
use super::prices::Prices;
use super::tuning::NEAR_MISS;
use crate::certificate::proof::Proof;
use crate::problem::part::Part;
use crate::problem::solution::Solution;
use crate::problem::time::Time;
use crate::problem::value::Value;

/// A way to find schedules, to prove bounds, or both.
pub(crate) trait Method<T: Time>: Sync {
    /// What the answer calls it.
    fn name(&self) -> &'static str;

    /// Its share of the time on `part`, against those of the others. With 0 it does not apply.
    fn share(&self, part: &Part<T>) -> u64;

    /// The work for each job below which a turn would achieve nothing. With 0, it also has a turn in
    /// the first round.
    fn least_work(&self, _part: &Part<T>) -> u64 {
        0
    }

    /// The work for each job that its first turn gets whatever its share, if so much is left. It is
    /// for a method that the others wait for.
    fn first_work(&self) -> u64 {
        0
    }

    /// Whether two turns at the same time would do different work.
    fn is_random(&self) -> bool {
        false
    }

    /// Whether one turn on `part` can use all [threads](Budget::threads).
    fn is_parallel(&self, _part: &Part<T>) -> bool {
        false
    }

    /// Whether its first turn on `part` is likely to close the bracket. It may then use the time of
    /// the other methods, which matters when there are too many jobs for all to have a turn.
    fn is_decisive(&self, _part: &Part<T>) -> bool {
        false
    }

    /// Set if it cannot go on where it stopped. It then gets one turn on each part before the other
    /// methods begin, and this share of the limit for all of them.
    fn single_turn(&self) -> Option<f64> {
        None
    }

    /// Does what it can within `budget`. The next turn will have a larger one.
    fn run(&self, turn: &Turn<T>, budget: &mut Budget) -> Outlook;
}

/// What a method expects of its next turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outlook {
    Good,
    /// Little: it gets a smaller share.
    Poor,
    /// Nothing: it gets no more turns.
    Spent,
}

/// What a method works on, and where it reports.
pub(crate) struct Turn<'a, T> {
    pub(crate) part: &'a Part<'a, T>,
    pub(crate) bounds: &'a Bounds<T>,
    pub(crate) goal: &'a Goal,
    pub(crate) name: &'static str,
    /// Counted from 0.
    pub(crate) round: u32,
    pub(crate) seed: u64,
    /// Whether a certificate is wanted.
    pub(crate) records: bool,
    /// By how much it has raised the lower end, and lowered the upper one.
    pub(crate) gains: Cell<[Value; 2]>,
}

impl<T: Time> Turn<'_, T> {
    /// Reports a feasible solution.
    pub(crate) fn offer(&self, solution: Solution) {
        self.gain([self.bounds.offer(self.part, solution, self.name), 0]);
    }

    /// Reports that no schedule has a value above `upper`, which exact arithmetic has shown.
    /// `proof` is called only if the certificate needs it.
    pub(crate) fn bound(&self, upper: Value, proof: impl FnOnce() -> Option<Proof>) {
        let is_needed = self.records && upper < self.bounds.notes().certified;
        let proof = is_needed.then(proof).flatten();
        self.gain([0, self.bounds.bound(upper, proof, self.name)]);
    }

    fn gain(&self, gains: [Value; 2]) {
        if gains != [0, 0] {
            self.goal.narrow(gains);
            self.gains.update(|[lower, upper]| [lower + gains[0], upper + gains[1]]);
        }
    }

    /// The outlook of a method that has made all it can of `prices`. Those of the first round are
    /// rough, and another thread may be finding better ones.
    pub(crate) fn outlook_with(&self, prices: &Arc<Prices<T>>) -> Outlook {
        let notes = self.bounds.notes();
        let are_latest = notes.prices.as_ref().is_some_and(|best| Arc::ptr_eq(best, prices));
        if self.round > 0 && are_latest && !notes.is_pricing {
            Outlook::Spent
        } else {
            Outlook::Good
        }
    }

    /// A search that finds this value may well find the best schedule when it has longer.
    pub(crate) fn near_miss(&self) -> Value {
        let lower = self.bounds.lower();
        (lower - NEAR_MISS.0 * self.part.average.weight() - lower / NEAR_MISS.1).max(0)
    }

    /// The outlook of a search that has found `value`.
    pub(crate) fn outlook_after(&self, value: Value) -> Outlook {
        if value >= self.near_miss() || self.round < 2 { Outlook::Good } else { Outlook::Poor }
    }
}
