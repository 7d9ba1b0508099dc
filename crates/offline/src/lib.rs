//! The offline optimum of Slackline.
//!
//! [`solve`] brackets the most jobs, or the most weight, that can be completed with preemption. The
//! lower end comes with a checked schedule, and the upper end on request with a [`Certificate`].
//!
//! ```
//! use slackline_model::{Instance, Job};
//! use slackline_offline::{Options, solve};
//!
//! let job = |release, processing, deadline| Job { release, processing, deadline };
//! let instance = Instance::new(vec![job(0, 4, 5), job(1, 1, 2), job(2, 2, 4)], 1)?;
//! let optimum = solve(&instance, &Options::new(1))?;
//! assert_eq!((optimum.lower, optimum.upper), (2, 2));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// The tests inside and outside the crate share files, which call it by this name.
#[cfg(test)]
extern crate self as slackline_offline;

mod certificate;
mod conclusion;
mod energetic;
mod first_schedules;
mod flow;
mod labelling;
mod lagrangian;
mod list_scheduling;
mod local_search;
mod methods;
mod milp;
mod optimum;
mod options;
mod portfolio;
mod problem;
mod solve;
#[cfg(test)]
mod tests;
mod warm_start;

pub use certificate::{Certificate, write_schedule};
pub use milp::{serve_if_worker, serve_if_worker_with};
pub use optimum::{MethodStatistics, Optimum, SolveError};
pub use options::{Options, Solver, parse_gap, parse_work_limit};
pub use solve::{greedy, greedy_for, resume, solve};
pub use warm_start::WarmStart;
