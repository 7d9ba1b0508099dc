use std::path::{Path, PathBuf};
use std::process::ExitCode;

use slackline_results::Point;
use slackline_sweep::Folder;

use crate::Harness;
use crate::failure::Failure;
use crate::output::{InstanceOutput, program, shell_word};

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
    let (instance, point) = folder.instance(args.row, &harness.algorithms, &harness.families)?;
    let algorithm = folder.algorithm_from_anywhere(point);
    let replay = replay(&shell_word(args.output.path()), &algorithm, point);
    args.output.write(&instance, &format!("To replay row {}:\n{replay}", args.row))?;
    Ok(ExitCode::SUCCESS)
}

fn replay(file: &str, algorithm: &Path, point: &Point) -> String {
    let Point { machines, epsilon, delta, .. } = point;
    let [beta, gamma] = ["beta", "gamma"].map(|name| point.number(name));
    let given =
        [("delta", delta.as_ref()), ("beta", beta), ("gamma", gamma)].map(|(flag, number)| {
            number.map_or(String::new(), |it| format!(" --{flag} {}", it.to_decimal()))
        });
    let program = program();
    format!(
        "  {program} simulate {file} -m {machines} --epsilon {}{} --algorithm {}\n  \
         {program} opt {file} -m {machines}{}",
        epsilon.to_decimal(),
        given.concat(),
        shell_word(algorithm),
        if point.migration { " --migration" } else { "" }
    )
}
