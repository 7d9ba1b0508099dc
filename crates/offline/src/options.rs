use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use slackline_model::text::quoted;
use slackline_model::{InputError, Schedule};

/// How the optimum is sought.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Solver {
    /// Exact methods, searches and bounds in turn, until the bracket closes.
    #[default]
    Auto,
    /// The mixed-integer programme, on CBC. It needs [`serve_if_worker`](crate::serve_if_worker).
    Milp,
}

impl FromStr for Solver {
    type Err = InputError;

    fn from_str(name: &str) -> Result<Self, InputError> {
        match name {
            "auto" => Ok(Self::Auto),
            "milp" => Ok(Self::Milp),
            _ => Err(InputError::new(format!("{} is no solver; use auto or milp", quoted(name)))),
        }
    }
}

impl fmt::Display for Solver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Auto => "auto",
            Self::Milp => "milp",
        })
    }
}

/// Which optimum is wanted, and what may be spent on it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// m
    pub machines: usize,
    /// Whether a job may go on, after a preemption, on another machine.
    pub migration: bool,
    /// How the optimum is sought.
    pub solver: Solver,
    /// When to settle for the best bracket so far, in wall-clock time.
    pub time_limit: Duration,
    /// How many threads may work. With 1, all work is done on the calling thread.
    pub threads: usize,
    /// A known schedule, in any multiple of the instance's ticks. The answer completes at least as
    /// many jobs. Its late jobs are left out, and an invalid one is ignored with a warning.
    pub start: Option<Schedule>,
}

impl Options {
    /// No migration, [`Solver::Auto`], 10 seconds and one thread.
    pub fn new(machines: usize) -> Self {
        Self {
            machines,
            migration: false,
            solver: Solver::Auto,
            time_limit: Duration::from_secs(10),
            threads: 1,
            start: None,
        }
    }
}
