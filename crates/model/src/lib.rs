//! Exact time, instances, schedules and the independent schedule checker.
//!
//! Numbers are read as [`Rational`]s and scaled once to whole [`Ticks`]. What does not fit is
//! refused with an [`InputError`]; nothing is rounded.

mod check;
mod edf;
mod error;
mod file;
mod instance;
pub mod limits;
mod literal;
mod measure;
mod rational;
mod schedule;
mod slack;
pub mod text;
mod value;
mod weights;

// For the other crates of Slackline. Later releases may change them.
#[doc(hidden)]
pub mod disk;
#[doc(hidden)]
pub mod table;

pub use check::{Checked, Commitment, Rules, Violation, check, check_weighted};
pub use error::{ErrorKind, InputError};
pub use instance::{Instance, Job, Ticks};
pub use measure::Measure;
pub use rational::Rational;
pub use schedule::{Admission, Intervals, Piece, Schedule};
pub use slack::MissingSlack;
pub use value::Value;
pub use weights::{Objective, Weight, Weights};
