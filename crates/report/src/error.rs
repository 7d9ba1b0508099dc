use std::fmt::Display;
use std::path::{Path, PathBuf};

/// Why a report could not be written. The stored results are not affected.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReportError {
    /// A file could not be written.
    #[error("{}: cannot be written ({reason}); check its folder and the free space", path.display())]
    Write {
        /// The file.
        path: PathBuf,
        /// What the system said.
        reason: String,
    },
    /// A figure could not be drawn or converted.
    #[error("a figure cannot be drawn: {0}")]
    Draw(String),
}

impl ReportError {
    pub(crate) fn writing(path: &Path, reason: impl Display) -> Self {
        Self::Write { path: path.into(), reason: reason.to_string() }
    }

    pub(crate) fn drawing(reason: impl Display) -> Self {
        Self::Draw(reason.to_string())
    }
}
