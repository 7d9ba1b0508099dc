//! Decides whether a sweep may write to a folder.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

use slackline_model::text::quoted;
use slackline_model::{InputError, disk};

use super::manifest::{self, Origin};
use crate::journal;
use crate::plan::Plan;

/// What file systems and tools leave in a folder that the user takes for empty.
const LITTER: [&str; 5] = [".DS_Store", ".gitignore", ".gitkeep", "Thumbs.db", "lost+found"];

/// Accepts a folder that is new or empty, or that holds this experiment in any of its editions.
pub(crate) fn require_usable(dir: &Path, origin: &Origin, plan: &Plan) -> Result<(), InputError> {
    let refuse = |problem: String| {
        let message = format!("{problem}; give --out a new or empty folder");
        Err(InputError::new(message).in_file(dir.display()))
    };
    // Listing comes first: a shard that starts just now may add the manifest at any moment.
    let foreign = match entries(dir) {
        Ok(entries) => entries.into_iter().find(|path| is_foreign(path)),
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(()),
        Err(error) => return refuse(format!("cannot be used as a folder ({error})")),
    };
    if let Ok((other, other_plan)) = manifest::read(dir) {
        if is_same_file(origin, &other) || share_a_run(plan, &other_plan) {
            return Ok(());
        }
        let name = other.file.map_or(quoted(&other.name), |file| file.display().to_string());
        return refuse(format!("holds another experiment, {name}, with none of these runs"));
    }
    match (manifest::format(dir), foreign) {
        (Some(format), _) => journal::require_format(format, &dir.join(manifest::FILE)),
        (None, Some(path)) if !journal::is_in(dir) => {
            let name = quoted(&path.file_name().unwrap_or_default().to_string_lossy());
            refuse(format!("is not empty and holds no sweep, but {name}"))
        }
        (None, _) => Ok(()),
    }
}

fn entries(dir: &Path) -> io::Result<Vec<PathBuf>> {
    fs::read_dir(dir)?.map(|entry| Ok(entry?.path())).collect()
}

/// Anything but litter and what a sweep leaves that is killed before its manifest is in place.
fn is_foreign(path: &Path) -> bool {
    let is_ours = |file: &PathBuf| {
        journal::is_journal(file)
            || file.extension().is_some_and(|it| it == "draft" || it == "lock")
    };
    if path.ends_with(journal::FOLDER) {
        return !entries(path).is_ok_and(|files| files.iter().all(is_ours));
    }
    !LITTER.iter().any(|name| path.ends_with(name))
        && !disk::is_draft_of(path, manifest::FILE.as_ref())
}

/// A file of the same name counts as the recorded one if that is gone: it has moved.
fn is_same_file(present: &Origin, recorded: &Origin) -> bool {
    let [present_path, recorded_path] =
        [present, recorded].map(|origin| origin.file.as_ref()?.canonicalize().ok());
    present.name == recorded.name && (recorded_path.is_none() || recorded_path == present_path)
}

/// Changes to input files and to a user's own code aside.
fn share_a_run(one: &Plan, other: &Plan) -> bool {
    fn overlap<'a, T, K: Ord>(one: &'a [T], other: &'a [T], key: impl Fn(&'a T) -> K) -> bool {
        let keys: BTreeSet<K> = one.iter().map(&key).collect();
        other.iter().any(|item| keys.contains(&key(item)))
    }
    one.seed == other.seed
        && overlap(&one.sources, &other.sources, |it| {
            (&it.workload.family, &it.workload.parameters)
        })
        && overlap(&one.points, &other.points, |it| {
            (it.machines, &it.algorithm, &it.epsilon, &it.delta, &it.parameters)
        })
}
