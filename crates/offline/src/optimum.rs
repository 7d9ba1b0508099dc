use std::time::Duration;

use slackline_model::{InputError, Schedule, Violation, Weight};

use crate::Certificate;

/// A bracket `lower_value` ≤ OPT ≤ `upper_value`. If jobs are counted, `lower` and `upper` are the same.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Optimum {
    /// The number of jobs that `schedule` completes.
    pub lower: usize,
    /// No schedule completes more. Under another objective, this is just the jobs that fit their windows.
    pub upper: usize,
    /// What `schedule` earns, in the whole units of the instance's weights for the objective.
    pub lower_value: Weight,
    /// No schedule earns more.
    pub upper_value: Weight,
    /// It is there if [`Options::certificate`](crate::Options) asked for it.
    pub certificate: Option<Certificate>,
    /// It has passed the checker.
    pub schedule: Schedule,
    /// What found the schedule. Where the instance splits, the methods are joined by ` + `.
    /// Like the schedule itself, it may depend on the speed of the computer.
    pub lower_method: String,
    /// What proved the upper end, in the same form.
    pub upper_method: String,
    /// What went wrong on the way. The bracket holds all the same.
    pub warnings: Vec<String>,
    /// A MILP worker crashed and the bracket is open, so another try may do better.
    pub solver_failed: bool,
    /// What each method that had a turn spent and gained.
    pub statistics: Vec<MethodStatistics>,
}

/// What one method did in one solve.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct MethodStatistics {
    /// As in [`Optimum::lower_method`]. The names may change between releases.
    pub name: &'static str,
    /// On all threads together.
    pub time: Duration,
    /// How often it ran, on any part of the instance.
    pub turns: usize,
    /// By how many jobs it raised the lower end, if jobs are counted.
    pub lower_gain: usize,
    /// By how many jobs it lowered the upper end, if jobs are counted.
    pub upper_gain: usize,
    /// By how much it raised [`Optimum::lower_value`].
    pub raised: Weight,
    /// By how much it lowered [`Optimum::upper_value`].
    pub lowered: Weight,
}

impl Optimum {
    /// Whether the bracket is closed, so that `lower_value` is the optimum.
    pub fn is_proven(&self) -> bool {
        self.lower_value == self.upper_value
    }
}

/// Why there is no bracket.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// The options ask for something impossible.
    #[error(transparent)]
    Input(#[from] InputError),
    /// The MILP was asked for in a program that cannot be its own worker.
    #[error("the MILP runs in worker processes; call serve_if_worker() first in main")]
    NoWorkers,
    /// The checker refused the schedule. This is a bug.
    #[error("the optimum's schedule is invalid, which is a bug: {0}")]
    Invalid(#[from] Violation),
    /// The methods contradict each other. This is a bug.
    #[error("the solver contradicts itself, which is a bug: {0}")]
    Contradiction(String),
}
