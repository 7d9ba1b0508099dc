//! Keeps two sweeps from the same work.
//!
//! A sweep locks a file beside its journal file, and writes its process there. The lock ends with it. On an
//! SMB share, a lock on the journal itself would keep out every reader. Shards never need each
//! other's locks, so where a file system has none the sweep goes on without.

use std::fs::{self, File, TryLockError};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::thread::sleep;
use std::time::Duration;

use slackline_model::InputError;

use super::{files, path_of, shard_of};
use crate::{Shard, SweepError, upgrade};

const LOCK_ENDING: &str = "lock";

/// The right to run a shard.
pub(super) struct Lock {
    file: File,
    path: PathBuf,
}

/// The shards that are being run in `dir` now.
pub(crate) fn running(dir: &Path) -> Vec<Shard> {
    running_among(dir, |_| true)
}

impl Lock {
    /// Fails if a sweep with some of the work of `shard` is running.
    pub(super) fn acquire(dir: &Path, shard: Shard) -> Result<Self, SweepError> {
        let journal = path_of(dir, shard);
        let path = journal.with_extension(LOCK_ENDING);
        // `status` holds the lock for an instant to see whether it is free.
        for _ in 0..20 {
            let file = File::options().append(true).create(true).open(&path);
            let file = file.map_err(SweepError::writing(&path))?;
            // A sweep that has ended since the file was opened has removed it.
            if !is_held(file.try_lock()) && path.exists() {
                let rivals = running_among(dir, |other| other != shard && other.overlaps(shard));
                if rivals.is_empty() && !is_locked(&journal) {
                    let _ =
                        file.set_len(0).and_then(|()| (&file).write_all(this_process().as_bytes()));
                    return Ok(Self { file, path });
                }
                // Of two sweeps that start at once, the one that looks again later gives way.
                let _ = file.unlock();
            }
            sleep(Duration::from_millis(10 + u64::from(std::process::id() % 7)));
        }
        let rivals = running_among(dir, |other| other.overlaps(shard));
        let process = |&rival| fs::read_to_string(path_of(dir, rival).with_extension(LOCK_ENDING));
        let named = rivals.iter().filter_map(|it| process(it).ok()).find(|it| !it.is_empty());
        let message = format!(
            "another sweep{} is already running this work here; wait for it or stop it, or give \
             --out another folder",
            named.map_or(String::new(), |process| format!(" ({})", process.escape_debug()))
        );
        Err(InputError::new(message).in_file(dir.display()).into())
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.path);
        // A child that another thread is just starting would otherwise hold it a moment longer.
        let _ = self.file.unlock();
    }
}

fn running_among(dir: &Path, matters: impl Fn(Shard) -> bool) -> Vec<Shard> {
    let lockable = |journal: &Path| upgrade::lockable(journal.with_extension(LOCK_ENDING), journal);
    let is_run = |journal: &Path| lockable(journal).iter().any(|path| is_locked(path));
    (files(dir).unwrap_or_default().iter())
        .filter_map(|path| shard_of(path).filter(|&shard| matters(shard) && is_run(path)))
        .collect()
}

/// "process 4711 on node7"
fn this_process() -> String {
    let host = fs::read_to_string("/proc/sys/kernel/hostname").ok();
    let host = host.map_or(String::new(), |host| format!(" on {}", host.trim()));
    format!("process {}{host}", std::process::id())
}

fn is_locked(path: &Path) -> bool {
    File::open(path).is_ok_and(|file| is_held(file.try_lock_shared()))
}

fn is_held(attempt: Result<(), TryLockError>) -> bool {
    matches!(attempt, Err(TryLockError::WouldBlock))
}
