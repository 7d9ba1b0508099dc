//! One algorithm on one instance, from the slack test to the checker.

use slackline_model::{
    Instance, Rational, Rules, Schedule, Ticks, Violation, Weights, check_weighted,
};

use super::clock::Clock;
use crate::{Algorithm, Audit, Failure, Promise, RunError, Setting};

/// A checked run of an algorithm.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Run {
    /// What the algorithm did, with the sizes that it saw: those of [`Instance::at_speed`].
    pub schedule: Schedule,
    /// Jobs that it completed on time.
    pub completed: usize,
    /// Jobs that it started and that missed their deadlines.
    pub late: usize,
    /// What the completed jobs are worth under the setting's objective.
    pub value: Rational,
    /// The setting as the algorithm was told it.
    pub setting: Setting,
    /// The speed of its machines.
    pub speed: Rational,
    /// What it claimed, and was held to.
    pub promise: Promise,
    /// The times at which it asked to decide, in the schedule's ticks.
    pub wakeups: Vec<Ticks>,
    pub(crate) audit: Option<Audit>,
}

impl Algorithm {
    /// Verifies the slack, runs the algorithm and checks its schedule.
    pub fn run(&self, instance: &Instance, setting: &Setting) -> Result<Run, RunError> {
        self.attempt(instance, setting).map_err(|failure| failure.error)
    }

    /// Like [`run`](Self::run), and a failure keeps what helps to find its cause.
    pub fn attempt(&self, instance: &Instance, setting: &Setting) -> Result<Run, Box<Failure>> {
        instance.require_slack(&setting.epsilon)?;
        let (weights, seen) =
            (instance.weights(setting.objective)?, instance.at_speed(self.speed())?);
        let setting = self.told(setting);
        let algorithm = self.start(&setting, false)?;
        let promise = algorithm.promise().within(&setting);
        let clock = Clock::new(algorithm, setting.machines, seen.jobs().len());
        let (schedule, wakeups) = simulate(clock, &seen, &weights, &setting)?;

        let rules = Rules::online(setting.machines, promise.migrates, promise.commitment.clone());
        match check_weighted(&seen, &schedule, &rules, &weights) {
            Err(violation) => Err(Failure::refused(violation, &seen, schedule)),
            Ok(checked) => Ok(Run {
                schedule,
                completed: checked.completed,
                late: checked.late,
                value: weights.value(checked.weight),
                setting,
                speed: self.speed().clone(),
                promise,
                wakeups,
                audit: self.audit,
            }),
        }
    }

    /// Makes `run` of this algorithm on `instance` again, and fails if the schedule is another.
    pub fn require_repeatable(
        &self,
        instance: &Instance,
        setting: &Setting,
        run: &Run,
    ) -> Result<(), RunError> {
        let again = self.clone().seeded(run.setting.seed).run(instance, setting)?;
        if again.schedule == run.schedule { Ok(()) } else { Err(Violation::NotRepeatable.into()) }
    }
}

/// The schedule, not yet checked, and the wake-ups.
fn simulate(
    mut clock: Clock,
    instance: &Instance,
    weights: &Weights,
    setting: &Setting,
) -> Result<(Schedule, Vec<Ticks>), RunError> {
    let factor = clock.algorithm.denominator().max(1);
    let ticks_per_unit =
        instance.ticks_per_unit().checked_mul(factor).filter(|_| factor < Ticks::MAX).ok_or_else(
            || instance.error(format!("the instance {}", beyond_exact_time(setting))),
        )?;

    let jobs = instance.jobs();
    let mut rows: Vec<usize> = (0..jobs.len()).filter(|&row| jobs[row].processing > 0).collect();
    rows.sort_by_key(|&row| jobs[row].release);
    let scaled = |row: usize| {
        jobs[row].scaled(factor).ok_or_else(|| instance.job_error(row, &beyond_exact_time(setting)))
    };
    for &row in &rows {
        clock.release(scaled(row)?, (!weights.are_unit()).then(|| weights.value(weights.of(row))));
    }
    if rows.len() < jobs.len() {
        (0..jobs.len()).try_for_each(|row| scaled(row).map(drop))?;
    }
    clock.run_out();
    if let Some(failure) = clock.algorithm.failure() {
        return Err(Violation::Unfinished(failure.into()).into());
    }
    let wakeups = std::mem::take(&mut clock.wakeups);
    Ok((schedule_by_row(clock, ticks_per_unit, &rows), wakeups))
}

/// The algorithm knows jobs by their order of release, everyone else by their rows.
fn schedule_by_row(mut clock: Clock, ticks_per_unit: Ticks, rows: &[usize]) -> Schedule {
    let mut schedule = Schedule::new(ticks_per_unit, clock.machines.pieces);
    schedule.admissions = clock.machines.admissions;
    schedule.intervals = clock.algorithm.take_intervals();
    let jobs = (schedule.pieces.iter_mut().map(|piece| &mut piece.job))
        .chain(schedule.admissions.iter_mut().map(|admission| &mut admission.job))
        .chain(schedule.intervals.iter_mut().filter_map(|intervals| intervals.parent.as_mut()));
    for job in jobs {
        *job = rows[*job];
    }
    schedule
}

fn beyond_exact_time(setting: &Setting) -> String {
    let shorter = Some(setting.epsilon.truncated(2)).filter(|shorter| *shorter != setting.epsilon);
    format!(
        "is beyond exact time in the finer ticks that the algorithm needs at ε = {}; round the \
         times, or use an epsilon and a delta that are simpler fractions{}",
        setting.epsilon.to_decimal(),
        shorter.map_or(String::new(), |shorter| format!(", such as ε = {}", shorter.to_decimal()))
    )
}
