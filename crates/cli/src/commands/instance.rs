use std::path::PathBuf;
use std::process::ExitCode;

use slackline_sweep::Folder;

use crate::Harness;
use crate::failure::Failure;
use crate::output::{InstanceOutput, program, shell_path};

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
    let (program, row) = (program(), args.row);
    let (pipe, file) = match args.output.lasting_path() {
        Some(file) => (String::new(), file),
        None => {
            (format!("{program} instance {} {row} -o - | ", shell_path(&args.dir)), "-".as_ref())
        }
    };
    let commands =
        folder.replay(row, &program, &args.dir, file).map(|it| format!("\n  {pipe}{it}"));
    args.output.write(&instance, &format!("To replay row {row}:{}", commands.concat()))?;
    Ok(ExitCode::SUCCESS)
}
