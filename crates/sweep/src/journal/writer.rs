//! Appends records to one shard's file.

use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use slackline_model::disk;

use super::lock::Lock;
use super::{FOLDER, FORMAT, HEADER, Record, path_of};
use crate::{Shard, SweepError};

pub(crate) struct Writer {
    path: PathBuf,
    file: File,
    /// What goes before the next record. A sweep that has nothing to do leaves the file as it is.
    preamble: Mutex<String>,
    _lock: Lock,
}

impl Writer {
    /// Opens and locks the journal of `shard`. `writer` is its first record.
    pub(crate) fn open(dir: &Path, shard: Shard, writer: &Record) -> Result<Self, SweepError> {
        let path = path_of(dir, shard);
        fs::create_dir_all(dir.join(FOLDER)).map_err(SweepError::writing(dir))?;
        let file = File::options().append(true).create(true).open(&path);
        let file = file.map_err(SweepError::writing(&path))?;
        let lock = Lock::acquire(dir, shard)?;
        // A new line ends whatever torn record the last sweep left. Nothing is ever cut off.
        let is_empty = file.metadata().is_ok_and(|metadata| metadata.len() == 0);
        let gap = if is_empty { "" } else { "\n" };
        let preamble = Mutex::new(format!("{gap}{HEADER}{FORMAT}\n{}", writer.to_line()));
        Ok(Self { path, file, preamble, _lock: lock })
    }

    /// Hands the record to the operating system at once, where `kill -9` cannot reach it.
    pub(crate) fn append(&self, record: &Record) -> Result<(), SweepError> {
        let mut line = record.to_line();
        let mut preamble = self.preamble.lock().unwrap_or_else(PoisonError::into_inner);
        line.insert_str(0, &preamble);
        let written = (&self.file).write_all(line.as_bytes());
        *preamble = if written.is_ok() { String::new() } else { format!("\n{preamble}") };
        written.map_err(|cause| SweepError::Write { path: self.path.clone(), cause })
    }

    /// Waits until the records are on the disk, where a power cut cannot reach them.
    pub(crate) fn sync(&self) -> Result<(), SweepError> {
        self.require_in_place()?;
        disk::sync(&self.file).map_err(|cause| SweepError::Write { path: self.path.clone(), cause })
    }

    /// Writing to a file that has been removed succeeds, and keeps nothing.
    fn require_in_place(&self) -> Result<(), SweepError> {
        let is_gone = match (fs::metadata(&self.path), self.file.metadata()) {
            (Ok(named), Ok(open)) => named.ino() != open.ino(),
            (Err(error), _) => {
                matches!(error.kind(), ErrorKind::NotFound | ErrorKind::StaleNetworkFileHandle)
            }
            (Ok(_), Err(_)) => false,
        };
        if is_gone { Err(SweepError::Removed { path: self.path.clone() }) } else { Ok(()) }
    }
}
