//! Why the checker refused a run, as JSON.

use std::borrow::Cow;

use serde::Serialize;
use slackline_model::{Instance, Rational};
use slackline_online::{Failure, LateJob};

#[derive(Serialize)]
pub(crate) struct RefusalJson<'a> {
    reason: String,
    trial: Option<usize>,
    #[serde(flatten)]
    late: Option<Late<'a>>,
}

#[derive(Serialize)]
struct Late<'a> {
    job: Cow<'a, str>,
    release: &'a Rational,
    processing: &'a Rational,
    deadline: &'a Rational,
    admitted: &'a Rational,
    machine: usize,
    lacking: &'a Rational,
    completion: Option<&'a Rational>,
    ran_instead: Vec<Other<'a>>,
}

#[derive(Serialize)]
struct Other<'a> {
    job: &'a str,
    time: &'a Rational,
}

impl<'a> RefusalJson<'a> {
    pub(crate) fn new(failure: &'a Failure, instance: &'a Instance) -> Self {
        let late = failure.late.as_ref().map(|late: &LateJob| Late {
            job: instance.id(late.job),
            release: &late.release,
            processing: &late.processing,
            deadline: &late.deadline,
            admitted: &late.admitted,
            machine: late.machine + 1,
            lacking: &late.lacking,
            completion: late.finished.as_ref(),
            ran_instead: late.ran_instead.iter().map(|(job, time)| Other { job, time }).collect(),
        });
        Self { reason: failure.to_string(), trial: failure.trial, late }
    }
}
