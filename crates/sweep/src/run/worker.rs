//! One task: its instance, its optima and its runs, each recorded as soon as it is known.

use rayon::prelude::*;
use slackline_model::{Instance, Rules, Schedule, check};
use slackline_online::{RunError, audit};
use slackline_workload::{Generated, Request};

use super::progress::Progress;
use super::solving::Claims;
use crate::journal::{Extra, Ledger, Record, Writer};
use crate::key::Key;
use crate::plan::{self, Task};
use crate::state::Work;
use crate::{Experiment, SweepError, panics};

/// What all threads share.
pub(super) struct Worker<'a> {
    pub(super) experiment: &'a Experiment,
    /// The journal as it was when the sweep started.
    ledger: &'a Ledger,
    pub(super) journal: &'a Writer,
    pub(super) progress: &'a Progress,
    pub(super) claims: Claims,
}

/// An instance on a number of machines.
pub(super) struct Problem {
    pub(super) key: Key,
    pub(super) instance: Instance,
    pub(super) machines: usize,
    /// The workload's own schedule. It has passed the checker.
    pub(super) witness: Option<Schedule>,
}

impl<'a> Worker<'a> {
    pub(super) fn new(
        experiment: &'a Experiment,
        ledger: &'a Ledger,
        journal: &'a Writer,
        progress: &'a Progress,
    ) -> Self {
        Self { experiment, ledger, journal, progress, claims: Claims::default() }
    }

    /// Does what is left of `task`. Only the journal can make this fail.
    pub(super) fn finish(&self, task: &Task) -> Result<(), SweepError> {
        let key = self.experiment.grid.task_key(task);
        match panics::catch("the workload", || self.generate(task, key)).flatten() {
            Ok((problem, record)) => {
                let known = self.ledger.instances.get(&key).map(|instance| instance.problem);
                if known != Some(problem.key) || self.ledger.failures.contains_key(&key) {
                    self.journal.append(&record)?;
                }
                self.measure(task, &problem)?;
            }
            Err(reason) => self.fail(key, &reason)?,
        }
        self.progress.advance(task.points.len());
        Ok(())
    }

    fn generate(&self, task: &Task, key: Key) -> Result<(Problem, Record), String> {
        let Experiment { grid, workloads, algorithms, .. } = self.experiment;
        let point = &grid.plan.points[task.points.start];
        let generated = plan::setting(point).and_then(|setting| {
            let algorithm = algorithms.get(&point.algorithm)?;
            let request = Request::new(&setting, algorithm, grid.plan.seed, task.repetition);
            workloads[task.source].generate(&request)
        });
        let Generated { instance, witness, extra, warnings, .. } =
            generated.map_err(|error| error.to_string())?;
        warnings.iter().for_each(|warning| self.progress.warn(warning));

        let machines = point.machines;
        let checked = (witness.as_ref())
            .map(|witness| check(&instance, witness, &Rules::offline(machines, false)))
            .transpose()
            .map_err(|violation| format!("the workload's own schedule is invalid: {violation}"))?;
        let problem = Key::of_problem(&instance.fingerprint(), machines);
        let record = Record::Instance {
            task: key,
            problem,
            jobs: instance.jobs().len() as u32,
            witness: checked.map_or(0, |checked| checked.completed as u32),
            extra: Extra::list(&extra),
        };
        Ok((Problem { key: problem, instance, machines, witness }, record))
    }

    fn measure(&self, task: &Task, problem: &Problem) -> Result<(), SweepError> {
        let grid = &self.experiment.grid;
        let mut work = Work::left(grid, self.ledger, task, problem.key);
        if grid.plan.audit && work.optima.contains(&false) {
            // The audit must be of the optimum that the row will show.
            let is_due =
                |point: &usize| work.runs.binary_search(point).is_ok() || self.is_audited(*point);
            work.runs = grid.runs(task).filter(is_due).collect();
        }
        let audited = (work.runs.iter().any(|&point| self.is_audited(point)))
            .then(|| self.optimum_for_audit(problem))
            .transpose()?;
        let optimum = audited.as_ref().and_then(|cell| cell.get()?.as_ref());
        work.runs.par_iter().try_for_each(|&point| {
            let key = grid.run_key(problem.key, point);
            match panics::catch("the algorithm", || self.run(problem, point, key, optimum)) {
                Ok(Ok(record)) => self.journal.append(&record),
                Ok(Err(error)) => self.fail(key, &error.to_string()),
                Err(reason) => self.fail(key, &reason),
            }
        })?;
        self.solve_each(problem, &work.optima, optimum)
    }

    /// Whether the run at `point` may need the optimum's schedule. Each blocking variant has a δ′.
    fn is_audited(&self, point: usize) -> bool {
        let plan = &self.experiment.grid.plan;
        plan.audit && plan.points[point].delta_effective.is_some()
    }

    fn run(
        &self,
        problem: &Problem,
        point: usize,
        key: Key,
        optimum: Option<&Schedule>,
    ) -> Result<Record, RunError> {
        let plan = &self.experiment.grid.plan;
        let point = &plan.points[point];
        let setting = plan::setting(point)?;
        let algorithm = self.experiment.algorithms.get(&point.algorithm)?;
        let run = algorithm.run(&problem.instance, &setting)?;
        let columns = plan.audit.then(|| audit(&problem.instance, &setting, &run, optimum));
        Ok(Record::Run {
            key,
            problem: problem.key,
            migrates: run.promise.migrates && problem.machines > 1,
            completed: run.completed as u32,
            late: run.late as u32,
            extra: Extra::list(&columns.unwrap_or_default()),
        })
    }

    pub(super) fn fail(&self, key: Key, reason: &str) -> Result<(), SweepError> {
        let record = Record::failed(key, reason);
        if let Record::Failed { reason, .. } = &record {
            self.progress.warn(&format!("a run failed: {reason}"));
        }
        self.journal.append(&record)
    }
}
