//! The instance that a task works on.

use std::time::{Duration, Instant};

use slackline_model::{Instance, Objective, Rules, Schedule, Weight, Weights, check_weighted};
use slackline_workload::Generated;

use super::running::Running;
use crate::grid::Task;
use crate::journal::{Extra, Record};
use crate::key::Key;
use crate::panics;

/// An instance on a number of machines, under an objective.
pub(crate) struct Problem {
    pub(crate) key: Key,
    pub(crate) instance: Instance,
    pub(crate) machines: usize,
    pub(crate) objective: Objective,
    pub(crate) weights: Weights,
    /// The workload's own schedule. It has passed the checker.
    pub(crate) witness: Option<Start>,
    /// How long an adversary played against the algorithm for it.
    pub(super) game_time: Duration,
}

/// A checked schedule for a solve to start from.
#[derive(Clone)]
pub(crate) struct Start {
    /// Of the jobs that it completes.
    pub(crate) weight: Weight,
    pub(crate) schedule: Schedule,
}

impl Start {
    pub(super) fn better(one: Option<Self>, other: Option<Self>) -> Option<Self> {
        one.into_iter().chain(other).max_by_key(|start| start.weight)
    }
}

impl Problem {
    /// About how much memory it takes.
    pub(super) fn bytes(&self) -> usize {
        let pieces = self.witness.as_ref().map_or(&[][..], |witness| &witness.schedule.pieces);
        let weights = if self.weights.are_unit() { 0 } else { self.instance.jobs().len() };
        let lists = size_of_val(self.instance.jobs()) + weights * size_of::<Weight>();
        size_of::<Self>() + lists + size_of_val(pieces)
    }

    /// No schedule completes more.
    pub(super) fn total_weight(&self) -> Weight {
        (0..self.instance.jobs().len()).map(|job| self.weights.of(job)).sum()
    }

    /// The problem of `task` with its record, or why there is none.
    pub(super) fn generate(sweep: &Running, task: &Task) -> Result<(Self, Record), String> {
        let Running { grid, workloads, algorithms, recorder, .. } = sweep;
        let (point, started) = (&grid.plan.points[task.points.start], Instant::now());
        let (source, workload) = (&grid.plan.sources[task.source], &workloads[task.source]);
        let generate = || {
            let generated =
                grid.plan.ask(source, algorithms, point, task.repetition, |request| {
                    workload.generate(request)
                })?;
            generated.instance.weights(point.objective).map(|weights| (generated, weights))
        };
        let (Generated { instance, witness, extra, mut warnings, .. }, weights) =
            panics::catch("the workload", generate)?.map_err(|error| error.to_string())?;
        let game_time = if source.adaptive { started.elapsed() } else { Duration::ZERO };
        let name = &source.workload.name;
        warnings.extend(match (point.objective, instance.has_weights()) {
            (Objective::Weight, false) => {
                Some(format!("`{name}` has no weights, so each job weighs 1"))
            }
            (Objective::Jobs, true) if !grid.plan.names_objective => Some(format!(
                "`{name}` has weights, but jobs are counted; add objective = \"weight\" to [grid]"
            )),
            _ => None,
        });
        warnings.iter().for_each(|warning| recorder.progress.warn(warning));

        let (machines, objective) = (point.machines, point.objective);
        let checked = |schedule: Schedule| {
            check_weighted(&instance, &schedule, &Rules::offline(machines, false), &weights)
                .map(|checked| Start { weight: checked.weight, schedule })
                .map_err(|violation| format!("the workload's own schedule is invalid: {violation}"))
        };
        let witness = panics::catch("the workload", || witness.map(checked).transpose())??;
        let key = Key::of_problem(&instance, machines, objective, &weights);
        let record = Record::Instance {
            task: grid.task_key(task),
            problem: key,
            jobs: instance.jobs().len() as u32,
            witness: witness.as_ref().map_or(0, |witness| witness.weight),
            denominator: Some(weights.denominator()).filter(|&denominator| denominator > 1),
            extra: Extra::list(extra),
        };
        Ok((Self { key, instance, machines, objective, weights, witness, game_time }, record))
    }
}
