//! A reproduction of the paper: several sweeps below one folder, with one report on top.

mod conclusion;
mod experiments;

use std::fs;
use std::path::{Path, PathBuf};

use slackline_model::InputError;
use slackline_sweep::{Experiment, Folder};

use crate::Harness;
pub(crate) use conclusion::Conclusion;
use experiments::{EXPERIMENTS, INPUTS};

/// Marks a folder as a reproduction's, before anything else is written to it.
const MARK: &str = ".reproduce";

pub(crate) fn is_reproduction(dir: &Path) -> bool {
    dir.join(MARK).is_file()
}

/// Where an experiment's journal is.
pub(crate) fn folder_of(dir: &Path, name: &str) -> PathBuf {
    dir.join("experiments").join(name)
}

/// Claims `dir`, writes the experiments' files into it, and validates them all.
pub(crate) fn prepare(
    dir: &Path,
    full: bool,
    harness: &Harness,
) -> Result<Vec<Experiment>, InputError> {
    let refuse = |problem: String| {
        InputError::new(format!("{problem}; give --out a new or empty folder"))
            .in_file(dir.display())
    };
    let is_visible = |entry: fs::DirEntry| !entry.file_name().as_encoded_bytes().starts_with(b".");
    if !is_reproduction(dir)
        && fs::read_dir(dir).is_ok_and(|entries| entries.flatten().any(is_visible))
    {
        return Err(refuse("is not empty and holds no reproduction".into()));
    }
    let write = |path: &Path, text: &str| {
        let written =
            path.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::write(path, text));
        written.map_err(|error| refuse(format!("cannot be written ({error})")))
    };
    write(&dir.join(MARK), "")?;
    INPUTS.iter().try_for_each(|(name, text)| write(&folder_of(dir, name), text))?;
    let validated = EXPERIMENTS.iter().map(|experiment| {
        let path = folder_of(dir, experiment.name).with_extension("toml");
        let text = if full { experiment.full } else { experiment.quick };
        write(&path, text)?;
        Experiment::embedded(path, text, &harness.algorithms, &harness.families)
    });
    validated.collect()
}

/// The sweeps in `dir` that have started, and the names of the others.
pub(crate) fn open(dir: &Path) -> Result<(Vec<Folder>, Vec<&'static str>), InputError> {
    let names = EXPERIMENTS.iter().map(|experiment| experiment.name);
    let (started, waiting): (Vec<_>, _) = names.partition(|name| folder_of(dir, name).is_dir());
    let folders = started.into_iter().map(|name| Folder::open(&folder_of(dir, name)));
    Ok((folders.collect::<Result<_, _>>()?, waiting))
}
