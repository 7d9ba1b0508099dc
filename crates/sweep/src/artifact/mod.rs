//! `DIR/artifact/`: the files that confirm each row without a solver or an algorithm.
//!
//! Each problem has a folder, named by its key. A file is written whole, and before its record in
//! the journal. Its name says what it shows, so shards never disagree about one, and their folders
//! can be copied into each other.

mod backing;
mod cost;
mod keep;
mod verify;

use std::path::{Path, PathBuf};
use std::{fmt, fs, io};

use slackline_model::Weight;

pub(crate) use backing::confine;
pub(crate) use keep::{Artifact, pack};
pub use verify::{Confirmed, Fault, Verification, jobs_to_verify};

use crate::key::Key;

const FOLDER: &str = "artifact";

/// A file in a problem's folder. Weights are in the problem's units.
#[derive(Clone, Copy, PartialEq)]
enum Item {
    Instance,
    /// The workload's own schedule.
    Witness(Weight),
    /// The schedule of each trial.
    Run(Key),
    Proof(Ends),
}

#[derive(Clone, Copy, PartialEq)]
struct Ends {
    migration: bool,
    lower: Weight,
    upper: Weight,
}

impl Item {
    fn named(name: &str) -> Option<Self> {
        let (stem, _) = name.split_once('.')?;
        let item = match Vec::from_iter(stem.split('-'))[..] {
            ["workload", weight] => Self::Witness(weight.parse().ok()?),
            ["run", key] => Self::Run(key.parse().ok()?),
            [kind, lower, upper] => Self::Proof(Ends {
                migration: kind == "migratory",
                lower: lower.parse().ok()?,
                upper: upper.parse().ok()?,
            }),
            _ => Self::Instance,
        };
        (item.to_string() == name).then_some(item)
    }

    /// From the sweep's folder.
    fn path(self, problem: Key) -> PathBuf {
        folder_of(problem).join(self.to_string())
    }
}

impl fmt::Display for Item {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Instance => write!(f, "jobs.csv"),
            Self::Witness(weight) => write!(f, "workload-{weight}.schedule"),
            Self::Run(key) => write!(f, "run-{key}.schedule"),
            Self::Proof(Ends { migration, lower, upper }) => {
                write!(f, "{}-{lower}-{upper}.proof", if *migration { "migratory" } else { "opt" })
            }
        }
    }
}

/// From the sweep's folder.
fn folder_of(problem: Key) -> PathBuf {
    Path::new(FOLDER).join(problem.to_string())
}

/// The files that the sweep in `dir` has of `problem`, in the order of their names.
fn items(dir: &Path, problem: Key) -> io::Result<Vec<Item>> {
    Ok(names(&dir.join(folder_of(problem)))?.iter().filter_map(|name| Item::named(name)).collect())
}

/// None if there is no such folder.
fn names(folder: &Path) -> io::Result<Vec<String>> {
    let name = |entry: io::Result<fs::DirEntry>| Ok(entry?.file_name().to_string_lossy().into());
    let mut names = match fs::read_dir(folder) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Vec::new(),
        entries => entries?.map(name).collect::<io::Result<_>>()?,
    };
    names.sort_unstable();
    Ok(names)
}
