use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use slackline_model::limits::{MAX_DURATION, require_machines};
use slackline_model::text::quoted;
use slackline_model::{InputError, Objective, Rational, Schedule};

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
    /// What is maximised.
    pub objective: Objective,
    /// Whether the answer is to have a [`Certificate`](crate::Certificate).
    pub certificate: bool,
    /// How the optimum is sought.
    pub solver: Solver,
    /// When to settle for the best bracket so far, in wall-clock time.
    pub time_limit: Duration,
    /// Replaces `time_limit` by counted work, in units of about a second. The answer is then the
    /// same on every computer. Such a solve runs on one thread, and not with [`Solver::Milp`].
    pub work_limit: Option<f64>,
    /// The solve ends once (upper − lower)/upper is at most this.
    pub gap: f64,
    /// How many threads may work. With 1, all work is done on the calling thread.
    pub threads: usize,
    /// A known schedule, in any multiple of the instance's ticks. The answer has at least its
    /// value. Its late jobs are left out, and an invalid one is ignored with a warning.
    pub start: Option<Schedule>,
    /// Methods to leave out, to measure what they earn. Their names may change.
    #[doc(hidden)]
    pub without: Vec<String>,
}

impl Options {
    /// Counts jobs: no migration, no certificate, [`Solver::Auto`], 10 seconds, no gap and one thread.
    pub fn new(machines: usize) -> Self {
        Self {
            machines,
            migration: false,
            objective: Objective::Jobs,
            certificate: false,
            solver: Solver::Auto,
            time_limit: Duration::from_secs(10),
            work_limit: None,
            gap: 0.0,
            threads: 1,
            start: None,
            without: Vec::new(),
        }
    }

    pub(crate) fn validate(&self) -> Result<(), InputError> {
        require_machines(self.machines)?;
        gap(Some(self.gap), &self.gap.to_string())?;
        let Some(work) = self.work_limit else { return Ok(()) };
        work_limit(Some(work), &work.to_string())?;
        if self.solver == Solver::Milp {
            let problem = "the work of CBC cannot be counted";
            let fix = "use the solver auto, or a time limit in place of the work limit";
            return Err(InputError::new(format!("{problem}; {fix}")));
        }
        Ok(())
    }
}

/// Reads a value for [`Options::gap`], written as `1%` or as `0.01`.
pub fn parse_gap(text: &str) -> Result<f64, InputError> {
    let share = match text.trim().strip_suffix('%') {
        Some(percent) => number(percent).map(|percent| percent / 100),
        None => number(text),
    };
    gap(share.map(|share| share.to_f64()), text)
}

/// Reads a value for [`Options::work_limit`], such as `10`, `0.5` or `1/4`.
pub fn parse_work_limit(text: &str) -> Result<f64, InputError> {
    work_limit(number(text).map(|work| work.to_f64()), text)
}

fn number(text: &str) -> Option<Rational> {
    text.trim().parse().ok()
}

fn gap(share: Option<f64>, text: &str) -> Result<f64, InputError> {
    share.filter(|share| (0.0..1.0).contains(share)).ok_or_else(|| {
        let fix = "write a share from 0 to below 100%, like 1% or 0.01";
        InputError::new(format!("{} is no gap; {fix}", quoted(text)))
    })
}

fn work_limit(work: Option<f64>, text: &str) -> Result<f64, InputError> {
    let most = MAX_DURATION.as_secs_f64();
    work.filter(|&work| 0.0 < work && work <= most).ok_or_else(|| {
        let fix = format!("write a number above 0 and up to {most} without a unit, like 10 or 0.5");
        InputError::new(format!("{} is no work limit; {fix}", quoted(text)))
    })
}
