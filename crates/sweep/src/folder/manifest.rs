//! `DIR/sweep.json`: the present grid, and how the folder was made.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use slackline_model::{InputError, disk};
use slackline_results::Provenance;

use crate::error::reading;
use crate::journal::{self, FORMAT};
use crate::plan::{self, MAX_ROWS, Plan};
use crate::{SweepError, upgrade};

pub(super) const FILE: &str = "sweep.json";

/// Where a grid came from.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Origin {
    pub(crate) name: String,
    /// The experiment file's absolute path.
    pub(crate) file: Option<PathBuf>,
    pub(crate) provenance: Provenance,
}

#[derive(Serialize, Deserialize)]
struct Manifest<O, P> {
    slackline_format: u64,
    origin: O,
    plan: P,
}

#[derive(Deserialize)]
struct Format {
    slackline_format: u64,
}

pub(super) fn read(dir: &Path) -> Result<(Origin, Plan), InputError> {
    let path = dir.join(FILE);
    if !path.is_file() {
        let message = "holds no sweep; give the folder that `slackline sweep` wrote to";
        return Err(InputError::new(message).in_file(dir.display()));
    }
    let bytes = fs::read(&path).map_err(reading(&path))?;
    let damaged = |cause: &dyn std::fmt::Display| {
        InputError::new(format!("is damaged ({cause}); run the sweep again to restore it"))
            .in_file(path.display())
    };
    let Manifest { slackline_format, origin, mut plan } = match serde_json::from_slice(&bytes) {
        Ok(manifest) => manifest,
        Err(error) => {
            format_in(&bytes).map_or(Ok(()), |format| journal::require_format(format, &path))?;
            return Err(damaged(&error));
        }
    };
    journal::require_format(slackline_format, &path)?;
    require_possible(&plan).map_err(|error| damaged(&error))?;
    if slackline_format < FORMAT {
        upgrade::plan(&mut plan, &bytes).map_err(|error| damaged(&error))?;
    }
    Ok((origin, plan))
}

fn require_possible(plan: &Plan) -> Result<(), InputError> {
    if !(1..=MAX_ROWS).contains(&plan.rows()) {
        return Err(InputError::new("its number of rows is impossible"));
    }
    plan.points.iter().try_for_each(|point| plan::setting(point).map(drop))
}

/// The format of the manifest in `dir`, if Slackline wrote one, however old or new.
pub(super) fn format(dir: &Path) -> Option<u64> {
    format_in(&fs::read(dir.join(FILE)).ok()?)
}

fn format_in(bytes: &[u8]) -> Option<u64> {
    serde_json::from_slice(bytes).ok().map(|Format { slackline_format }| slackline_format)
}

impl Origin {
    /// Makes `plan` the present grid of `dir`, in one step.
    pub(crate) fn record(&self, plan: &Plan, dir: &Path) -> Result<(), SweepError> {
        let mut origin = self.clone();
        // JSON cannot hold every path.
        origin.file.take_if(|path| path.to_str().is_none());
        let manifest = Manifest { slackline_format: FORMAT, origin, plan };
        let mut bytes = serde_json::to_vec_pretty(&manifest).expect("all keys of maps are text");
        bytes.push(b'\n');
        let path = dir.join(FILE);
        if fs::read(&path).is_ok_and(|present| present == bytes) {
            return Ok(());
        }
        let written = fs::create_dir_all(dir.join(journal::FOLDER))
            .and_then(|()| disk::replace(&path, |file| file.write_all(&bytes)));
        written.map_err(SweepError::writing(&path))
    }
}

/// The processor, its cores and the operating system.
pub(crate) fn this_machine() -> String {
    use std::env::consts::{ARCH, OS};
    let cpuinfo = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = cpuinfo.lines().find_map(|line| line.strip_prefix("model name")?.split_once(':'));
    let processor = model.map_or(ARCH, |(_, name)| name.trim());
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    format!("{processor}, {cores} core{}, {OS}", if cores == 1 { "" } else { "s" })
}
