//! The copy of this program that Slurm's jobs run, so that a rebuild cannot change it under them.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, io};

use slackline_model::{InputError, disk};

use crate::SweepError;

/// Puts a copy of this program into `folder`, in place of that of an earlier submission, and returns its path.
pub(super) fn keep_copy(folder: &Path) -> Result<PathBuf, SweepError> {
    let copy = folder.join("program");
    disk::remove_drafts(&copy);
    let written = disk::replace(&copy, |file| {
        // On Linux this is what runs, even if the file has been replaced since.
        let mut program =
            File::open("/proc/self/exe").or_else(|_| File::open(env::current_exe()?))?;
        io::copy(&mut program, file)?;
        // Some shares have one mode for all files.
        let _ = file.get_ref().set_permissions(program.metadata()?.permissions());
        Ok(())
    });
    written.map_err(SweepError::writing(&copy))?;
    match Command::new(&copy).arg("--version").stdin(Stdio::null()).output() {
        Err(error) if error.kind() == io::ErrorKind::PermissionDenied => {
            let message = "cannot be run, perhaps because its file system is mounted `noexec`; \
                           give --out a folder on another one";
            Err(InputError::new(message).in_file(copy.display()).into())
        }
        _ => Ok(copy),
    }
}
