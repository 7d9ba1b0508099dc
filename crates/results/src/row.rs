//! One row of `results.csv`.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::sync::Arc;

use slackline_model::Value;

use crate::{Measured, Point, Status};

/// A `[[workload]]` with one value for each of its keys.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Workload {
    /// The `workload` column: the table's `name`, or its family.
    pub name: String,
    /// The family.
    pub family: String,
    /// Every key that has a value, given or by default.
    pub parameters: BTreeMap<String, Value>,
    /// The keys that are no axis, so that their values are pooled as repetitions are: those that
    /// have no effect, and the `path` of a file in a set.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub pooled: BTreeSet<String>,
}

/// One instance, parameter point and algorithm.
#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    /// The row's place in the whole grid, from 1. `slackline instance DIR ROW` takes it.
    pub number: usize,
    /// Where the instance came from.
    pub workload: Arc<Workload>,
    /// Which of the workload's instances, from 0.
    pub repetition: usize,
    /// The parameters and the algorithm.
    pub point: Arc<Point>,
    /// The numbers, or why the run failed.
    pub outcome: Result<Measured, Failure>,
}

/// Why a run has no numbers.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Failure {
    /// For programs.
    pub kind: FailureKind,
    /// For people: the `reason` column.
    pub reason: String,
}

/// The failures that a claim must tell apart.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize,
)]
#[serde(rename_all = "lowercase")]
pub enum FailureKind {
    /// The checker found that the algorithm broke its commitment.
    Commitment,
    /// Anything else.
    #[default]
    Other,
}

impl<T: Into<String>> From<T> for Failure {
    fn from(reason: T) -> Self {
        Self { kind: FailureKind::Other, reason: reason.into() }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.reason)
    }
}

impl Row {
    /// Whether the row failed, and if not, what is known of its optimum.
    pub fn status(&self) -> Status {
        self.outcome.as_ref().map_or(Status::Failed, Measured::status)
    }
}
