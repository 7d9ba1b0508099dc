//! A command of the user's that speaks the protocol itself.

use std::collections::BTreeSet;
use std::path::{self, Path, PathBuf};
use std::process::Command;
use std::time::Duration;
use std::{fs, io};

use sha2::{Digest, Sha256};
use slackline_model::disk;
use slackline_model::text::{hexadecimal, quoted};

use crate::declaration::Declaration;
use crate::pool::Program;
use crate::process::Process;

pub(crate) struct UserCommand {
    words: Vec<String>,
    /// Where it runs. It is absolute.
    folder: PathBuf,
    /// Relative to that folder.
    files: BTreeSet<String>,
    checksum: String,
}

impl UserCommand {
    /// A word that is the relative path of a file counts among the `files`.
    pub(crate) fn new(
        words: &[String],
        files: &[String],
        base: &Path,
        copy: Option<&Path>,
    ) -> Result<Self, String> {
        if words.is_empty() {
            return Err("its command is empty; write it like [\"julia\", \"mine.jl\"]".into());
        }
        if let Some(file) = files.iter().find(|file| Path::new(file).is_absolute()) {
            return Err(format!("give {} relative to the experiment file", quoted(file)));
        }
        let base = path::absolute(base.join(".")).map_err(|error| error.to_string())?;
        let folder = copy.map_or(base.clone(), |copy| mirrored(&base, copy));
        let is_file = |word: &&String| Path::new(word).is_relative() && folder.join(word).is_file();
        let files = words.iter().filter(is_file).chain(files).cloned().collect();
        let mut command = Self { words: words.into(), folder, files, checksum: String::new() };
        command.checksum = command.present_checksum()?;
        Ok(command)
    }

    fn present_checksum(&self) -> Result<String, String> {
        let mut hash = Sha256::new();
        self.words.iter().for_each(|word| hash.update(Sha256::digest(word)));
        for file in &self.files {
            let content = fs::read(self.folder.join(file)).map_err(|error| {
                let fix = "check the path, which is relative to the experiment file";
                format!("{} cannot be read ({error}); {fix}", quoted(file))
            })?;
            hash.update(Sha256::digest(content));
        }
        Ok(hexadecimal(&hash.finalize()))
    }
}

impl Program for UserCommand {
    fn start(&self, limit: Duration) -> Result<(Process, Declaration), String> {
        if self.present_checksum()? != self.checksum {
            return Err("its files changed during the sweep; run the sweep again".into());
        }
        let first = &self.words[0];
        let program = if first.contains('/') { self.folder.join(first) } else { first.into() };
        let mut command = Command::new(program);
        command.args(&self.words[1..]).current_dir(&self.folder);
        let greeted = Process::start(command, limit).and_then(|mut process| {
            Declaration::read(&mut process).map(|declaration| (process, declaration))
        });
        greeted.map_err(|problem| format!("before its greeting was complete: {problem}"))
    }

    fn checksum(&self) -> &str {
        &self.checksum
    }

    fn files(&self) -> Vec<PathBuf> {
        self.files.iter().map(|file| self.folder.join(file)).collect()
    }

    fn name_in(&self, _: &Path) -> Option<String> {
        None
    }

    fn keep_copy(&self, path: &Path) -> io::Result<()> {
        let folder = mirrored(&self.folder, path);
        fs::create_dir_all(&folder)?;
        for file in &self.files {
            let mut original = fs::File::open(self.folder.join(file))?;
            disk::write_output(&folder.join(file), |copy| {
                // Some shares have one mode for all files.
                let _ = copy.get_ref().set_permissions(original.metadata()?.permissions());
                io::copy(&mut original, copy).map(drop)
            })?;
        }
        Ok(())
    }
}

/// The place of `folder` in a copy. It lies as deep as the original, so that `..` stays inside.
fn mirrored(folder: &Path, copy: &Path) -> PathBuf {
    let real = folder.canonicalize().unwrap_or_else(|_| folder.into());
    copy.join(real.strip_prefix("/").unwrap_or(&real))
}
