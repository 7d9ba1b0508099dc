//! Counts of finished and remaining work.

use std::collections::BTreeMap;
use std::time::Duration;

use slackline_results::Status;

use crate::grid::Grid;
use crate::journal::{Bracket, Ledger};
use crate::key::KeySet;
use crate::state::{State, survey};
use crate::stopping::Stopping;
use crate::{Shard, Widths};

/// How far a grid, or a shard of it, has come. A run is one row of the table.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Tally {
    /// All runs: those done, those failed and those remaining.
    pub runs: usize,
    /// Runs that have their numbers.
    pub done: usize,
    /// Those of them whose optimum is a bracket.
    pub unproven: usize,
    /// Those of them that lack a file in the artifact. The next sweep does that work again.
    pub without_files: usize,
    /// Runs that failed. The next sweep tries them again.
    pub failed: usize,
    /// Runs that have not been made.
    pub remaining: usize,
    /// All optima. Instances that turn out to be equal share theirs, so the number may fall.
    pub solves: usize,
    /// Optima that the next sweep solves: new ones, failed ones, and brackets that get more time.
    pub solves_left: usize,
    /// Those of them that count as done, but that `milp` settled when it still took CBC's word.
    pub unconfirmed: usize,
    /// How wide the brackets are.
    pub widths: Widths,
    /// The time limit of each solve, or about the time of its work limit.
    pub time_limit: Duration,
    /// The work limit of each solve.
    pub work_limit: Option<f64>,
    /// The time of the whole sweep, which replaces both limits.
    pub total_time: Option<Duration>,
    /// Each reason for a failure, with the number of its rows and the first of them.
    pub failures: BTreeMap<String, (usize, usize)>,
}

impl Tally {
    pub(crate) fn new(grid: &Grid, ledger: &Ledger, shard: Shard) -> Self {
        let stopping @ &Stopping { work_limit, total_time, .. } = &grid.plan.stopping;
        let time_limit = stopping.longest_solve();
        let mut total = Self { time_limit, work_limit, total_time, ..Self::default() };
        let mut problems = KeySet::default();
        let look = |state: State| (state.problem(), Self::of_task(grid, ledger, &state));
        for (problem, task) in survey(grid, ledger, shard, look) {
            if problem.is_none_or(|problem| problems.insert(problem)) {
                total.solves += task.solves;
                total.solves_left += task.solves_left;
                total.unconfirmed += task.unconfirmed;
                total.widths = total.widths.and(task.widths);
            }
            total.add_runs(task);
        }
        total
    }

    fn of_task(grid: &Grid, ledger: &Ledger, state: &State) -> Self {
        let mut tally = Self { runs: state.task.points.len(), ..Self::default() };
        for migration in grid.optima(state.task) {
            let bracket = state.problem().map(|problem| ledger.optimum(problem, migration));
            let open = |bracket: Bracket| bracket.needs_solving(grid.plan.stopping.gap);
            tally.solves += 1;
            tally.solves_left += usize::from(bracket.is_none_or(open));
            tally.unconfirmed += usize::from(bracket.is_some_and(|it| it.is_unconfirmed));
            if let Some(known) = bracket.filter(|bracket| bracket.is_known()) {
                tally.widths = tally.widths.with(known.width());
            }
        }
        for (row, point) in state.task.rows() {
            match state.outcome(point) {
                None => tally.remaining += 1,
                Some(Ok(measured)) => {
                    tally.done += 1;
                    tally.without_files += usize::from(state.lacks_files(point));
                    tally.unproven += usize::from(measured.status() == Status::Bracket);
                }
                Some(Err(failure)) => {
                    tally.failed += 1;
                    tally.failures.entry(failure.reason).or_insert((0, row)).0 += 1;
                }
            }
        }
        tally
    }

    fn add_runs(&mut self, later: Self) {
        self.runs += later.runs;
        self.done += later.done;
        self.unproven += later.unproven;
        self.without_files += later.without_files;
        self.failed += later.failed;
        self.remaining += later.remaining;
        for (reason, (rows, first)) in later.failures {
            self.failures.entry(reason).or_insert((0, first)).0 += rows;
        }
    }

    /// Whether another sweep would find nothing to do.
    pub fn is_finished(&self) -> bool {
        self.done == self.runs && self.solves_left == 0 && self.without_files == 0
    }

    /// How long the solves that are left take on `threads` threads if each reaches its limit.
    pub fn longest(&self, threads: usize) -> Duration {
        let rounds = self.solves_left.div_ceil(threads.max(1));
        self.time_limit.saturating_mul(rounds.try_into().unwrap_or(u32::MAX))
    }
}
