use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use slackline_model::Instance;
use slackline_model::text::parse_duration;
use slackline_workload::{Generated, Search};

use crate::failure::Failure;
use crate::flags::{TargetFlags, all_cores, describe, thread_count};
use crate::output::InstanceOutput;
use crate::ratio::Bracket;
use crate::{Harness, interrupt, output, promise};

/// A tenth of the time limit, and at most this, is kept for the optimum of what was found.
const LONGEST_SOLVE: Duration = Duration::from_secs(10);

/// Looks for an instance on which an algorithm does worst
///
/// Ctrl-C ends the search early, and still writes the worst instance so far.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  slackline search --epsilon 1 --time-limit 30s -o worst.csv")]
pub(crate) struct Args {
    #[command(flatten)]
    target: TargetFlags,
    /// Start from this instance, not from random ones
    #[arg(long, value_name = "FILE")]
    from: Option<PathBuf>,
    /// When to stop
    #[arg(long, value_name = "TIME", default_value = "60s", value_parser = parse_duration)]
    time_limit: Duration,
    /// Stop after trying this many instances; the seed alone then decides the result
    #[arg(long, value_name = "N")]
    steps: Option<u64>,
    /// The most jobs in an instance
    #[arg(long, value_name = "N", default_value_t = 10_000, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    max_jobs: u32,
    /// [default: all cores]
    #[arg(long, value_name = "N", value_parser = thread_count)]
    threads: Option<usize>,
    #[command(flatten)]
    output: InstanceOutput,
}

pub(crate) fn run(args: Args, harness: &Harness) -> Result<ExitCode, Failure> {
    let (algorithm, setting) = args.target.load(harness)?;
    let start = args.from.as_deref().map(Instance::read).transpose()?;
    args.output.require_writable()?;

    let solve_time = LONGEST_SOLVE.min(args.time_limit / 10);
    let mut search = Search::new(&algorithm, &setting, args.target.seed);
    search.steps = args.steps.unwrap_or(u64::MAX);
    search.time_limit = Some(args.time_limit - solve_time);
    search.threads = args.threads.unwrap_or_else(all_cores);
    search.max_jobs = args.max_jobs as usize;
    search.start = start.as_ref();
    let Generated { instance, witness, .. } = with_progress(&search)?;

    let summary = algorithm.run(&instance, &setting).map_err(Failure::from).and_then(|run| {
        let (machines, migration) = (setting.machines, run.promise.migrates);
        let mut options = slackline_offline::Options::new(machines);
        (options.migration, options.time_limit, options.start) = (migration, solve_time, witness);
        let optimum = Bracket::solve(&instance, &options)?.at_least(run.completed);
        Ok(format!(
            "At {}, {} completes {} and the {}optimum {}.\nChecked ratio: {}. Proven bound: {}.",
            describe(&setting),
            algorithm.name(),
            run.completed,
            if migration && machines > 1 { "migratory " } else { "" },
            optimum.text(),
            optimum.ratio_text(run.completed),
            promise::both_bounds(&run.promise, machines, migration),
        ))
    });
    args.output.write(&instance, summary.as_deref().unwrap_or_default())?;
    summary.map(|_| ExitCode::SUCCESS)
}

/// Prints a line when the ratio has grown, ever more rarely, and stops at the first signal.
fn with_progress(search: &Search) -> Result<Generated, Failure> {
    let interrupted = interrupt::flag();
    let began = Instant::now();
    let (mut next_line, mut shown) = (Duration::from_secs(1), 0.0);
    Ok(search.run(|steps, ratio| {
        let elapsed = began.elapsed();
        if elapsed >= next_line && ratio > shown {
            let seconds = elapsed.as_secs();
            output::note(format_args!(
                "{seconds} s, {steps} instances tried: worst so far {ratio:.1}"
            ));
            (next_line, shown) = (elapsed.mul_f64(1.5), ratio);
        }
        !interrupted.load(Ordering::Relaxed)
    })?)
}
