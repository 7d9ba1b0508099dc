//! A reproduction of the paper: several sweeps below one folder, with one report on top.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use slackline_model::{InputError, disk};
use slackline_online::Algorithms;
use slackline_sweep::{Experiment, Folder};
use slackline_workload::Families;

use crate::topic::Embedded;
use crate::topics::TOPICS;

/// Marks a folder as a reproduction's, before anything else is written to it.
const MARK: &str = ".reproduce";

/// Those that no claim waits for come last.
fn experiments() -> Vec<&'static Embedded> {
    let mut experiments: Vec<_> = TOPICS.iter().flat_map(|topic| topic.experiments).collect();
    experiments.sort_by_key(|experiment| experiment.is_optional);
    experiments
}

/// Whether every claim can be judged without the experiment called `name`.
pub fn is_optional(name: &str) -> bool {
    experiments().iter().any(|experiment| experiment.is_optional && experiment.name == name)
}

/// Whether `reproduce` has written to `dir`.
pub fn is_reproduction(dir: &Path) -> bool {
    dir.join(MARK).is_file()
}

/// Where an experiment's journal is.
pub fn folder_of(dir: &Path, name: &str) -> PathBuf {
    dir.join("experiments").join(name)
}

/// Claims `dir`, writes the experiments' files into it, and validates them all.
pub fn prepare(
    dir: &Path,
    full: bool,
    algorithms: &Algorithms,
    families: &Families,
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
        let written = path
            .parent()
            .map_or(Ok(()), fs::create_dir_all)
            .and_then(|()| disk::replace(path, |file| file.write_all(text.as_bytes())));
        written.map_err(|error| refuse(format!("cannot be written ({error})")))
    };
    write(&dir.join(MARK), "")?;
    (TOPICS.iter().flat_map(|topic| topic.inputs))
        .try_for_each(|(name, text)| write(&folder_of(dir, name), text))?;
    let validated = experiments().into_iter().map(|experiment| {
        let path = folder_of(dir, experiment.name).with_extension("toml");
        let text = if full { experiment.full } else { experiment.quick };
        write(&path, text)?;
        Experiment::embedded(path, text, algorithms, families)
    });
    validated.collect()
}

/// The sweeps in `dir` that have started, and the names of the others.
pub fn open(dir: &Path) -> Result<(Vec<Folder>, Vec<&'static str>), InputError> {
    let names = experiments().into_iter().map(|experiment| experiment.name);
    let (started, waiting): (Vec<_>, _) = names.partition(|name| folder_of(dir, name).is_dir());
    let folders = started.into_iter().map(|name| Folder::open(&folder_of(dir, name)));
    Ok((folders.collect::<Result<_, _>>()?, waiting))
}
