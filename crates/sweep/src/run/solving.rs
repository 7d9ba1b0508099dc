//! Solves each optimum once, however many tasks turn out to have the same instance.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::Duration;

use slackline_model::Schedule;
use slackline_offline::{Optimum, Options, solve};

use super::worker::{Problem, Worker};
use crate::journal::Record;
use crate::key::{Key, KeySet};
use crate::{SweepError, panics};

/// Ctrl-C and Slurm end the solver's process a moment before this one. That is no failure.
const SIGNAL_DELAY: Duration = Duration::from_millis(200);
/// Tasks with the same instance are neighbours, so the audit keeps only the latest schedules.
const KEPT_SCHEDULES: usize = 32;

type SharedSchedule = Arc<OnceLock<Option<Schedule>>>;

/// The optima that some thread of this sweep has taken on.
#[derive(Default)]
pub(super) struct Claims {
    taken: Mutex<KeySet>,
    schedules: Mutex<VecDeque<(Key, SharedSchedule)>>,
}

impl Claims {
    fn take(&self, problem: Key, migration: bool) -> bool {
        self.taken
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .insert(problem.of_optimum(migration))
    }

    fn schedule(&self, problem: Key) -> SharedSchedule {
        let mut schedules = self.schedules.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, known)) = schedules.iter().find(|(key, _)| *key == problem) {
            return known.clone();
        }
        let fresh = SharedSchedule::default();
        schedules.push_front((problem, fresh.clone()));
        schedules.truncate(KEPT_SCHEDULES);
        fresh
    }
}

impl Worker<'_> {
    /// Solves those of `optima` that no other task has taken. Each starts from the last schedule.
    pub(super) fn solve_each(
        &self,
        problem: &Problem,
        optima: &[bool],
        known: Option<&Schedule>,
    ) -> Result<(), SweepError> {
        let mut start = known.or(problem.witness.as_ref()).cloned();
        for &migration in optima {
            if self.claims.take(problem.key, migration) {
                start = self.solve(problem, migration, start)?;
            }
        }
        Ok(())
    }

    /// The non-migratory optimum's schedule. The journal has none, so it is solved if need be.
    pub(super) fn optimum_for_audit(
        &self,
        problem: &Problem,
    ) -> Result<SharedSchedule, SweepError> {
        let shared = self.claims.schedule(problem.key);
        let mut recorded = Ok(());
        shared.get_or_init(|| {
            self.claims.take(problem.key, false);
            let solved = self.solve(problem, false, problem.witness.clone());
            solved.map_err(|error| recorded = Err(error)).ok().flatten()
        });
        recorded.map(|()| shared)
    }

    /// Records the bracket or the failure, and returns the best schedule.
    fn solve(
        &self,
        problem: &Problem,
        migration: bool,
        start: Option<Schedule>,
    ) -> Result<Option<Schedule>, SweepError> {
        let plan = &self.experiment.grid.plan;
        let key = problem.key.of_optimum(migration);
        let attempt = panics::catch("the solver", || self.attempt(problem, migration, start));
        let Optimum { lower, upper, schedule, warnings, solver_failed, .. } =
            match attempt.flatten() {
                Ok(optimum) => optimum,
                Err(reason) => return self.fail(key, &reason).map(|()| None),
            };
        if solver_failed && lower < upper {
            std::thread::sleep(SIGNAL_DELAY);
            self.fail(key, &format!("the solver failed: {}", warnings.join("; ")))?;
        } else {
            warnings.iter().for_each(|warning| self.progress.warn(warning));
        }
        self.journal.append(&Record::Optimum {
            problem: problem.key,
            migration,
            lower: lower as u32,
            upper: upper as u32,
            effort: (!solver_failed).then(|| (plan.solver.clone(), plan.time_limit)),
        })?;
        Ok(Some(schedule))
    }

    fn attempt(
        &self,
        problem: &Problem,
        migration: bool,
        start: Option<Schedule>,
    ) -> Result<Optimum, String> {
        let plan = &self.experiment.grid.plan;
        let mut options = Options::new(problem.machines);
        options.migration = migration;
        options.solver = plan.solver.parse().map_err(|error| format!("{error}"))?;
        options.time_limit = plan.time_limit;
        options.threads = 1;
        options.start = start;
        solve(&problem.instance, &options).map_err(|error| format!("the solver failed: {error}"))
    }
}
