//! `trace`: windows of a cluster's log, with deadlines added.

use std::ops::Range;
use std::sync::Arc;

use slackline_logs::{COLUMN_KEYS, Log, Logged, Reading};
use slackline_model::limits::MAX_JOBS;
use slackline_model::table::Dialect;
use slackline_model::{InputError, Rational, Ticks, Weights};

use super::dialect::{dialect, header};
use crate::deadlines::{Deadlines, GRID, slack_spread};
use crate::random::loads;
use crate::{Family, Generated, KeyError, Keys, Request, Varies};

pub(crate) struct Trace {
    log: Arc<Log>,
    /// The window's length. Without one, the rest of the log is a single window.
    jobs: Option<usize>,
    skip: usize,
    load: Option<Rational>,
    slack_spread: Rational,
}

impl Trace {
    pub(crate) fn configure(keys: &mut Keys) -> Result<Self, KeyError> {
        let jobs = keys.count_or("jobs", None, 1..=MAX_JOBS)?;
        let skip = keys.count("skip", 0, 0..=MAX_JOBS)?;
        let (load, slack_spread) = (keys.number_or("load", None, loads())?, slack_spread(keys)?);
        let reading = Reading {
            completed_only: keys
                .optional_choice("status", &[("any", false), ("completed", true)])?,
            columns: COLUMN_KEYS.map(|key| keys.optional_text(key)),
            dialect: Dialect { header: header(keys)?, ..dialect(keys)? },
            since: keys.parsed("since")?,
        };
        keys.keep_out_of_seed("weight_column");
        let log =
            keys.file(&format!("{reading:?}"), |bytes, name| Log::parse(bytes, name, &reading))?;
        keys.tell_of_file(&log.notes, &log.warnings, log.correction.as_ref());
        log.idle.iter().for_each(|(key, reason)| keys.has_no_effect(key, reason));
        Ok(Self { log, jobs, skip, load, slack_spread })
    }

    /// The places of a window's jobs in the log.
    fn window(&self, repetition: usize) -> Result<Range<usize>, InputError> {
        let rest = self.log.jobs.len().saturating_sub(self.skip);
        let (length, index) = self.jobs.map_or((rest.max(1), 0), |jobs| (jobs, repetition));
        if index < rest / length {
            return Ok(self.skip + index * length..self.skip + (index + 1) * length);
        }
        let problem = format!(
            "too few rows: the log has {} jobs with a run time, which after skip = {} fill {} \
             windows of {length}, not {}; lower jobs, skip or repetitions",
            self.log.jobs.len(),
            self.skip,
            rest / length,
            index + 1
        );
        Err(InputError::new(problem).in_file(&self.log.name))
    }
}

/// The first arrival, and the factor on the gaps after it that makes `work_rate` arrive per unit
/// of time. There is none if all jobs arrive at once.
fn rescaling(window: &[Logged], work_rate: &Rational) -> Option<(Ticks, Rational)> {
    let (first, last) = (window.first()?.submit, window.last()?.submit);
    let work = window.iter().fold(0, |work: Ticks, job| work.saturating_add(job.run_time));
    (first < last).then(|| (first, Rational::new(work, last - first) / work_rate))
}

impl Family for Trace {
    fn varies(&self) -> Varies {
        let repetition = self.jobs.is_some() || self.slack_spread.is_positive();
        Varies { repetition, machines: self.load.is_some(), algorithm: false }
    }

    fn validate(&self, request: &Request) -> Result<(), InputError> {
        self.window(request.repetition).map(drop)
    }

    fn generate(&self, request: &Request) -> Result<Generated, InputError> {
        let places = self.window(request.repetition)?;
        let window = &self.log.jobs[places.clone()];
        let machines = request.setting.machines as i128;
        let rescaled = self.load.as_ref().and_then(|load| rescaling(window, &(load * machines)));
        let (first, factor) = rescaled.clone().unwrap_or((0, 1.into()));

        let mut rng = request.rng();
        let mut jobs = Deadlines::spread(&request.setting.epsilon, &self.slack_spread);
        for job in window {
            let release =
                (first * GRID).saturating_add(factor.times_floor((job.submit - first) * GRID));
            jobs.push_with_random_slack(release, job.run_time * GRID, &mut rng);
        }
        let mut instance = jobs.finish(self.log.ticks_per_second * GRID)?;
        if let Some(weights) = &self.log.weights {
            instance = instance.with_weights(Weights::from_rationals(&weights[places])?)?;
        }
        let mut generated = Generated::from(instance);
        if self.load.is_some() && rescaled.is_none() {
            generated.warnings.push(format!(
                "{}: all jobs of window {} arrive at once, so `load` cannot rescale it; it stays as it is",
                self.log.name, request.repetition
            ));
        }
        Ok(generated)
    }
}
