//! One line of the journal.

use std::sync::Arc;

use flate2::Crc;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use slackline_model::{Rational, Weight};
use slackline_results::{FailureKind, Trials};

use crate::key::Key;
use crate::stopping::Effort;

/// A finished piece of work. A `problem` is an instance's content with a number of machines
/// and an objective. Weights are in its units.
#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Record {
    /// Who wrote the lines that follow.
    Writer { version: String, machine: String },
    /// The instance that a task turned out to have.
    Instance {
        task: Key,
        problem: Key,
        jobs: u32,
        /// The weight of the workload's own schedule, or 0.
        witness: Weight,
        /// How many units make the weight 1, if more than one.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        denominator: Option<Weight>,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        extra: Vec<Extra>,
    },
    Run {
        key: Key,
        problem: Key,
        migrates: bool,
        completed: u32,
        late: u32,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        score: Option<Box<Score>>,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        extra: Vec<Extra>,
    },
    /// What one solve has proven.
    Bracket {
        problem: Key,
        migration: bool,
        lower: Weight,
        upper: Weight,
        /// None if the solver crashed, and the bracket is a fall-back.
        effort: Option<Effort>,
        /// The solve wrote a certificate, and `upper` is what that proves.
        #[serde(default, skip_serializing_if = "std::ops::Not::not")]
        certified: bool,
    },
    /// An instance, run or optimum that has to be tried again.
    Failed { key: Key, kind: FailureKind, reason: String },
}

/// What a run is worth, where that is not simply the number of its completed jobs.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Score {
    /// As the user counts weight, and in the mean over the trials.
    pub(crate) value: Rational,
    /// The weight of its best schedule, or 0 if faster machines made that.
    pub(crate) lower: Weight,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) trials: Option<StoredTrials>,
}

/// [`Trials`] for JSON, which has no infinity: a single trial has no margins.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct StoredTrials {
    count: usize,
    completed_mean: f64,
    margins: Option<[f64; 2]>,
}

impl From<Trials> for StoredTrials {
    fn from(Trials { count, completed_mean, completed_margin, value_margin }: Trials) -> Self {
        Self {
            count,
            completed_mean,
            margins: (count > 1).then_some([completed_margin, value_margin]),
        }
    }
}

impl From<StoredTrials> for Trials {
    fn from(StoredTrials { count, completed_mean, margins }: StoredTrials) -> Self {
        let [completed_margin, value_margin] = margins.unwrap_or([f64::INFINITY; 2]);
        Self { count, completed_mean, completed_margin, value_margin }
    }
}

/// A further column and its value. The value is text, since JSON has no infinity.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Extra(pub(super) Arc<str>, pub(super) String);

impl Extra {
    pub(crate) fn list<'a>(columns: impl IntoIterator<Item = (&'a str, f64)>) -> Vec<Self> {
        columns.into_iter().map(|(name, value)| Self(name.into(), format!("{value:?}"))).collect()
    }
}

impl Record {
    /// The reason is cut to fit one cell of a table.
    pub(crate) fn failed(key: Key, kind: FailureKind, reason: &str) -> Self {
        let plain = |character: char| if character.is_control() { ' ' } else { character };
        Self::Failed { key, kind, reason: reason.chars().take(500).map(plain).collect() }
    }

    pub(super) fn to_line(&self) -> String {
        let json = serde_json::to_string(self).expect("a record has no map that JSON could refuse");
        format!("{:08x} {json}\n", checksum(json.as_bytes()))
    }
}

/// The record on a line. None if that is torn or damaged, or has a record of another format.
pub(super) fn from_line<R: DeserializeOwned>(line: &[u8]) -> Option<R> {
    let (stated, json) = str::from_utf8(line).ok()?.split_once(' ')?;
    let intact = u32::from_str_radix(stated, 16) == Ok(checksum(json.as_bytes()));
    intact.then(|| serde_json::from_str(json).ok())?
}

fn checksum(bytes: &[u8]) -> u32 {
    let mut crc = Crc::new();
    crc.update(bytes);
    crc.sum()
}
