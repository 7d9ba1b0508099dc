use std::io;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use slackline_model::InputError;
use slackline_report::{ReportError, Written};
use slackline_sweep::{Experiment, Folder, Shard, Tally, Timed};

use crate::ending::EndFlags;
use crate::failure::Failure;
use crate::output::{self, counted, program, shell_path};
use crate::sweeping::{
    advice_on_failure, conclude, describe, outlook, rough, summary_of, widths, write_report,
};
use crate::{Harness, flags, interrupt, sweeping};

/// Runs or resumes an experiment's grid, then writes the tables and the report
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    slackline sweep experiment.toml --dry-run\n  \
    slackline sweep experiment.toml --out out/night\n  \
    slackline sweep experiment.toml --until 07:30\n  \
    slackline sweep experiment.toml --shard 2/3\n\n\
    `slackline init` writes an experiment file to start from.")]
pub(crate) struct Args {
    /// The experiment file, or `-` for standard input
    #[arg(value_name = "EXPERIMENT.toml")]
    experiment: PathBuf,
    /// The folder for the journal and the results [default: out/EXPERIMENT]
    #[arg(short, long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// How many instances to work on at once [default: all cores]
    #[arg(long, value_name = "N", value_parser = flags::thread_count)]
    threads: Option<usize>,
    #[command(flatten)]
    end: EndFlags,
    /// Validate the experiment and count its work, but run and write nothing
    #[arg(long)]
    dry_run: bool,
    /// Run only share I of N, with I from 1, into a journal file of its own
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Submit the missing work to Slurm as a job array; with --dry-run, print its script
    #[arg(long, conflicts_with = "shard")]
    slurm: bool,
    /// For the batch script: the file's text is on standard input, and another job reports.
    #[arg(long, hide = true, requires = "shard")]
    array_task: bool,
    /// For the batch script: the folder with the algorithms' code as it was submitted.
    #[arg(long, hide = true, requires = "array_task")]
    copies: Option<PathBuf>,
}

pub(crate) fn run(args: Args, harness: &Harness) -> Result<ExitCode, Failure> {
    interrupt::stop_on_signals(match args.array_task {
        true => "To resume, submit the sweep again with --slurm.".into(),
        false => interrupt::run_again(),
    });
    let end = args.end.end();
    let threads = args.threads.unwrap_or_else(flags::all_cores);
    // Reading the journal and writing the report keep to the same number.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.min(flags::all_cores()));
    let _ = pool.build_global();
    let mut experiment = read(&args, harness)?;
    if let Some(end) = end {
        experiment.set_total_time(end.after)?;
    }
    experiment.notes().iter().for_each(|note| output::note(format_args!("note: {note}")));
    let dir = args.out.clone().unwrap_or_else(|| Path::new("out").join(experiment.name()));
    experiment.warnings().iter().for_each(output::warn);
    experiment.corrections(&dir).iter().for_each(output::warn);
    let shard = args.shard.unwrap_or(Shard::ALL);
    let title = match args.shard {
        Some(shard) => format!("{}, shard {shard}", experiment.name()),
        None => experiment.name().into(),
    };
    let cost = experiment.require_room(&dir, shard)?;
    cost.iter().for_each(|cost| output::note(format_args!("note: {cost}")));
    if args.slurm {
        return submit(&experiment, &dir, &args);
    }
    if args.dry_run {
        let tally = experiment.preview(&dir)?.tally(shard);
        let text = describe(&title, &tally) + &widths(&tally) + &outlook(&tally, threads);
        return output::print(|out| out.write_all(text.as_bytes())).map(|()| ExitCode::SUCCESS);
    }
    let standing_of = |folder| Standing::of(&dir, folder, &args);
    let standing = match end {
        None => standing_of(sweeping::run(&experiment, &dir, threads, shard)?),
        Some(end) => {
            let mut timed = Timed::new(experiment.name(), end.at);
            timed.add(&experiment, dir.clone(), false);
            timed.run(&sweeping::options(threads, shard), |mut all| standing_of(all.remove(0)))?
        }
    };
    let Standing { tally, report, elsewhere } = standing;
    let ending = match report {
        Some(written) => summary_of(written)?,
        None if args.array_task => String::new(),
        None => advice_to_report(&dir, elsewhere),
    };
    // A sweep that ends on time has not failed, whatever it leaves.
    let is_sound = tally.failed == 0 && (end.is_some() || tally.remaining == 0);
    let counts = describe(&title, &tally) + &advice_on_failure(&dir, &tally) + &widths(&tally);
    conclude(&(counts + &ending), is_sound)
}

