//! Keeps two sweeps from the same work.
//!
//! A sweep locks its own journal file, and the lock ends with the process. Shards never need each
//! other's locks, so where a file system has none the sweep goes on without.

use std::fs::{File, TryLockError};
use std::path::Path;
use std::thread::sleep;
use std::time::Duration;

use slackline_model::InputError;

use super::{files, shard_of};
use crate::Shard;

/// The shards that are being run in `dir` now.
pub(crate) fn running(dir: &Path) -> Vec<Shard> {
    running_among(dir, |_| true)
}

/// Locks `file`, the journal of `shard`, unless a sweep with some of the same work is running.
pub(super) fn acquire(file: &File, dir: &Path, shard: Shard) -> Result<(), InputError> {
    // `status` holds the lock for an instant to see whether it is free.
    for _ in 0..20 {
        if !is_held(file.try_lock()) {
            let rivals = running_among(dir, |other| other != shard && other.overlaps(shard));
            if rivals.is_empty() {
                return Ok(());
            }
            // Of two sweeps that start at once, the one that looks again later gives way.
            let _ = file.unlock();
        }
        sleep(Duration::from_millis(10 + u64::from(std::process::id() % 7)));
    }
    let message = "another sweep is already running this work here; wait for it or stop it, or \
                   give --out another folder";
    Err(InputError::new(message).in_file(dir.display()))
}

fn running_among(dir: &Path, matters: impl Fn(Shard) -> bool) -> Vec<Shard> {
    let is_locked = |path: &Path| File::open(path).is_ok_and(|it| is_held(it.try_lock_shared()));
    (files(dir).unwrap_or_default().iter())
        .filter_map(|path| shard_of(path).filter(|&shard| matters(shard) && is_locked(path)))
        .collect()
}

fn is_held(attempt: Result<(), TryLockError>) -> bool {
    matches!(attempt, Err(TryLockError::WouldBlock))
}
