//! When a solve stops, and which earlier solves stand in for it.

use std::time::Duration;

use serde::{Deserialize, Serialize};

/// The `solver` of an experiment that leaves the optimum out.
pub(crate) const NO_SOLVER: &str = "none";

/// The keys of `[optimum]` that say how each optimum is solved.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Stopping {
    pub(crate) solver: String,
    pub(crate) time_limit: Duration,
    #[serde(default)]
    pub(crate) gap: f64,
    /// It replaces `time_limit`.
    #[serde(default)]
    pub(crate) work_limit: Option<f64>,
    /// The time of the whole sweep. It replaces `time_limit`, too.
    #[serde(default)]
    pub(crate) total_time: Option<Duration>,
    /// Whether the folder keeps what confirms each row; see [`crate::artifact`].
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) certificates: bool,
}

/// What went into a recorded bracket.
#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Effort {
    /// `spent` is the solve's limit, unless it stopped early at the gap.
    Time { solver: String, spent: Duration },
    /// The options of a solve that counted work. They determine its bracket.
    Work { limit: f64, gap: f64 },
}

impl Stopping {
    pub(crate) fn solves(&self) -> bool {
        self.solver != NO_SOLVER
    }

    /// A unit of work takes about a second.
    pub(crate) fn longest_solve(&self) -> Duration {
        let time_of = |work| Duration::try_from_secs_f64(work).unwrap_or(Duration::MAX);
        self.work_limit.map_or(self.time_limit, time_of)
    }

    /// Whether a solve of this sweep would only repeat the one that left a bracket of this `width`.
    pub(crate) fn would_repeat(&self, effort: &Effort, width: f64) -> bool {
        match (effort, self.work_limit) {
            (Effort::Time { solver, spent }, None) => {
                self.total_time.is_none() && *solver == self.solver && *spent >= self.time_limit
            }
            (&Effort::Work { limit, gap }, Some(work_limit)) => {
                let stopped_in_time = width <= self.gap && limit <= work_limit;
                let ran_out = width > gap && limit == work_limit;
                gap >= self.gap && (stopped_in_time || ran_out)
            }
            _ => false,
        }
    }
}
