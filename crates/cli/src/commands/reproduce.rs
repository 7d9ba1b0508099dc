use std::path::PathBuf;
use std::process::ExitCode;

use slackline_sweep::Shard;

use crate::failure::Failure;
use crate::paper::{self, Conclusion};
use crate::{Harness, flags, interrupt, output, sweeping};

/// Tests the paper's claims, and writes the verdicts with their figures and tables
///
/// It takes about a minute on 2 cores. If it is stopped, the same command resumes it.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  slackline reproduce\n  slackline reproduce --full --out night"
)]
pub(crate) struct Args {
    /// Larger instances and grids, for a night
    #[arg(long)]
    full: bool,
    /// The folder for the results [default: out/reproduce, or out/reproduce-full]
    #[arg(short, long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// How many instances to work on at once [default: all cores]
    #[arg(long, value_name = "N", value_parser = flags::thread_count)]
    threads: Option<usize>,
}

pub(crate) fn run(args: Args, harness: &Harness) -> Result<ExitCode, Failure> {
    interrupt::stop_on_signals(interrupt::run_again());
    let dir = args
        .out
        .unwrap_or_else(|| if args.full { "out/reproduce-full" } else { "out/reproduce" }.into());
    let threads = args.threads.unwrap_or_else(flags::all_cores);
    let experiments = paper::prepare(&dir, args.full, harness)?;
    let mut folders = Vec::new();
    for (experiment, place) in experiments.iter().zip(1..) {
        output::note(format_args!("[{place}/{}] {}", experiments.len(), experiment.name()));
        folders.push(sweeping::run(
            experiment,
            &paper::folder_of(&dir, experiment.name()),
            threads,
            Shard::ALL,
        )?);
    }
    let Conclusion { text, is_sound } = Conclusion::write(&dir, &folders, harness)?;
    sweeping::conclude(&text, is_sound)
}
