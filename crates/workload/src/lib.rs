//! Where instances come from: random families, files and logs, adversaries, and a search.
//!
//! ```
//! use std::path::Path;
//!
//! use slackline_online::{Algorithms, Setting};
//! use slackline_workload::{Families, Request};
//!
//! let keys = [("jobs".to_owned(), "50".to_owned())].into();
//! let workload = Families::builtin().configure("poisson", &keys, Path::new("."))?;
//! let setting = Setting::new("0.5".parse()?, None, 2)?;
//! let algorithms = Algorithms::builtin();
//! let generated = workload.generate(&Request::new(&setting, algorithms.get("blocking")?, 1, 0))?;
//! assert_eq!(generated.instance.jobs().len(), 50);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod adversaries;
mod deadlines;
mod family;
mod files;
mod keys;
mod random;
mod registry;
mod search;
mod workload;

pub use adversaries::FORCED_RATIO;
pub use family::{Family, Generated, Request, Varies};
pub use keys::{KeyError, Keys};
pub use registry::Families;
pub use search::Search;
pub use workload::Workload;
