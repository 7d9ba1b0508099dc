//! One solve of an optimum, and its record.

use std::ops::RangeInclusive;
use std::time::{Duration, Instant};

use slackline_model::Weight;
use slackline_offline::{Optimum, Options, WarmStart, resume};

use super::problem::{Problem, Start};
use super::recorder::SIGNAL_DELAY;
use super::running::Running;
use crate::journal::{Record, width};
use crate::stopping::{Effort, Stopping};
use crate::{SweepError, panics};

const UNCERTIFIED: &str = "some of the solver's upper ends are lower than their certificates \
                           prove; the rows show the certified ones";

pub(super) struct Solve<'a> {
    pub(super) problem: &'a Problem,
    pub(super) migration: bool,
    /// The journal's bracket. The solve stops as soon as the two together meet the gap.
    pub(super) known: RangeInclusive<Weight>,
    pub(super) start: Option<Start>,
    pub(super) warm: &'a mut WarmStart,
    pub(super) time_limit: Duration,
    /// It replaces the experiment's gap if it is larger.
    pub(super) gap: f64,
    pub(super) threads: usize,
}

pub(super) struct Solved {
    /// What the solve and the journal prove together.
    pub(super) bracket: RangeInclusive<Weight>,
    pub(super) best: Start,
    /// CBC did not crash.
    pub(super) is_whole: bool,
}

impl Solved {
    pub(super) fn width(&self) -> f64 {
        width(*self.bracket.start(), *self.bracket.end())
    }
}

impl Solve<'_> {
    /// Records the bracket, or the failure and returns none.
    pub(super) fn run(mut self, sweep: &Running) -> Result<Option<Solved>, SweepError> {
        let (stopping, recorder) = (&sweep.grid.plan.stopping, &sweep.recorder);
        let (key, started) = (self.problem.key.of_optimum(self.migration), Instant::now());
        let attempt = panics::catch("the solver", || self.attempt(stopping));
        let elapsed = started.elapsed();
        let Optimum {
            lower_value: lower,
            upper_value: mut upper,
            certificate,
            schedule,
            warnings,
            solver_failed,
            ..
        } = match attempt.flatten() {
            Ok(optimum) => optimum,
            Err(reason) => return recorder.fail(key, &reason).map(|()| None),
        };
        if solver_failed && lower < upper {
            std::thread::sleep(SIGNAL_DELAY);
            recorder.fail(key, &format!("the solver failed: {}", warnings.join("; ")))?;
        } else if stopping.total_time.is_none() {
            // They advise on the time limit, which a timed sweep chooses itself.
            warnings.iter().for_each(|warning| recorder.progress.warn(warning));
        }

        if let Some((artifact, certificate)) = sweep.artifact.as_ref().zip(certificate.as_ref()) {
            artifact.keep_certificate((self.problem.key, self.migration), lower, certificate)?;
            if std::mem::replace(&mut upper, certificate.upper()) < upper {
                recorder.progress.warn(UNCERTIFIED);
            }
        }
        let best = Start { weight: lower, schedule };
        let bracket = lower.max(*self.known.start())..=upper.min(*self.known.end());
        let solved = Solved { bracket, best, is_whole: !solver_failed };
        let stopped_early = solved.width() <= stopping.gap.max(self.gap);
        let effort = match stopping.work_limit {
            Some(limit) => Effort::Work { limit, gap: stopping.gap },
            None => Effort::Time {
                solver: stopping.solver.clone(),
                spent: if stopped_early { elapsed.min(self.time_limit) } else { self.time_limit },
            },
        };
        let (problem, migration) = (self.problem.key, self.migration);
        let effort = solved.is_whole.then_some(effort);
        let certified = certificate.is_some();
        recorder.append(&Record::Bracket {
            problem,
            migration,
            lower,
            upper,
            effort,
            certified,
        })?;
        recorder.progress.saw_width(key, solved.width());
        Ok(Some(solved))
    }

    fn attempt(&mut self, stopping: &Stopping) -> Result<Optimum, String> {
        let mut options = Options::new(self.problem.machines);
        (options.migration, options.objective) = (self.migration, self.problem.objective);
        options.solver = stopping.solver.parse().map_err(|error| format!("{error}"))?;
        (options.gap, options.work_limit) = (stopping.gap.max(self.gap), stopping.work_limit);
        options.certificate = stopping.certificates;
        (options.time_limit, options.threads) = (self.time_limit, self.threads);
        // What is at hand depends on the order of work, which a work limit must not show.
        if stopping.work_limit.is_none() {
            options.start = self.start.take().map(|start| start.schedule);
            let upper = self.problem.total_weight().min(*self.known.end());
            self.warm.know_values(upper.min(*self.known.start()), upper);
        }
        resume(&self.problem.instance, &options, self.warm)
            .map_err(|error| format!("the solver failed: {error}"))
    }
}
