use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use slackline_model::text::parse_duration;
use slackline_model::{Instance, Schedule};
use slackline_offline::Options;
use slackline_online::Algorithm;
use slackline_workload::{Generated, Search};

use crate::ends::{Ends, Rounding, ratio_text};
use crate::failure::Failure;
use crate::flags::{AlgorithmFlags, TargetFlags, all_cores, thread_count, warn_unless_suited};
use crate::output::{InstanceOutput, program, shell_path};
use crate::score::Score;
use crate::{Harness, interrupt, output};

/// A tenth of the time limit, and at most this, is kept for the optimum of what was found.
const LONGEST_SOLVE: Duration = Duration::from_secs(10);

/// Looks for an instance on which an algorithm does worst
///
/// Ctrl-C ends the search early, and still writes the worst instance so far.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    slackline search --epsilon 1 --time-limit 30s -o worst.csv\n  \
    slackline search --epsilon 1 --algorithm mine.py:Patient --against greedy -o worst.csv")]
pub(crate) struct Args {
    #[command(flatten)]
    target: TargetFlags,
    /// Look for where it does worst beside this algorithm, and not beside the optimum
    #[arg(long, value_name = "NAME")]
    against: Option<String>,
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
    let (how, (algorithm, setting)) = (&args.target.how, args.target.load(harness)?);
    let rival = args.against.as_ref().map(|name| how.find(name, harness)).transpose();
    let rival = rival.map_err(|error| error.about("--against"))?;
    // The user's code may draw a number when it starts, so the result is replayed by a second start.
    let (twin, _) = args.target.load(harness)?;
    [&algorithm].into_iter().chain(&rival).for_each(|it| warn_unless_suited(it, &setting));
    let start = args.from.as_deref().map(Instance::read).transpose()?;
    start.as_ref().map(|start| args.target.objective().of(start)).transpose()?;
    args.output.require_writable()?;

    let solve_time = LONGEST_SOLVE.min(args.time_limit / 10);
    let mut search = Search::new(&algorithm, &setting, how.seed);
    search.against = rival.as_ref();
    search.steps = args.steps.unwrap_or(u64::MAX);
    search.time_limit = Some(args.time_limit - solve_time);
    search.threads = args.threads.unwrap_or_else(all_cores);
    search.max_jobs = args.max_jobs as usize;
    search.start = start.as_ref();
    let Generated { instance, witness, warnings, .. } = with_progress(&search)?;

    let replay = args.output.lasting_path().map_or(String::new(), |file| {
        let commands = [&algorithm].into_iter().chain(&rival).map(|player| {
            format!(
                "\n  {} simulate {} {}",
                program(),
                shell_path(file),
                how.words(player, &setting)
            )
        });
        format!("To replay it:{}", commands.collect::<String>())
    });
    let result = Found { search: &search, how, instance: &instance };
    // An instance on which the algorithm fails is worth the most, so it is written either way.
    match result.summary(&twin, witness, solve_time) {
        Ok(summary) => {
            warnings.iter().for_each(output::warn);
            args.output.write(&instance, &format!("{summary}\n{replay}"))?;
            Ok(ExitCode::SUCCESS)
        }
        Err(failure) => args.output.write(&instance, &replay).and(Err(failure)),
    }
}

/// The result of a search, to be scored anew: with the solver's optimum, and with other coins.
struct Found<'a> {
    search: &'a Search<'a>,
    how: &'a AlgorithmFlags,
    instance: &'a Instance,
}

impl Found<'_> {
    fn summary(
        &self,
        twin: &Algorithm,
        witness: Option<Schedule>,
        solve_time: Duration,
    ) -> Result<String, Failure> {
        let Self { search: &Search { algorithm, setting, against, .. }, how, instance } = *self;
        let (score, first) = Score::run(algorithm, instance, setting, how.trials)?;
        twin.require_repeatable(instance, setting, &first)?;
        let rival = against.map(|rival| {
            let score = Score::run(rival, instance, setting, how.trials).map(|(score, _)| score);
            score.map_err(|failure| Failure::from(failure).about(rival.name()))
        });
        let rival = rival.transpose()?;

        let migration = score.promise.migrates;
        let mut options = Options::new(setting.machines);
        options.migration = migration;
        (options.time_limit, options.start) = (solve_time, witness);
        let solved = Ends::solve(instance, setting.objective, options)?.0;
        let optimum = (std::iter::once(&score).chain(&rival))
            .try_fold(solved, |ends, score| ends.including(score, migration))?;
        score.warn_if_above_bound(&optimum.lower);

        let value = score.measured.value();
        let relative = rival.map_or(String::new(), |rival| {
            let ratio = ratio_text(&rival.measured.value(), &value, 2, Rounding::Nearest);
            format!("\n{}. Ratio against {}: {ratio}.", rival.gain_text(), rival.name)
        });
        Ok(format!(
            "At {}, {} and the {}optimum {}.\n{} ratio: {}. {}{relative}",
            how.describe(setting),
            score.gain_text(),
            if migration && setting.machines > 1 { "migratory " } else { "" },
            score.beside(&optimum.text()),
            if algorithm.is_randomised() { "Estimated" } else { "Checked" },
            optimum.ratio_text(&value),
            score.bounds.sentence(),
        ))
    }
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
