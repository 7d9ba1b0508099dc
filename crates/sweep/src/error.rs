//! Why a sweep does not start, or ends early. A run that fails is a row, not an error.

use std::io;
use std::path::{Path, PathBuf};

use slackline_model::InputError;

/// Why a sweep did not start, or ended early.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SweepError {
    /// The experiment or the folder cannot be used. Nothing was run.
    #[error(transparent)]
    Input(#[from] InputError),
    /// The folder took no more data, most often because the disk is full.
    #[error(
        "{path}: cannot be written ({cause}). Finished work is kept; make room and run the same \
         command again"
    )]
    Write {
        /// The file or folder.
        path: PathBuf,
        /// What the operating system said.
        cause: io::Error,
    },
    /// The journal is no longer where the sweep opened it.
    #[error(
        "{path}: was removed or moved while the sweep was writing to it, so the sweep has stopped. \
         Put its folder back if you still have it, and run the same command again"
    )]
    Removed {
        /// The journal's file.
        path: PathBuf,
    },
    /// Slurm or the operating system refused a request.
    #[error("{0}")]
    Refused(String),
}

impl SweepError {
    /// For `map_err` on anything that writes to `path`. A path that could never be written is bad
    /// input.
    pub(crate) fn writing(path: &Path) -> impl Fn(io::Error) -> Self {
        use io::ErrorKind::*;
        move |cause| match cause.kind() {
            NotFound | NotADirectory | PermissionDenied | ReadOnlyFilesystem | InvalidFilename => {
                let message = format!("cannot be written ({cause}); give --out another folder");
                InputError::new(message).in_file(path.display()).into()
            }
            _ => Self::Write { path: path.into(), cause },
        }
    }
}

/// For `map_err` on anything that reads `path`.
pub(crate) fn reading(path: &Path) -> impl Fn(io::Error) -> InputError {
    move |cause| {
        InputError::new(format!("cannot be read ({cause}); check the path")).in_file(path.display())
    }
}
