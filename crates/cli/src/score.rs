//! What an algorithm gains on one instance, as every command words it.

use std::collections::BTreeMap;

use serde::Serialize;
use slackline_model::{Instance, Objective, Rational, Value};
use slackline_online::{self as online, Algorithm, Promise, Run, Setting};
use slackline_results::{BoundSource, Measured, Trials, bound_text};

use crate::ends::{Rounding, ratio_text};
use crate::json::Exact;
use crate::output::{counted, warn};
use crate::promise::Bounds;

/// The checked trials of an algorithm, without their schedules.
pub(crate) struct Score {
    pub(crate) name: String,
    pub(crate) promise: Promise,
    pub(crate) bounds: Bounds,
    pub(crate) measured: Measured,
    /// As the algorithm was told it.
    setting: Setting,
    /// The value of the best trial, unless its machines were faster than the optimum's.
    best: Option<Rational>,
}

/// The fields that `simulate` and `compare` give for each algorithm.
#[derive(Serialize)]
pub(crate) struct ScoreJson<'a> {
    parameters: BTreeMap<&'a str, String>,
    completed: usize,
    late: usize,
    value: Exact,
    trials: usize,
    completed_mean: f64,
    completed_mean_lower: Option<f64>,
    completed_mean_upper: Option<f64>,
    bound: Option<f64>,
    sharp_bound: Option<f64>,
    bound_source: Option<&'static str>,
}

impl Score {
    /// Also the first trial.
    pub(crate) fn run(
        algorithm: &Algorithm,
        instance: &Instance,
        setting: &Setting,
        trials: usize,
    ) -> Result<(Self, Run), Box<online::Failure>> {
        let all = algorithm.run_trials(instance, setting, trials, |_| ())?;
        let first = &all.first;
        let mut measured = Measured::new(instance.jobs().len(), first.completed, first.late)
            .with_value(all.mean_value());
        if algorithm.is_randomised() {
            measured = measured.with_trials(Trials::of(&all.completed, &all.values));
        }
        let score = Self {
            name: algorithm.name().into(),
            promise: first.promise.clone(),
            bounds: Bounds::of(&first.promise, setting.machines),
            measured,
            setting: first.setting.clone(),
            best: all.values.iter().max().filter(|_| first.speed == 1.into()).cloned(),
        };
        Ok((score, all.first))
    }

    /// The value of its best schedule that an optimum with or without `migration` could be.
    pub(crate) fn best_for_the_optimum(&self, migration: bool) -> Option<&Rational> {
        let may_be = migration || self.setting.machines == 1 || !self.promise.migrates;
        self.best.as_ref().filter(|_| may_be)
    }

    /// Whether a schedule that is worth `offline` would show its lowest bound to be wrong.
    pub(crate) fn exceeds_its_bound(&self, offline: &Rational) -> bool {
        let measured = self.measured.clone().with_optimum(offline.clone(), offline.clone());
        self.bounds.lowest().is_some_and(|(_, bound)| measured.exceeds(bound))
    }

    /// `offline` is what a checked schedule on the optimum's machines is worth.
    pub(crate) fn warn_if_above_bound(&self, offline: &Rational) {
        let exceeded = self.bounds.lowest().filter(|_| self.exceeds_its_bound(offline));
        let Some((source, bound)) = exceeded else { return };
        let (title, bound) = (source.title(), bound_text(bound));
        let ratio = ratio_text(offline, &self.measured.value(), 4, Rounding::Down);
        let ratio = ratio.trim_end_matches('0').trim_end_matches('.');
        let fix = match source {
            BoundSource::User => {
                "So that bound is wrong, or the algorithm is not the one it is for"
            }
            _ => "That is a counterexample or a bug; please report it with the instance",
        };
        warn(format_args!(
            "{} exceeds its bound: the ratio is at least {ratio}, and the {title} is {bound}. {fix}",
            self.name
        ));
    }

    /// "12", or for a randomised algorithm "11.52 ± 0.31".
    pub(crate) fn completed_text(&self) -> String {
        match self.measured.trials() {
            Some(trials) => mean_text(trials.completed_mean, trials.completed_margin),
            None => self.measured.completed.to_string(),
        }
    }

    /// The value in the same form, unless it is the number of jobs.
    pub(crate) fn value_text(&self) -> Option<String> {
        let value =
            Some(self.measured.value()).filter(|_| self.setting.objective != Objective::Jobs)?;
        Some(match self.measured.trials() {
            Some(trials) => mean_text(value.to_f64(), trials.value_margin),
            None => value.to_decimal(),
        })
    }

    /// "completes 12", "completes 12 for a value of 101", and over how many trials.
    pub(crate) fn gain_text(&self) -> String {
        format!("{} completes {}{}", self.name, self.completed_text(), self.details())
    }

    /// Another schedule's `value`, to follow [`gain_text`](Self::gain_text) in a sentence.
    pub(crate) fn beside(&self, value: &str) -> String {
        match self.setting.objective {
            Objective::Jobs => value.into(),
            _ => format!("has a value of {value}"),
        }
    }

    /// What follows the number of jobs in a sentence.
    pub(crate) fn details(&self) -> String {
        let value = self.value_text().map(|value| format!(" for a value of {value}"));
        let trials =
            self.measured.trials().map(|it| format!(" (mean of {})", counted(it.count, "trial")));
        value.into_iter().chain(trials).collect()
    }

    pub(crate) fn json(&self) -> ScoreJson<'_> {
        let trials = self.measured.trials();
        let mean = trials.map_or(self.measured.completed as f64, |trials| trials.completed_mean);
        let margin = trials.map(|trials| trials.completed_margin).filter(|it| it.is_finite());
        let parameters = self.setting.parameters.iter();
        ScoreJson {
            parameters: parameters.map(|(name, value)| (&**name, exact_text(value))).collect(),
            completed: self.measured.completed,
            late: self.measured.late,
            value: Exact(self.measured.value()),
            trials: trials.map_or(1, |trials| trials.count),
            completed_mean: mean,
            completed_mean_lower: margin.map(|margin| mean - margin),
            completed_mean_upper: margin.map(|margin| mean + margin),
            bound: self.bounds.stated.map(|(_, bound)| bound),
            sharp_bound: self.bounds.lowest().map(|(_, bound)| bound),
            bound_source: self.bounds.lowest().map(|(source, _)| source.name()),
        }
    }
}

fn exact_text(value: &Value) -> String {
    match value {
        Value::Number(number) => number.to_string(),
        Value::Text(text) => text.clone(),
    }
}

/// With at least three significant digits. A single trial has no interval.
fn mean_text(mean: f64, margin: f64) -> String {
    let decimals = if mean > 0.0 { (2.0 - mean.log10().floor()).max(2.0) as usize } else { 2 };
    match margin.is_finite() {
        true => format!("{mean:.decimals$} ± {margin:.decimals$}"),
        false => format!("{mean:.decimals$}"),
    }
}
