//! Measures a run of the blocking algorithm against the paper's lemmas.
//!
//! The audit reads only the finished schedule and its intervals, never the algorithm's state.
//! Counts of violations are exact; the other measures are floats for tables.

mod fold_tree;
mod intervals;
mod lemma_6;
mod threshold;

use slackline_model::{Admission, Instance, Intervals, Job, Schedule, Ticks};

use crate::blocking::Constants;
use crate::{Run, Setting};
use threshold::Threshold;

type Measures = Vec<(&'static str, f64)>;

/// The names of all columns that [`audit`] gives, in order.
pub const AUDIT_COLUMNS: &[&str] = &[
    "longest_interval",
    "intervals_too_long",
    "intervals_unnested",
    "slack_used",
    "overdue",
    "intervals_per_job",
    "splits",
    "extensions",
    "period_overlaps",
    "left_waiting",
    "lemma_6_jobs",
    "lemma_6_violations",
    "lemma_6_before_release",
];

/// The audit's columns for a run of a blocking variant, and none for other algorithms.
/// Lemma 6 is tested on `optimum`, a non-migratory schedule that completes all it starts.
pub fn audit(
    instance: &Instance,
    setting: &Setting,
    run: &Run,
    optimum: Option<&Schedule>,
) -> Measures {
    let Some(constants) = run.promise.constants.as_deref() else {
        return Measures::new();
    };
    let trace = Trace::new(instance, &run.schedule, constants, setting.machines);
    let threshold = Threshold::over_time(&trace);
    let mut measures = intervals::lemma_4(&trace);
    measures.extend(intervals::theorem_5(&trace));
    measures.extend(intervals::fact_8(&trace));
    measures.extend(intervals::updates(&trace));
    measures.push(("left_waiting", threshold.left_waiting(&trace) as f64));
    if let Some(optimum) = optimum {
        measures.extend(lemma_6::measure(&trace, &threshold, optimum));
    }
    measures
}

/// A run, with the jobs in the schedule's ticks.
struct Trace<'a> {
    jobs: Vec<Job>,
    schedule: &'a Schedule,
    constants: &'a Constants,
    machines: usize,
    /// For each job, its place among the admissions.
    admission_of: Vec<Option<usize>>,
}

impl<'a> Trace<'a> {
    fn new(
        instance: &Instance,
        schedule: &'a Schedule,
        constants: &'a Constants,
        machines: usize,
    ) -> Self {
        let factor = schedule.ticks_per_unit / instance.ticks_per_unit();
        let scaled = |job: &Job| job.scaled(factor).expect("the checker has scaled every job");
        let jobs: Vec<Job> = instance.jobs().iter().map(scaled).collect();
        let mut admission_of = vec![None; jobs.len()];
        for (place, admission) in schedule.admissions.iter().enumerate() {
            admission_of[admission.job] = Some(place);
        }
        Self { jobs, schedule, constants, machines, admission_of }
    }

    /// Each admission with its intervals and the job's size.
    fn admitted(&self) -> impl Iterator<Item = (&Admission, &Intervals, Ticks)> {
        (self.schedule.admissions.iter().zip(&self.schedule.intervals)).map(
            |(admission, intervals)| (admission, intervals, self.jobs[admission.job].processing),
        )
    }
}
