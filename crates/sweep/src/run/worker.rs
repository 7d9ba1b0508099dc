//! One task: its instance, its runs and its optima, each recorded as soon as it is known.

use std::ops::RangeInclusive;
use std::sync::Arc;
use std::time::{Duration, Instant};

use slackline_model::Weight;
use slackline_offline::WarmStart;

use super::claims::{Claims, SharedSchedule};
use super::patience::Suspect;
use super::problem::{Problem, Start};
use super::running::Running;
use super::runs::Runs;
use super::solving::{Solve, Solved};
use crate::SweepError;
use crate::grid::Task;
use crate::journal::{Bracket, Ledger};
use crate::state::{Work, best_run};

/// How much time the work gets, and what becomes of an open bracket.
pub(super) trait Pace: Sync {
    /// Whether this optimum is to be solved now.
    fn wants(&self, bracket: Bracket) -> bool;

    fn time_limit(&self, problem: &Problem) -> Duration;

    /// A width at which the solve may stop for now, though the experiment asks for less.
    fn gap(&self, _: &Problem) -> f64 {
        0.0
    }

    /// Whether a further run or solve may start.
    fn has_time(&self) -> bool {
        true
    }

    /// Takes what a later solve of an open bracket could start from.
    fn keep(&self, _: &Arc<Problem>, _migration: bool, _: &Solved, _: WarmStart) {}
}

/// What all threads share.
pub(super) struct Worker<P> {
    sweep: Arc<Running>,
    /// The journal as it was when the sweep started.
    ledger: Ledger,
    pace: P,
    claims: Claims,
}

impl<P: Pace> Worker<P> {
    pub(super) fn new(sweep: Arc<Running>, ledger: Ledger, pace: P) -> Self {
        Self { sweep, ledger, pace, claims: Claims::default() }
    }

    /// Does what is left of `task`. Only the disk can make this fail.
    pub(super) fn finish(&self, task: &Task) -> Result<(), SweepError> {
        let Running { grid, recorder, artifact, patience, .. } = &*self.sweep;
        let (key, first, started) = (grid.task_key(task), task.points.start, Instant::now());
        let source = &grid.plan.sources[task.source];
        let suspect = || Suspect::workload(source, first, &grid.plan.points[first]);
        let is_given_up = patience.has_given_up(suspect)
            || grid.runs(task).all(|point| self.sweep.has_given_up_on(point));
        match (!is_given_up).then(|| Problem::generate(&self.sweep, task)) {
            None => {}
            Some(Ok((problem, record))) => {
                patience.saw_success(suspect);
                artifact.iter().try_for_each(|artifact| artifact.keep_problem(&problem))?;
                let known = self.ledger.instances.get(&key).map(|instance| instance.problem);
                if known != Some(problem.key) || self.ledger.failures.contains_key(&key) {
                    recorder.append(&record)?;
                }
                self.measure(task, &Arc::new(problem))?;
            }
            Some(Err(reason)) => {
                recorder.fail(key, &reason)?;
                let news = patience.saw_failure(suspect(), started.elapsed());
                news.iter().for_each(|news| recorder.progress.say(news));
            }
        }
        recorder.progress.advance(task.points.len());
        Ok(())
    }

    fn measure(&self, task: &Task, problem: &Arc<Problem>) -> Result<(), SweepError> {
        let (grid, runs) = (&self.sweep.grid, Runs { sweep: &self.sweep, problem });
        let mut work = Work::left(grid, &self.ledger, task, problem.key, |it| self.pace.wants(it));
        if grid.plan.audit && work.optima.contains(&false) {
            // The audit must be of the optimum that the row will show.
            let is_due = |&point: &usize| {
                work.runs.binary_search(&point).is_ok() || grid.plan.is_audited(point)
            };
            work.runs = grid.runs(task).filter(is_due).collect();
        }
        let audited = (work.runs.iter().any(|&point| grid.plan.is_audited(point)))
            .then(|| self.optimum_for_audit(problem))
            .transpose()?;
        let optimum = audited.as_ref().and_then(|cell| cell.get()?.as_ref());
        let schedule = optimum.map(|optimum| &optimum.schedule);
        let [staying, mut migrating] =
            runs.record(&work.runs, schedule, || self.pace.has_time())?;

        let mut start = Start::better(staying, optimum.or(problem.witness.as_ref()).cloned());
        for &migration in &work.optima {
            if !(self.pace.has_time() && self.claims.take(problem.key, migration)) {
                continue;
            }
            start = Start::better(start, migrating.take_if(|_| migration));
            let weight = start.as_ref().map_or(0, |start| start.weight);
            let earlier = best_run(grid, &self.ledger, task, problem.key, migration);
            if let Some((point, _)) = earlier.filter(|&(_, most)| most > weight) {
                start = Start::better(start, runs.repeat(point));
            }
            let [lower, upper] = self.ledger.optimum(problem.key, migration).proven();
            start = self.solve(problem, migration, lower.max(weight)..=upper, start)?;
        }
        Ok(())
    }

    /// The non-migratory optimum's schedule. The journal has none, so it is solved if need be.
    fn optimum_for_audit(&self, problem: &Arc<Problem>) -> Result<SharedSchedule, SweepError> {
        let shared = self.claims.schedule(problem.key);
        let mut recorded = Ok(());
        shared.get_or_init(|| {
            self.claims.take(problem.key, false);
            // Told of the journal's lower end, the solve might stop before it has a schedule as good.
            let [_, upper] = self.ledger.optimum(problem.key, false).proven();
            let solved = self.solve(problem, false, 0..=upper, problem.witness.clone());
            solved.map_err(|error| recorded = Err(error)).ok().flatten()
        });
        recorded.map(|()| shared)
    }

    /// Returns the best schedule.
    fn solve(
        &self,
        problem: &Arc<Problem>,
        migration: bool,
        known: RangeInclusive<Weight>,
        start: Option<Start>,
    ) -> Result<Option<Start>, SweepError> {
        let (mut warm, time_limit) = (WarmStart::default(), self.pace.time_limit(problem));
        let gap = self.pace.gap(problem);
        let solve = Solve {
            problem,
            migration,
            known,
            start,
            warm: &mut warm,
            time_limit,
            gap,
            threads: 1,
        };
        let Some(solved) = solve.run(&self.sweep)? else {
            return Ok(None);
        };
        if solved.width() > self.sweep.grid.plan.stopping.gap {
            self.pace.keep(problem, migration, &solved, warm);
        }
        Ok(Some(solved.best))
    }
}
