//! The log of a cluster or a simulator, in any format, as jobs in the order of their submission.
//!
//! Each of `formats/` recognises its files, and lays them out as rows and columns. One reader turns
//! the rows of all of them into jobs.
//!
//! ```
//! use slackline_logs::{Log, Reading};
//!
//! let text = "submit,start,end\n0,5,20\n3,20,22\n";
//! let log = Log::parse(text.into(), "jobs.csv", &Reading::default())?;
//! assert_eq!((log.jobs[1].submit, log.jobs[1].run_time), (3, 2));
//! # Ok::<(), slackline_model::InputError>(())
//! ```

mod collector;
mod columns;
mod earlier;
mod formats;
mod layout;
mod outcome;
mod reader;
mod table;

use slackline_model::table::{Dialect, Time};
use slackline_model::{InputError, Rational, Ticks};

use collector::Collector;
pub use earlier::Correction;
use earlier::Earlier;

/// The keys that name a column.
pub const COLUMN_KEYS: [&str; 6] = [
    "submit_column",
    "runtime_column",
    "start_column",
    "end_column",
    "status_column",
    "weight_column",
];

/// What the user has said about a log.
#[derive(Debug, Default)]
pub struct Reading<'a> {
    /// For each of [`COLUMN_KEYS`], a name or a number from 1.
    pub columns: [Option<&'a str>; 6],
    /// How a table is written.
    pub dialect: Dialect,
    /// Whether the jobs that failed are dropped.
    pub completed_only: bool,
    /// The jobs that were submitted before it are dropped.
    pub since: Option<Time>,
}

/// One job of a log.
#[derive(Clone, Copy, Debug)]
pub struct Logged {
    /// When it was submitted.
    pub submit: Ticks,
    /// How long it ran.
    pub run_time: Ticks,
}

/// A log that was read.
pub struct Log {
    /// What errors call it.
    pub name: String,
    /// By submit time, and otherwise in the file's order.
    pub jobs: Vec<Logged>,
    /// One for each job, if a column was named for them.
    pub weights: Option<Vec<Rational>>,
    /// The ticks in a second, or in the log's own unit.
    pub ticks_per_second: Ticks,
    /// The format and the columns that were found, and the rows that were dropped.
    pub notes: Vec<String>,
    /// What may be wrong.
    pub warnings: Vec<String>,
    /// The keys that have no effect on this log, each with the reason.
    pub idle: Vec<(&'static str, &'static str)>,
    /// How an earlier release misread it.
    pub correction: Option<Correction>,
}

impl Log {
    /// Reads the unpacked bytes of a file, which errors call `name`.
    pub fn parse(bytes: Vec<u8>, name: &str, reading: &Reading) -> Result<Self, InputError> {
        let earlier = Earlier::default();
        let mut jobs = Collector::new(reading, &earlier);
        formats::read(bytes, &mut jobs).map_err(|error| error.in_file(name))?;
        Ok(jobs.finish(name))
    }
}
