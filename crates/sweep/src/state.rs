//! Where a task stands: its rows so far, and the work that is left.

use slackline_model::Violation;
use slackline_results::{Failure, FailureKind, Measured};

use crate::journal::{Bracket, Generated, Ledger};
use crate::key::Key;
use crate::plan::{Grid, Task, migrates};
use crate::{Shard, batches};

/// A task as the journal knows it.
pub(crate) struct State<'a> {
    grid: &'a Grid,
    ledger: &'a Ledger,
    pub(crate) task: &'a Task,
    key: Key,
    pub(crate) instance: Option<&'a Generated>,
}

/// What is left of a task. Failed work is left, too.
pub(crate) struct Work {
    /// One point for each run.
    pub(crate) runs: Vec<usize>,
    /// For each optimum, whether it is the migratory one.
    pub(crate) optima: Vec<bool>,
}

/// What `look` makes of each task of `shard`, in the order of their rows.
pub(crate) fn survey<T: Send>(
    grid: &Grid,
    ledger: &Ledger,
    shard: Shard,
    look: impl Fn(State) -> T + Sync,
) -> impl Iterator<Item = T> {
    let tasks = grid.tasks().filter(move |task| shard.holds(task.place));
    batches::map(tasks, move |task| look(State::new(grid, ledger, &task)))
}

/// The tasks of `shard` that have work left.
pub(crate) fn unfinished(grid: &Grid, ledger: &Ledger, shard: Shard) -> impl Iterator<Item = Task> {
    lacking(grid, ledger, shard, |bracket| bracket.needs_solving(grid.plan.stopping.gap))
}

/// The tasks of `shard` that lack a run, or have an optimum that is `wanted`.
pub(crate) fn lacking(
    grid: &Grid,
    ledger: &Ledger,
    shard: Shard,
    wanted: impl Fn(Bracket) -> bool + Sync,
) -> impl Iterator<Item = Task> {
    let look = move |state: State| (!state.is_finished(&wanted)).then(|| state.task.clone());
    survey(grid, ledger, shard, look).flatten()
}

/// The point and the throughput of the task's best recorded run that counts for this optimum.
pub(crate) fn best_run(
    grid: &Grid,
    ledger: &Ledger,
    task: &Task,
    problem: Key,
    migration: bool,
) -> Option<(usize, u32)> {
    let counts = |&point: &usize| {
        let point = &grid.plan.points[point];
        migration || point.machines == 1 || !point.algorithm_migrates
    };
    let run = |point| Some((point, ledger.runs.get(&grid.run_key(problem, point))?.completed));
    grid.runs(task).filter(counts).filter_map(run).max_by_key(|&(_, completed)| completed)
}

impl<'a> State<'a> {
    pub(crate) fn new(grid: &'a Grid, ledger: &'a Ledger, task: &'a Task) -> Self {
        let key = grid.task_key(task);
        Self { grid, ledger, task, key, instance: ledger.instances.get(&key) }
    }

    /// The key of the task's instance and machines, once it has been generated.
    pub(crate) fn problem(&self) -> Option<Key> {
        self.instance.map(|instance| instance.problem)
    }

    fn is_finished(&self, wanted: impl Fn(Bracket) -> bool) -> bool {
        self.problem().is_some_and(|problem| {
            let work = Work::left(self.grid, self.ledger, self.task, problem, wanted);
            work.runs.is_empty() && work.optima.is_empty()
        })
    }

    /// The numbers of the row at `point`, or why it failed. None if it is still to come.
    pub(crate) fn outcome(&self, point: usize) -> Option<Result<Measured, Failure>> {
        let failure = |key| {
            self.ledger.failures.get(&key).map(|reason| {
                let is_commitment = reason.contains(Violation::COMMITMENT);
                let kind = if is_commitment { FailureKind::Commitment } else { FailureKind::Other };
                Err(Failure { kind, reason: reason.to_string() })
            })
        };
        let Some(instance) = self.instance else {
            return failure(self.key);
        };
        let run_key = self.grid.run_key(instance.problem, point);
        let Some(run) = self.ledger.runs.get(&run_key) else {
            return failure(run_key).or_else(|| failure(self.key));
        };
        let migration = migrates(&self.grid.plan.points[point]);
        let optimum = self.ledger.optimum(instance.problem, migration);
        if !optimum.is_known() {
            return failure(instance.problem.of_optimum(migration)).or_else(|| failure(self.key));
        }
        if optimum.lower > optimum.upper() {
            let fix = match optimum.is_unconfirmed() {
                true => "run the sweep again, which replaces this bound of an earlier release",
                false => "please report this with the instance",
            };
            return Some(Err(format!(
                "the solver's bound {} is below a checked schedule of {} jobs; {fix}",
                optimum.upper(),
                optimum.lower
            )
            .into()));
        }
        let [lower, upper] = [optimum.lower, optimum.upper()].map(|end| i128::from(end).into());
        let mut measured =
            Measured::new(instance.jobs as usize, run.completed as usize, run.late as usize)
                .with_optimum(lower, upper);
        measured.instance = u64::from_le_bytes(*instance.problem.bytes().first_chunk()?);
        measured.extra = [&*instance.extra, &*run.extra].concat();
        Some(Ok(measured))
    }
}

impl Work {
    pub(crate) fn left(
        grid: &Grid,
        ledger: &Ledger,
        task: &Task,
        problem: Key,
        wanted: impl Fn(Bracket) -> bool,
    ) -> Self {
        let not_run = |&point: &usize| !ledger.runs.contains_key(&grid.run_key(problem, point));
        let open = |&migration: &bool| wanted(ledger.optimum(problem, migration));
        Self {
            runs: grid.runs(task).filter(not_run).collect(),
            optima: grid.optima(task).filter(open).collect(),
        }
    }
}
