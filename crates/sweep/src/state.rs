//! Where a task stands: its rows so far, and the work that is left.

use slackline_model::{Rational, Weight};
use slackline_results::{Failure, Measured};

use crate::grid::{Grid, Task, migrates};
use crate::journal::{Bracket, Generated, Ledger};
use crate::key::Key;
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

/// A task that has work left.
pub(crate) struct Due {
    pub(crate) task: Task,
    pub(crate) round: Round,
}

/// Tasks are done in this order. New work comes before what has failed already, and repetitions go
/// in order, so that a sweep which is cut short has whole curves.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Round {
    pub(crate) is_retry: bool,
    pub(crate) repetition: usize,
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
pub(crate) fn unfinished(grid: &Grid, ledger: &Ledger, shard: Shard) -> impl Iterator<Item = Due> {
    lacking(grid, ledger, shard, |bracket| bracket.needs_solving(grid.plan.stopping.gap))
}

/// The tasks of `shard` that lack a run, or have an optimum that is `wanted`.
pub(crate) fn lacking(
    grid: &Grid,
    ledger: &Ledger,
    shard: Shard,
    wanted: impl Fn(Bracket) -> bool + Sync,
) -> impl Iterator<Item = Due> {
    let look = move |state: State| {
        (!state.is_finished(&wanted)).then(|| {
            let has_failed = |point| state.outcome(point).is_some_and(|it| it.is_err());
            let is_retry = !ledger.failures.is_empty() && state.task.points.clone().any(has_failed);
            let round = Round { is_retry, repetition: state.task.repetition };
            Due { task: state.task.clone(), round }
        })
    };
    survey(grid, ledger, shard, look).flatten()
}

/// The point and the weight of the task's best recorded run that counts for this optimum.
pub(crate) fn best_run(
    grid: &Grid,
    ledger: &Ledger,
    task: &Task,
    problem: Key,
    migration: bool,
) -> Option<(usize, Weight)> {
    let counts = |&point: &usize| {
        let point = &grid.plan.points[point];
        migration || point.machines == 1 || !point.algorithm_migrates
    };
    let run = |point| Some((point, ledger.runs.get(&grid.run_key(problem, point))?.lower()));
    grid.runs(task).filter(counts).filter_map(run).max_by_key(|&(_, weight)| weight)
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
            work.runs.is_empty() && work.optima.is_empty() && self.ledger.is_kept(problem)
        })
    }

    /// Whether the artifact lacks a file that the row at `point` needs.
    pub(crate) fn lacks_files(&self, point: usize) -> bool {
        let Self { grid, ledger, .. } = self;
        self.problem().filter(|_| grid.plan.stopping.certificates).is_some_and(|problem| {
            let optimum = ledger.optimum(problem, migrates(&grid.plan.points[point]));
            !(ledger.is_kept(problem) && ledger.is_kept(grid.run_key(problem, point)))
                || (optimum.lacks_certificate && grid.plan.stopping.solves())
        })
    }

    /// The numbers of the row at `point`, or why it failed. None if it is still to come.
    pub(crate) fn outcome(&self, point: usize) -> Option<Result<Measured, Failure>> {
        let failure = |key| {
            let (kind, reason) = self.ledger.failures.get(&key)?;
            Some(Err(Failure { kind: *kind, reason: reason.to_string() }))
        };
        let Some(instance) = self.instance else {
            return failure(self.key);
        };
        let run_key = self.grid.run_key(instance.problem, point);
        let Some(run) = self.ledger.runs.get(&run_key) else {
            return failure(run_key).or_else(|| failure(self.key));
        };
        let mut measured =
            Measured::new(instance.jobs as usize, run.completed as usize, run.late as usize);
        measured.instance = (instance.problem.number() >> 64) as u64;
        measured.extra = [&*instance.extra, &*run.extra].concat();
        if let Some(score) = &run.score {
            measured = measured.with_value(score.value.clone());
            measured =
                score.trials.iter().fold(measured, |it, &trials| it.with_trials(trials.into()));
        }
        if !self.grid.plan.stopping.solves() {
            return Some(Ok(measured));
        }
        let migration = migrates(&self.grid.plan.points[point]);
        let optimum = self.ledger.optimum(instance.problem, migration);
        if !optimum.is_known() {
            return failure(instance.problem.of_optimum(migration)).or_else(|| failure(self.key));
        }
        let [lower, upper] = [optimum.lower, optimum.upper]
            .map(|end| Rational::new(end, instance.denominator.max(1)));
        if optimum.lower <= optimum.upper {
            return Some(Ok(measured.with_optimum(lower, upper)));
        }
        let fix = match optimum.is_unconfirmed {
            true => "run the sweep again, which replaces this bound of an earlier release",
            false => "please report this with the instance",
        };
        let [lower, upper] = [lower, upper].map(|end| end.to_decimal());
        let reason =
            format!("the solver's bound {upper} is below a checked schedule's {lower}; {fix}");
        Some(Err(reason.into()))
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
        let is_done = |run| ledger.runs.contains_key(&run) && ledger.is_kept(run);
        let not_run = |&point: &usize| !is_done(grid.run_key(problem, point));
        let open = |&migration: &bool| wanted(ledger.optimum(problem, migration));
        Self {
            runs: grid.runs(task).filter(not_run).collect(),
            optima: grid.optima(task).filter(open).collect(),
        }
    }
}
