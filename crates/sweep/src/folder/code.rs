//! `DIR/code/`: the users' code that made the rows, so that they replay after it is edited.

use std::fs;
use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};

use slackline_external::Code;

use crate::SweepError;
use crate::plan::Plan;

const FOLDER: &str = "code";

/// The copies of `plan`'s code, if `dir` has them.
pub(crate) fn kept(plan: &Plan, dir: &Path) -> Option<PathBuf> {
    Some(dir.join(FOLDER).join(plan.code.as_ref()?)).filter(|copies| copies.is_dir())
}

/// Each edition has a folder of its own, which appears whole or not at all.
pub(crate) fn keep(code: &[Code], plan: &Plan, dir: &Path) -> Result<(), SweepError> {
    let Some(edition) = plan.code.as_ref().filter(|_| kept(plan, dir).is_none()) else {
        return Ok(());
    };
    let folder = dir.join(FOLDER);
    // Shards on other hosts may have the same process number.
    let draft = folder.join(format!(".{:x}.part", RandomState::new().hash_one(std::process::id())));
    let copied = code.iter().try_for_each(|code| code.keep_copy(&draft));
    let moved = copied.and_then(|()| fs::rename(&draft, folder.join(edition)));
    let _ = fs::remove_dir_all(&draft);
    // Another shard may have been quicker.
    moved
        .or_else(|error| kept(plan, dir).map(drop).ok_or(error))
        .map_err(SweepError::writing(&folder))
}
