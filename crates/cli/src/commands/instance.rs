use std::path::PathBuf;
use std::process::ExitCode;

use slackline_sweep::Folder;

use crate::Harness;
use crate::failure::Failure;
use crate::output::{InstanceOutput, program};

/// Writes the instance behind a row of a sweep's results
#[derive(clap::Args)]
#[command(after_help = "Example:\n  slackline instance out/quick 17 -o row-17.csv")]
pub(crate) struct Args {
    /// The sweep's output folder
    #[arg(value_name = "DIR")]
    dir: PathBuf,
    /// The row's number, as in the column `row` of results.csv
    #[arg(value_name = "ROW")]
    row: usize,
    #[command(flatten)]
    output: InstanceOutput,
}

pub(crate) fn run(args: Args, harness: &Harness) -> Result<ExitCode, Failure> {
    let folder = Folder::open(&args.dir)?;
    args.output.require_writable()?;
    let (instance, _) = folder.instance(args.row, &harness.algorithms, &harness.families)?;
    let [simulate, opt] = folder.replay(args.row, &program(), &args.dir, args.output.path());
    args.output.write(&instance, &format!("To replay row {}:\n  {simulate}\n  {opt}", args.row))?;
    Ok(ExitCode::SUCCESS)
}
