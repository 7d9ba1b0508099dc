use slackline_model::{InputError, Schedule, Violation};

/// A bracket `lower` ≤ OPT ≤ `upper`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Optimum {
    /// The number of jobs that `schedule` completes.
    pub lower: usize,
    /// No schedule completes more.
    pub upper: usize,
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
}

impl Optimum {
    /// Whether the bracket is closed, so that `lower` is the optimum.
    pub fn is_proven(&self) -> bool {
        self.lower == self.upper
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
