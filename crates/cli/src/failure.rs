//! Why a command ends early, and the exit status that follows.

use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::ExitCode;

use slackline_model::{ErrorKind, InputError, Violation};
use slackline_offline::SolveError;
use slackline_online::{self as online, RunError};

#[derive(Debug, thiserror::Error)]
pub(crate) enum Failure {
    /// Exit status 2.
    #[error(transparent)]
    Input(InputError),
    /// Exit status 1.
    #[error("{0}")]
    Run(String),
    /// Only for standard output: an error about a file must name it.
    #[error("cannot write to standard output ({0})")]
    Output(#[from] io::Error),
}

impl Failure {
    /// A third party's algorithm or family may panic. That is a failed run like any other.
    pub(crate) fn catching_panics<T>(work: impl FnOnce() -> Result<T, Self>) -> Result<T, Self> {
        catch_unwind(AssertUnwindSafe(work))
            .unwrap_or_else(|_| Err(Self::Run("the run panicked, as shown above".into())))
    }

    /// Names the algorithm, where there are several.
    pub(crate) fn about(self, name: &str) -> Self {
        match self {
            Self::Input(error) => Self::Input(error.about(name)),
            Self::Run(message) => Self::Run(format!("{name}: {message}")),
            output => output,
        }
    }

    /// Adds a line to the message of a failed run.
    pub(crate) fn advising(self, advice: &str) -> Self {
        match self {
            Self::Run(message) => Self::Run(format!("{message}\n{advice}")),
            other => other,
        }
    }

    pub(crate) fn report(self) -> ExitCode {
        let status = match &self {
            // The reader, such as `head`, has all that it wants.
            Self::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                return ExitCode::SUCCESS;
            }
            Self::Input(_) => 2,
            Self::Run(_) | Self::Output(_) => 1,
        };
        let _ = writeln!(io::stderr(), "error: {self}");
        ExitCode::from(status)
    }
}

impl From<InputError> for Failure {
    fn from(error: InputError) -> Self {
        match error.kind() {
            ErrorKind::OwnCode => Self::Run(error.to_string()),
            _ => Self::Input(error),
        }
    }
}

impl From<Box<online::Failure>> for Failure {
    fn from(failure: Box<online::Failure>) -> Self {
        match failure.error {
            RunError::Input(error) => error.into(),
            RunError::Violation(Violation::Unfinished(_) | Violation::NotRepeatable) => {
                Self::Run(failure.to_string())
            }
            RunError::Violation(_) => {
                Self::Run(format!("the checker refused the schedule: {failure}"))
            }
        }
    }
}

impl From<RunError> for Failure {
    fn from(error: RunError) -> Self {
        Box::<online::Failure>::from(error).into()
    }
}

impl From<SolveError> for Failure {
    fn from(error: SolveError) -> Self {
        match error {
            SolveError::Input(error) => Self::Input(error),
            _ => Self::Run(error.to_string()),
        }
    }
}
