//! Resumable experiment grids for Slackline, on one machine or a Slurm cluster.
//!
//! This crate is a part of the `slackline` command. Programs use it through that crate's `Harness`.
//!
//! An [`Experiment`] is a validated experiment file. Running it appends each finished piece of
//! work to a journal in the output [`Folder`], and rows are only ever read back from there. So the
//! process may end at any moment, and running it again does just what is missing.
//!
//! ```
//! use slackline_online::Algorithms;
//! use slackline_sweep::{Experiment, Options};
//! use slackline_workload::Families;
//!
//! let text = "grid.epsilon = [0.5, 1]\nworkload = [{ family = 'poisson', jobs = 10 }]";
//! let experiment =
//!     Experiment::embedded("example", text, &Algorithms::builtin(), &Families::builtin())?;
//! let dir = tempfile::tempdir()?;
//! let folder = experiment.run(dir.path(), &Options::new(1))?;
//! assert_eq!(folder.results().rows.len(), 2);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod artifact;
mod batches;
mod error;
mod experiment;
mod file;
mod folder;
mod grid;
mod journal;
mod key;
mod panics;
mod plan;
mod run;
mod shard;
mod slurm;
mod state;
mod stopping;
mod tally;
mod upgrade;
mod widths;

pub use artifact::{Confirmed, Fault, Verification, jobs_to_verify};
pub use error::SweepError;
pub use experiment::Experiment;
pub use folder::Folder;
pub use run::{Options, Timed};
pub use shard::Shard;
pub use slurm::{Array, Queue, Submission};
pub use tally::Tally;
pub use widths::Widths;
