//! Online deadline schedulers, and the simulator that runs them.
//!
//! An [`OnlineAlgorithm`] sees the world only through [`Machines`], which holds no job before its
//! release. Algorithm 1 of the paper is in `blocking/mod.rs`.
//!
//! ```
//! use slackline_model::Instance;
//! use slackline_online::{Algorithms, Setting};
//!
//! let instance = Instance::parse("r,p,d\n0,3,3.3\n1/2,1,4", "example")?;
//! let setting = Setting::new("0.1".parse()?, None, 1)?;
//! let run = Algorithms::builtin().get("blocking")?.run(&instance, &setting)?;
//! assert_eq!(run.completed, 1);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod algorithm;
mod aliases;
mod audit;
mod auditing;
mod available;
mod blocking;
mod online_algorithm;
mod parameter;
mod promise;
mod registry;
mod rivals;
mod room;
mod setting;
mod sharp_bound;
mod simulation;
mod tournament;
mod waiting;
mod weighted;

pub use algorithm::Algorithm;
pub use aliases::{AUDIT_COLUMNS, PARAMETER_ALIASES, audit};
pub use audit::measures;
pub use auditing::{Audit, Audited};
pub use online_algorithm::OnlineAlgorithm;
pub use parameter::Parameter;
pub use promise::Promise;
pub use registry::Algorithms;
pub use room::measures as room_measures;
pub use setting::Setting;
pub use simulation::{Failure, Game, JobId, LateJob, Machines, Run, RunError, Trials};
