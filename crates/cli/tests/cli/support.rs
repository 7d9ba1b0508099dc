//! A scratch folder to run the binary in.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use tempfile::TempDir;

pub(crate) struct Folder(TempDir);

pub(crate) struct Finished {
    pub(crate) status: Option<i32>,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

/// The root of the repository.
pub(crate) fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

impl Folder {
    pub(crate) fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
        self
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// `slackline` with the words of `line` as its arguments.
    pub(crate) fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_slackline"));
        command.args(line.split_whitespace()).current_dir(self.0.path()).stdin(Stdio::null());
        command
    }

    pub(crate) fn run(&self, line: &str) -> Finished {
        self.command(line).output().unwrap().into()
    }

    /// Runs `line` in a shell that finds `slackline` and its Python package.
    pub(crate) fn shell(&self, line: &str) -> Finished {
        let binaries = Path::new(env!("CARGO_BIN_EXE_slackline")).parent().unwrap();
        let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
        let mut shell = Command::new("sh");
        shell.args(["-c", line]).env("PATH", path).env("PYTHONPATH", repository().join("python"));
        shell.current_dir(self.path("")).output().unwrap().into()
    }

    /// The standard output of a command that must succeed.
    #[track_caller]
    pub(crate) fn ok(&self, line: &str) -> String {
        let finished = self.run(line);
        assert_eq!(finished.status, Some(0), "{line}\n{}{}", finished.stdout, finished.stderr);
        finished.stdout
    }

    #[track_caller]
    pub(crate) fn json(&self, line: &str) -> serde_json::Value {
        serde_json::from_str(&self.ok(line)).unwrap()
    }

    /// The command must exit 2, print no result, and have each of `words` in its message.
    #[track_caller]
    pub(crate) fn refuses(&self, line: &str, words: &[&str]) {
        let Finished { status, stdout, stderr } = self.run(line);
        assert_eq!((status, &*stdout), (Some(2), ""), "{line}\n{stderr}");
        for word in words {
            assert!(stderr.contains(word), "{line}: no {word:?} in {stderr}");
        }
    }
}

impl Finished {
    /// The commands that it has printed for the user to paste.
    pub(crate) fn commands(&self) -> Vec<String> {
        let lines = self.stdout.lines().chain(self.stderr.lines());
        let is_command = |line: &&str| {
            let program = line.split_whitespace().next().unwrap_or_default();
            line.starts_with("  ") && program.ends_with("slackline")
        };
        lines.filter(is_command).map(|line| line.trim().into()).collect()
    }
}

impl From<Output> for Finished {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            status: output.status.code(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }
}
