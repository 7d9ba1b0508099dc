use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use slackline_model::InputError;

use crate::Harness;
use crate::failure::Failure;
use crate::output::{self, shell_word};

const TEMPLATE: &str = include_str!("init.toml");
const USUAL_NAME: &str = "experiment.toml";

/// Writes a commented experiment file to start from
#[derive(clap::Args)]
#[command(after_help = "Example:\n  slackline init mine.toml\n  slackline sweep mine.toml")]
pub(crate) struct Args {
    /// The file to write, or `-` for standard output. An existing file is never replaced
    #[arg(value_name = "FILE", default_value = USUAL_NAME)]
    file: PathBuf,
}

pub(crate) fn run(args: Args, _: &Harness) -> Result<ExitCode, Failure> {
    if args.file == Path::new("-") {
        return output::print(|out| out.write_all(TEMPLATE.as_bytes())).map(|()| ExitCode::SUCCESS);
    }
    let path = if args.file.is_dir() { args.file.join(USUAL_NAME) } else { args.file };
    let folder = path.parent().map_or(Ok(()), fs::create_dir_all);
    let written = folder.and_then(|()| File::create_new(&path)?.write_all(TEMPLATE.as_bytes()));
    written.map_err(|error| {
        let problem = match error.kind() {
            ErrorKind::AlreadyExists => "already exists".into(),
            _ => format!("cannot be written ({error})"),
        };
        InputError::new(format!("{problem}; give `init` another name")).in_file(path.display())
    })?;
    let (shown, word) = (path.display(), shell_word(&path));
    output::print(|out| {
        writeln!(out, "Wrote {shown}. Edit it, then run:\n  {} sweep {word}", output::program())
    })?;
    Ok(ExitCode::SUCCESS)
}
