//! A user's code, as it was when it was loaded.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use sha2::{Digest, Sha256};
use slackline_model::text::hexadecimal;

use crate::pool::Pool;

/// The code of an algorithm or a workload. Its processes end once all that uses it is dropped.
#[derive(Clone)]
pub struct Code {
    pub(crate) name: Arc<str>,
    pub(crate) pool: Arc<Pool>,
}

impl Code {
    /// Its name in commands, experiments and results.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// It changes when the code does.
    pub fn checksum(&self) -> &str {
        self.pool.program.checksum()
    }

    /// The files that it consists of.
    pub fn files(&self) -> Vec<PathBuf> {
        self.pool.program.files()
    }

    /// Stores it below `copies`, for [`Loader::copies`](crate::Loader::copies).
    pub fn keep_copy(&self, copies: &Path) -> io::Result<()> {
        self.pool.program.keep_copy(&folder_of(&self.name, copies))
    }
}

/// A name may hold any character.
pub(crate) fn folder_of(name: &str, copies: &Path) -> PathBuf {
    copies.join(&hexadecimal(&Sha256::digest(name))[..16])
}
