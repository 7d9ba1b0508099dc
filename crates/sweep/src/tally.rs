//! Counts of finished and remaining work.

use std::collections::{BTreeMap, HashSet};
use std::time::Duration;

use crate::Shard;
use crate::journal::Ledger;
use crate::plan::{Grid, Task};
use crate::state::State;

/// How far a grid, or a shard of it, has come. A run is one row of the table.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// All runs: those done, those failed and those remaining.
    pub runs: usize,
    /// Runs that have their numbers.
    pub done: usize,
    /// Those of them whose optimum is a bracket.
    pub unproven: usize,
    /// Runs that failed. The next sweep tries them again.
    pub failed: usize,
    /// Runs that have not been made.
    pub remaining: usize,
    /// All optima. Instances that turn out to be equal share theirs, so the number may fall.
    pub solves: usize,
    /// Optima that the next sweep solves: new ones, failed ones, and brackets that get more time.
    pub solves_left: usize,
    /// The time limit of each solve.
    pub time_limit: Duration,
    /// Each reason for a failure, with the number of its rows and the first of them.
    pub failures: BTreeMap<String, (usize, usize)>,
}

impl Tally {
    pub(crate) fn new(grid: &Grid, ledger: &Ledger, shard: Shard) -> Self {
        let mut tally = Self { time_limit: grid.plan.time_limit, ..Self::default() };
        let mut problems = HashSet::new();
        let mut first_row = 1;
        for (place, task) in grid.tasks().enumerate() {
            if shard.holds(place) {
                let state = State::new(grid, ledger, &task);
                tally.count_rows(&state, &task, first_row);
                let problem = state.problem();
                if problem.is_none_or(|problem| problems.insert(problem)) {
                    for migration in grid.optima(&task) {
                        let open = |problem| ledger.optimum(problem, migration).needs_solving();
                        tally.solves += 1;
                        tally.solves_left += usize::from(problem.is_none_or(open));
                    }
                }
            }
            first_row += task.points.len();
        }
        tally
    }

    fn count_rows(&mut self, state: &State, task: &Task, first_row: usize) {
        self.runs += task.points.len();
        for (row, point) in (first_row..).zip(task.points.clone()) {
            match state.outcome(point) {
                None => self.remaining += 1,
                Some(Ok(measured)) => {
                    self.done += 1;
                    self.unproven += usize::from(measured.opt_lower < measured.opt_upper);
                }
                Some(Err(reason)) => {
                    self.failed += 1;
                    self.failures.entry(reason).or_insert((0, row)).0 += 1;
                }
            }
        }
    }

    /// How long the solves that are left take on `threads` threads if each reaches its limit.
    pub fn longest(&self, threads: usize) -> Duration {
        let rounds = self.solves_left.div_ceil(threads.max(1));
        self.time_limit.saturating_mul(rounds.try_into().unwrap_or(u32::MAX))
    }
}