fn read(args: &Args, harness: &Harness) -> Result<Experiment, InputError> {
    let Harness { algorithms, families } = harness;
    if args.array_task {
        Experiment::submitted(
            &args.experiment,
            &piped()?,
            args.copies.as_deref(),
            algorithms,
            families,
        )
    } else if args.experiment == Path::new("-") {
        Experiment::embedded("stdin", &piped()?, algorithms, families)
    } else if args.dry_run {
        Experiment::outline(&args.experiment, algorithms, families)
    } else {
        Experiment::read(&args.experiment, algorithms, families)
    }
}

fn piped() -> Result<String, InputError> {
    Experiment::read_text(io::stdin()).map_err(|error| error.in_file("standard input"))
}

/// Where a sweep stands after a pass.
struct Standing {
    tally: Tally,
    /// The runs that other shards have left.
    elsewhere: usize,
    report: Option<Result<Written, ReportError>>,
}

impl Standing {
    fn of(dir: &Path, folder: Folder, args: &Args) -> Self {
        let tally = folder.tally(args.shard.unwrap_or(Shard::ALL));
        let elsewhere = folder.tally(Shard::ALL).remaining - tally.remaining;
        // A shard that reported on a part could overwrite the report of one that ended later.
        let reports = elsewhere == 0 && !args.array_task;
        Self { tally, elsewhere, report: reports.then(|| write_report(dir, folder)) }
    }
}

fn advice_to_report(dir: &Path, elsewhere: usize) -> String {
    format!(
        "The other shards have {} left. Once their journals are here, run:\n  {} report {}\n",
        counted(elsewhere, "run"),
        program(),
        shell_path(dir)
    )
}

/// With --dry-run, standard output is the script and nothing else.
fn submit(experiment: &Experiment, dir: &Path, args: &Args) -> Result<ExitCode, Failure> {
    if args.end.is_time_of_day() {
        let message = "tasks wait for an unknown time, so --slurm takes no --until; give each \
                       task's time with --for";
        return Err(InputError::new(message).into());
    }
    if args.threads.is_some() {
        output::warn("--threads does not apply to --slurm; set `cores` in the [slurm] table");
    }
    let folder = experiment.preview(dir)?;
    let tally = folder.tally(Shard::ALL);
    output::note(describe(experiment.name(), &tally).trim_end());
    let Some(submission) = experiment.submission(&folder)? else {
        output::note("There is nothing to submit.");
        if args.dry_run {
            return Ok(ExitCode::SUCCESS);
        }
        // This runs nothing, but makes the grid the folder's present one.
        let folder = sweeping::run(experiment, dir, 1, Shard::ALL)?;
        return conclude(&summary_of(write_report(dir, folder))?, tally.done == tally.runs);
    };
    let (tasks, longest) = (counted(submission.tasks(), "task"), rough(submission.longest()));
    output::note(match tally.solves_left {
        0 => format!("{} in {tasks}", counted(tally.runs - tally.done, "run")),
        solves => format!(
            "{} in {tasks}; longest solving time of a task: {longest}",
            counted(solves, "solve")
        ),
    });
    if let Some(time) = submission.may_time_out() {
        output::warn(format_args!(
            "that is more than the {} that Slurm gives it; raise `time` or `tasks` in [slurm], or \
             submit again if tasks time out",
            rough(time)
        ));
    }
    if let Some(most) = submission.may_never_start() {
        output::warn(format_args!(
            "a task asks for more than the {} that its partition, QOS or account allows, so it may \
             wait for ever; lower `time` in [slurm]",
            rough(most)
        ));
    }
    if args.dry_run {
        output::print(|out| out.write_all(submission.script().as_bytes()))?;
        return Ok(ExitCode::SUCCESS);
    }
    let (array, report) = submission.submit()?;
    output::print(|out| {
        writeln!(
            out,
            "Submitted job array {array} with {tasks}, and job {report} for the report."
        )?;
        writeln!(out, "To see how far it is:\n  {} status {}", program(), shell_path(dir))
    })?;
    Ok(ExitCode::SUCCESS)
}
