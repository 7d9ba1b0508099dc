//! The processes of one program, kept alive between runs.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crate::declaration::Declaration;
use crate::games::Games;
use crate::process::Process;

/// Code that speaks the protocol.
pub(crate) trait Program: Send + Sync {
    /// A process that runs the code with this [`checksum`](Self::checksum), and has greeted.
    fn start(&self, limit: Duration) -> Result<(Process, Declaration), String>;

    fn checksum(&self) -> &str;

    /// The files that the checksum covers.
    fn files(&self) -> Vec<PathBuf>;

    fn keep_copy(&self, folder: &Path) -> io::Result<()>;
}

pub(crate) struct Pool {
    pub(crate) program: Box<dyn Program>,
    pub(crate) declaration: Declaration,
    pub(crate) call_limit: Duration,
    idle: Mutex<Vec<Process>>,
    games: Mutex<Games>,
}

/// A short limit for calls must leave an interpreter the time to start.
pub(crate) fn loading_limit(call_limit: Duration) -> Duration {
    call_limit.max(Duration::from_secs(10))
}

impl Pool {
    /// It begins with one process, so a program that cannot run was refused before any work.
    pub(crate) fn new(
        program: impl Program + 'static,
        (first, declaration): (Process, Declaration),
        call_limit: Duration,
    ) -> Self {
        let (program, idle) = (Box::new(program), Mutex::new(vec![first]));
        Self { program, declaration, call_limit, idle, games: Mutex::default() }
    }

    pub(crate) fn take(&self) -> Result<Process, String> {
        let rested = lock(&self.idle).pop();
        match rested.and_then(|mut it| it.is_alive().then_some(it)) {
            Some(process) => Ok(process),
            None => Ok(self.program.start(loading_limit(self.call_limit))?.0),
        }
    }

    pub(crate) fn give_back(&self, process: Process) {
        lock(&self.idle).push(process);
    }

    pub(crate) fn games(&self) -> MutexGuard<'_, Games> {
        lock(&self.games)
    }
}

impl Drop for Pool {
    fn drop(&mut self) {
        lock(&self.idle).iter_mut().for_each(Process::dismiss);
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
