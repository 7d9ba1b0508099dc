use std::path::PathBuf;
use std::process::ExitCode;

use slackline_sweep::{Folder, Shard};

use crate::failure::Failure;
use crate::sweeping::{describe, write_report};
use crate::{Harness, output};

/// Rebuilds a sweep's tables, figures and page from whatever has finished, and runs nothing
#[derive(clap::Args)]
#[command(after_help = "Example:\n  slackline report out/quick\n\n\
    Changes to the [[figure]] tables of the experiment file are taken up.")]
pub(crate) struct Args {
    /// The sweep's output folder
    #[arg(value_name = "DIR")]
    dir: PathBuf,
}

pub(crate) fn run(args: Args, _: &Harness) -> Result<ExitCode, Failure> {
    let mut folder = Folder::open(&args.dir)?;
    folder.refresh_figures()?;
    let counts = describe(folder.name(), &folder.tally(Shard::ALL));
    let summary = write_report(&args.dir, folder)?;
    output::print(|out| write!(out, "{counts}{summary}"))?;
    Ok(ExitCode::SUCCESS)
}
