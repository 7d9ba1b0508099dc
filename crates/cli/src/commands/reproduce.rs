use std::path::PathBuf;
use std::process::ExitCode;

use slackline_sweep::{Experiment, Shard, Timed};

use crate::ending::EndFlags;
use crate::failure::Failure;
use crate::paper::Reproduced;
use crate::{Harness, flags, interrupt, output, sweeping};

/// Tests the paper's claims, and writes the verdicts with their figures and tables
///
/// It takes about a minute on 2 cores. If it is stopped, the same command resumes it.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  slackline reproduce\n  slackline reproduce --full --until 07:30"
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
    #[command(flatten)]
    end: EndFlags,
}

pub(crate) fn run(args: Args, harness: &Harness) -> Result<ExitCode, Failure> {
    interrupt::stop_on_signals(interrupt::run_again());
    let end = args.end.end();
    let dir = args
        .out
        .unwrap_or_else(|| if args.full { "out/reproduce-full" } else { "out/reproduce" }.into());
    let threads = args.threads.unwrap_or_else(flags::all_cores);
    let mut experiments =
        slackline_paper::prepare(&dir, args.full, &harness.algorithms, &harness.families)?;
    let folder_of = |experiment: &Experiment| slackline_paper::folder_of(&dir, experiment.name());
    let conclusion = if let Some(end) = end {
        experiments.iter_mut().try_for_each(|experiment| experiment.set_total_time(end.after))?;
        output::note("note: the experiments' `time_limit` is not used; they share out the time");
        let mut timed = Timed::new("reproduce", end.at);
        for experiment in &experiments {
            timed.add(
                experiment,
                folder_of(experiment),
                slackline_paper::is_optional(experiment.name()),
            );
        }
        let options = sweeping::options(threads, Shard::ALL);
        timed.run(&options, |folders| Reproduced::write(&dir, &folders, harness))??
    } else {
        let mut folders = Vec::new();
        for (experiment, place) in experiments.iter().zip(1..) {
            output::note(format_args!("[{place}/{}] {}", experiments.len(), experiment.name()));
            folders.push(sweeping::run(experiment, &folder_of(experiment), threads, Shard::ALL)?);
        }
        Reproduced::write(&dir, &folders, harness)?
    };
    conclusion.print()
}
