//! Where commands write. Nothing here panics on a closed pipe, as `println!` would.

use std::ffi::OsStr;
use std::fmt::Display;
use std::fs;
use std::io::{self, BufWriter, Write};
use std::os::fd::AsFd;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use slackline_model::{InputError, Instance, disk};

use crate::failure::Failure;

/// Runs `write` on buffered standard output.
pub(crate) fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    let mut out = BufWriter::new(io::stdout().lock());
    write(&mut out)?;
    Ok(out.flush()?)
}

/// A line on standard error.
pub(crate) fn note(message: impl Display) {
    let _ = writeln!(io::stderr(), "{message}");
}

pub(crate) fn warn(message: impl Display) {
    note(format_args!("warning: {message}"));
}

/// "1 job", "2 jobs".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// One word of a command that the user can paste into a shell. `printf` spells what is not UTF-8.
pub(crate) fn shell_word(word: impl AsRef<OsStr>) -> String {
    let quoted = |text| shlex::try_quote(text).map(String::from).unwrap_or_default();
    if let Some(text) = word.as_ref().to_str() {
        return quoted(text);
    }
    let chunks = word.as_ref().as_encoded_bytes().utf8_chunks().map(|chunk| {
        let bytes = chunk.invalid().iter().map(|byte| format!("\"$(printf '\\{byte:o}')\""));
        quoted(chunk.valid()) + &bytes.collect::<String>()
    });
    chunks.collect()
}

/// The same for a path, which must not look like a flag.
pub(crate) fn shell_path(path: &Path) -> String {
    let is_like_flag = path.as_os_str().as_encoded_bytes().starts_with(b"-");
    shell_word(if is_like_flag { Path::new(".").join(path) } else { path.into() })
}

/// A flag with its value, which must not look like another flag.
pub(crate) fn shell_flag(name: &str, value: &str) -> String {
    format!("--{name}{}{}", if value.starts_with('-') { "=" } else { " " }, shell_word(value))
}

/// The word that started this program, which may be a user's own or off the search path.
pub(crate) fn program() -> String {
    std::env::args_os().next().map_or("slackline".into(), shell_word)
}

/// `-`, or another name for it such as `/dev/stdout`.
pub(crate) fn is_stdout(path: &Path) -> bool {
    let stdout = io::stdout().as_fd().try_clone_to_owned().map(fs::File::from);
    path == Path::new("-") || leads_to(path, stdout.and_then(|stdout| stdout.metadata()))
}

/// Whether `path` leads to the `file`.
pub(crate) fn leads_to(path: &Path, file: io::Result<fs::Metadata>) -> bool {
    let [one, other] = [path.metadata(), file].map(|it| it.ok().map(|it| (it.dev(), it.ino())));
    one.is_some() && one == other
}

/// Where `-o` sends an instance.
#[derive(clap::Args)]
pub(crate) struct InstanceOutput {
    /// The instance file to write, or `-` for standard output
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
}

impl InstanceOutput {
    /// The file, if another command can read the instance from it later.
    pub(crate) fn lasting_path(&self) -> Option<&Path> {
        let is_file = self.output.metadata().map_or(true, |file| file.is_file());
        (is_file && !is_stdout(&self.output) && !self.output.starts_with("/dev/fd"))
            .then_some(&self.output)
    }

    /// Fails now if `write` would fail after a long search. It leaves an existing file as it is.
    pub(crate) fn require_writable(&self) -> Result<(), InputError> {
        if is_stdout(&self.output) {
            return Ok(());
        }
        let problem = match self.output.extension() {
            Some(ending) if ending == "gz" => {
                "would hold plain text; give --output a name without .gz, or pipe `-o -` into gzip"
                    .into()
            }
            _ => match disk::require_writable(&self.output) {
                Ok(()) => return Ok(()),
                Err(error) => format!("cannot be written ({error}); give --output another path"),
            },
        };
        Err(InputError::new(problem).in_file(self.output.display()))
    }

    /// Writes the instance, then `summary`: to standard error if the instance took standard output.
    pub(crate) fn write(&self, instance: &Instance, summary: &str) -> Result<(), Failure> {
        let jobs = counted(instance.jobs().len(), "job");
        if is_stdout(&self.output) {
            print(|out| instance.write(out))?;
            note(format!("Wrote {jobs}.\n{summary}").trim_end());
            return Ok(());
        }
        let path = self.output.display();
        disk::write_output(&self.output, |file| instance.write(file)).map_err(
            |error| match error.kind() {
                io::ErrorKind::BrokenPipe => Failure::Output(error),
                _ => Failure::Run(format!("{path}: cannot be written ({error}); make room for it")),
            },
        )?;
        print(|out| writeln!(out, "{}", format!("Wrote {jobs} to {path}.\n{summary}").trim_end()))
    }
}
