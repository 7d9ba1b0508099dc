//! Where finished work goes: into the journal, and onto the terminal if it failed.

use std::sync::{Arc, PoisonError, RwLock};
use std::time::Duration;
use std::{env, thread};

use slackline_results::FailureKind;

use super::progress::Progress;
use crate::SweepError;
use crate::journal::{Record, Writer};
use crate::key::Key;

/// Ctrl-C and Slurm end the sweep's children a moment before the sweep. That is no failure.
pub(super) const SIGNAL_DELAY: Duration = Duration::from_millis(200);

pub(super) struct Recorder {
    journal: RwLock<Option<Writer>>,
    pub(super) progress: Arc<Progress>,
}

impl Recorder {
    pub(super) fn new(journal: Writer, progress: Arc<Progress>) -> Self {
        Self { journal: RwLock::new(Some(journal)), progress }
    }

    pub(super) fn append(&self, record: &Record) -> Result<(), SweepError> {
        self.with_journal(|journal| journal.append(record))
    }

    pub(super) fn fail(&self, key: Key, reason: &str) -> Result<(), SweepError> {
        self.fail_as(FailureKind::Other, key, reason)
    }

    pub(super) fn fail_as(
        &self,
        kind: FailureKind,
        key: Key,
        reason: &str,
    ) -> Result<(), SweepError> {
        // A user's program may answer the signal at Slurm's time limit with an error of its own.
        if kind == FailureKind::Other && env::var_os("SLURM_JOB_ID").is_some() {
            thread::sleep(SIGNAL_DELAY);
        }
        let record = Record::failed(key, kind, reason);
        // Unlike the record, this keeps the lines of a traceback.
        let is_shown = |character: &char| *character == '\n' || !character.is_control();
        let shown: String = reason.chars().filter(is_shown).take(4000).collect();
        self.progress.warn(&format!("a run failed: {shown}"));
        self.append(&record)
    }

    pub(super) fn sync(&self) -> Result<(), SweepError> {
        self.with_journal(Writer::sync)
    }

    /// Frees the journal for the next sweep. What a thread finishes after this is dropped.
    pub(super) fn close(&self) {
        *self.journal.write().unwrap_or_else(PoisonError::into_inner) = None;
    }

    fn with_journal(
        &self,
        write: impl FnOnce(&Writer) -> Result<(), SweepError>,
    ) -> Result<(), SweepError> {
        self.journal.read().unwrap_or_else(PoisonError::into_inner).as_ref().map_or(Ok(()), write)
    }
}
