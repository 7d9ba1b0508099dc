//! Measures online deadline schedulers against the offline optimum.
//!
//! This crate is the `slackline` command as a library. A program that adds an algorithm or a
//! workload family to the [`Harness`] gets every subcommand for it.

mod admissions;
mod commands;
mod ending;
mod ends;
mod failure;
mod flags;
mod gantt;
mod harness;
mod interrupt;
mod json;
mod output;
mod paper;
mod promise;
mod refusal;
mod score;
mod stopping;
mod sweeping;
mod table;

pub use harness::Harness;
pub use slackline_model as model;
pub use slackline_offline as offline;
pub use slackline_online as online;
pub use slackline_workload as workload;
