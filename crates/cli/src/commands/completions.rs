use std::path::Path;
use std::process::ExitCode;

use crate::failure::Failure;
use crate::{Harness, output};

/// Prints a completion script for your shell
#[derive(clap::Args)]
#[command(after_help = "Example:\n  source <(slackline completions bash)")]
pub(crate) struct Args {
    /// The shell
    shell: clap_complete::Shell,
}

pub(crate) fn run(args: Args, harness: &Harness) -> Result<ExitCode, Failure> {
    // A program built on the library has a name of its own.
    let program = std::env::args_os().next().unwrap_or_default();
    let name = Path::new(&program).file_stem().and_then(|name| name.to_str());
    let mut script = Vec::new();
    let mut command = super::command_line(harness);
    clap_complete::generate(args.shell, &mut command, name.unwrap_or("slackline"), &mut script);
    output::print(|out| out.write_all(&script))?;
    Ok(ExitCode::SUCCESS)
}
