//! How many states a search can afford to keep.

use super::tuning::beam::{MEMORY, SPRINT};
use crate::portfolio::budget::Budget;

/// Spreads a budget over the steps of a search, by what a state has lately cost.
pub(crate) struct Beam {
    steps: usize,
    spent: u64,
    /// Sums in which earlier steps count less and less.
    recent_work: f64,
    recent_states: f64,
    /// No state has been dropped for lack of room, so the search's result is optimal.
    pub(crate) is_exact: bool,
}

impl Beam {
    pub(crate) fn new(steps: usize, budget: &Budget) -> Self {
        Self { steps, spent: budget.spent(), recent_work: 0.0, recent_states: 0.0, is_exact: true }
    }

    /// The most states to keep at `step`, when `states` were kept at the one before.
    pub(crate) fn width(&mut self, step: usize, states: usize, budget: &Budget) -> usize {
        self.recent_work = MEMORY * self.recent_work + (budget.spent() - self.spent) as f64 + 50.0;
        self.recent_states = MEMORY * self.recent_states + states as f64;
        self.spent = budget.spent();
        let is_ahead =
            budget.progress() > SPRINT.1 + (0.9 - SPRINT.1) * step as f64 / self.steps as f64;
        let steps_left = self.steps - step;
        let shares = if self.is_exact && !is_ahead { steps_left.min(SPRINT.0) } else { steps_left };
        let work = 0.9 * budget.work_left() / (shares + 1) as f64;
        (work * self.recent_states / self.recent_work).max(1.0) as usize
    }
}
