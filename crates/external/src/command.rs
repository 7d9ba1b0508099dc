//! A command of the user's that speaks the protocol itself.

use std::collections::BTreeSet;
use std::path::{self, Component, Path, PathBuf};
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
        let folder = copy.map_or(base.join("."), |copy| folder_in(copy, words.iter().chain(files)));
        let folder = path::absolute(folder).map_err(|error| error.to_string())?;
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

    fn keep_copy(&self, path: &Path) -> io::Result<()> {
        let folder = folder_in(path, self.words.iter().chain(&self.files));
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

/// Where the command runs within `copy`: so deep that no `..` of these `paths` leads outside.
fn folder_in<'a>(copy: &Path, paths: impl Iterator<Item = &'a String>) -> PathBuf {
    let ups = |path| Path::new(path).components().filter(|&it| it == Component::ParentDir).count();
    (0..paths.map(ups).max().unwrap_or(0)).fold(copy.into(), |folder, _| folder.join("_"))
}
