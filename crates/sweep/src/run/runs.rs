//! The runs of the online algorithms on one problem.

use std::time::Instant;

use rayon::prelude::*;
use slackline_model::{InputError, Schedule, Violation};
use slackline_online::{Failure, Run, RunError, Trials};
use slackline_results::FailureKind;

use super::patience::Suspect;
use super::problem::{Problem, Start};
use super::running::Running;
use crate::journal::{Extra, Record, Score};
use crate::key::Key;
use crate::{SweepError, artifact, panics, plan};

/// The best schedules of some runs: of those that do not migrate, and of those that do.
type Best = [Option<Start>; 2];

pub(super) struct Runs<'a> {
    pub(super) sweep: &'a Running,
    pub(super) problem: &'a Problem,
}

/// The checked trials at one point.
struct Ran {
    trials: Trials,
    /// The best of their schedules, unless faster machines made them.
    best: Option<Start>,
    /// All of them, if the artifact wants them.
    packed: Option<Vec<u8>>,
}

impl Runs<'_> {
    /// Runs and records each of `points`, as long as `has_time`. The audit is against `optimum`.
    pub(super) fn record(
        &self,
        points: &[usize],
        optimum: Option<&Schedule>,
        has_time: impl Fn() -> bool + Sync,
    ) -> Result<Best, SweepError> {
        let better = |[a, b]: Best, [c, d]: Best| Ok([Start::better(a, c), Start::better(b, d)]);
        (points.par_iter().filter(|&&point| has_time() && !self.sweep.has_given_up_on(point)))
            .map(|&point| self.record_one(point, optimum))
            .try_reduce(Best::default, better)
    }

    /// The best schedule of a recorded run, which the journal does not hold.
    pub(super) fn repeat(&self, point: usize) -> Option<Start> {
        panics::catch("the algorithm", || self.run(point, None)).ok()?.ok()?.best
    }

    fn record_one(&self, point: usize, optimum: Option<&Schedule>) -> Result<Best, SweepError> {
        let Self { sweep: Running { grid, recorder, artifact, patience, .. }, problem } = self;
        let (key, started) = (grid.run_key(problem.key, point), Instant::now());
        let suspect = || Suspect::algorithm(point, &grid.plan.points[point]);
        let audited = || {
            let ran = self.run(point, Some(key))?;
            let audit = || ran.trials.first.audit(&problem.instance, optimum);
            let measures = if grid.plan.audit { audit() } else { Vec::new() };
            Ok::<_, Box<Failure>>((ran, measures))
        };
        let mut best = Best::default();
        match panics::catch("the algorithm", audited) {
            Ok(Ok((ran, measures))) => {
                patience.saw_success(suspect);
                let Run { completed, late, promise, .. } = &ran.trials.first;
                let migrates = promise.migrates && problem.machines > 1;
                if let Some((artifact, packed)) = artifact.as_ref().zip(ran.packed.as_ref()) {
                    artifact.keep_run(problem.key, key, packed)?;
                }
                recorder.append(&Record::Run {
                    key,
                    problem: problem.key,
                    migrates,
                    completed: *completed as u32,
                    late: *late as u32,
                    score: ran.score(grid.plan.traits_of(&grid.plan.points[point]).randomised),
                    extra: Extra::list(measures.iter().map(|(it, value)| (it.name(), *value))),
                })?;
                best[usize::from(migrates)] = ran.best;
            }
            Ok(Err(failure)) => {
                recorder.fail_as(kind_of(&failure), key, &failure.to_string())?;
                if let RunError::Violation(Violation::Unfinished(_)) = failure.error {
                    // A game that ran into the limit is not waited for again in its replay.
                    let news =
                        patience.saw_failure(suspect(), started.elapsed() + problem.game_time);
                    news.iter().for_each(|news| recorder.progress.say(news));
                }
            }
            Err(panic) => recorder.fail(key, &panic)?,
        }
        Ok(best)
    }

    /// A new run has its `key`, and may then be replayed and kept.
    fn run(&self, index: usize, key: Option<Key>) -> Result<Ran, Box<Failure>> {
        let Self { sweep: Running { grid, algorithms, replays, .. }, problem } = self;
        let (point, Problem { instance, weights, .. }) = (&grid.plan.points[index], problem);
        let (setting, algorithm) = (plan::setting(point)?, grid.plan.algorithm(algorithms, point)?);
        let mut best: Option<Start> = None;
        let mut packed = key.filter(|_| grid.plan.stopping.certificates).map(|_| Ok(Vec::new()));
        let trials = algorithm.run_trials(instance, &setting, grid.plan.trials, |run| {
            packed = packed.take().map(|earlier| artifact::pack(earlier?, problem, run));
            let weight = run.value.times_floor(weights.denominator());
            if run.speed == 1.into() && best.as_ref().is_none_or(|best| weight > best.weight) {
                best = Some(Start { weight, schedule: run.schedule.clone() });
            }
        })?;
        let is_users = grid.plan.programs.contains_key(&point.algorithm);
        if is_users && key.is_some_and(|key| replays.is_due(&point.algorithm, key)) {
            (algorithm.require_repeatable(instance, &setting, &trials.first))
                .inspect_err(|_| replays.distrust(&point.algorithm))?;
        }
        let unkept = |error| InputError::new(format!("its schedule cannot be kept: {error}"));
        Ok(Ran { trials, best, packed: packed.transpose().map_err(unkept)? })
    }
}

impl Ran {
    /// None where the number of completed jobs says it all.
    fn score(&self, is_randomised: bool) -> Option<Box<Score>> {
        let Trials { first, completed, values, .. } = &self.trials;
        let (value, lower) =
            (self.trials.mean_value(), self.best.as_ref().map_or(0, |it| it.weight));
        let trials = is_randomised.then(|| slackline_results::Trials::of(completed, values).into());
        let count = first.completed as i128;
        let is_plain = trials.is_none() && lower == count && value == count.into();
        (!is_plain).then(|| Box::new(Score { value, lower, trials }))
    }
}

fn kind_of(failure: &Failure) -> FailureKind {
    match failure.error {
        RunError::Violation(Violation::BrokenCommitment(_) | Violation::LateCommitment(_)) => {
            FailureKind::Commitment
        }
        _ => FailureKind::Other,
    }
}
