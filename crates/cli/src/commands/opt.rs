use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::{Duration, Instant};

use serde::Serialize;
use slackline_model::{InputError, Instance, Objective, Rational, Weights, disk};
use slackline_offline::{Certificate, Optimum, Options, Solver};

use crate::ends::Ends;
use crate::failure::Failure;
use crate::flags::{MachineCount, ObjectiveFlag, thread_count};
use crate::json::Exact;
use crate::output::counted;
use crate::stopping::StoppingFlags;
use crate::table::Table;
use crate::{Harness, json, output};

/// What it takes to print the schedule, for each job. It is kept back from the time limit.
const PRINTING: Duration = Duration::from_nanos(700);

/// Brackets the offline optimum: the most jobs, or weight, that any preemptive schedule completes
#[derive(clap::Args)]
#[command(after_help = "Example:\n  slackline opt jobs.csv -m 2 --time-limit 30s")]
pub(crate) struct Args {
    /// The instance file, or `-` for standard input. Its jobs need no slack
    file: PathBuf,
    #[command(flatten)]
    machines: MachineCount,
    /// Let a preempted job go on on another machine
    #[arg(long)]
    migration: bool,
    #[command(flatten)]
    objective: ObjectiveFlag,
    /// `auto`, or `milp` for the mixed-integer programme on CBC
    #[arg(long, value_name = "NAME", default_value = "auto")]
    solver: Solver,
    #[command(flatten)]
    stopping: StoppingFlags,
    /// How many threads work on the instance
    #[arg(long, value_name = "N", default_value = "1", value_parser = thread_count)]
    threads: usize,
    /// Also write a proof of both ends, which `slackline verify` checks
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// Print the bracket and the schedule as JSON
    #[arg(long)]
    json: bool,
    /// Print each method's time, turns and gains, to standard error
    #[arg(long)]
    stats: bool,
    /// Leave a method out, for scripts/ablation.py
    #[arg(long, value_name = "METHOD", hide = true)]
    without: Vec<String>,
}

#[derive(Serialize)]
struct Answer<'a> {
    #[serde(flatten)]
    ends: &'a Ends,
    certified_upper: Option<Exact>,
    objective: Objective,
    lower_method: &'a str,
    upper_method: &'a str,
    schedule: json::Pieces<'a>,
}

pub(crate) fn run(args: Args, _: &Harness) -> Result<ExitCode, Failure> {
    let started = Instant::now();
    args.certificate.iter().try_for_each(|path| require_writable(path, &args.file))?;
    let instance = Instance::read(&args.file)?;
    let objective = args.objective.of(&instance)?;
    let weights = instance.weights(objective)?;
    let printing = if args.json { PRINTING * instance.jobs().len() as u32 } else { Duration::ZERO };

    let mut options = args.stopping.options(args.machines.machines, args.migration);
    options.solver = args.solver;
    options.threads = args.threads;
    options.without = args.without;
    options.certificate = args.certificate.is_some();
    let time_left = options.time_limit.saturating_sub(started.elapsed());
    options.time_limit = time_left - printing.min(time_left / 3);
    let (ends, optimum) = Ends::solve(&instance, objective, options.clone())?;

    // The answer is printed even if the disk is full, and the file written even if nobody listens.
    let certificate = args.certificate.as_deref().zip(optimum.certificate.as_ref());
    let written = certificate
        .map(|(path, it)| write(path, it).map(|()| (path, weights.value(it.upper()))))
        .transpose();
    let certified = written.as_ref().ok().and_then(Option::as_ref);
    let Optimum { lower_method, upper_method, .. } = &optimum;
    if args.json {
        let certified_upper = certified.map(|(_, upper)| Exact(upper.clone()));
        let schedule = json::Pieces(&instance, &optimum.schedule);
        json::print(&Answer {
            ends: &ends,
            certified_upper,
            objective,
            lower_method,
            upper_method,
            schedule,
        })?;
    } else {
        output::print(|out| {
            writeln!(
                out,
                "{}",
                headline(&instance, options.machines, options.migration, objective.name())
            )?;
            writeln!(out, "{}, {}", bracket(&ends), verdict(&ends, &options))?;
            writeln!(out, "schedule from: {lower_method}\nbound from:    {upper_method}")?;
            certified.iter().try_for_each(|(path, upper)| {
                let proven = bracket(&Ends { upper: upper.clone(), ..ends.clone() });
                let caveat =
                    if *upper == ends.upper { "" } else { "; the solver's bound is lower" };
                writeln!(out, "certificate:   {proven}, in {}{caveat}", path.display())
            })
        })?;
    }
    if args.stats {
        let _ = write!(io::stderr(), "\n{}", statistics(&optimum, &weights));
    }
    written?;
    Ok(if optimum.solver_failed { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}

/// Fails now if the certificate could not be written after a long solve.
fn require_writable(path: &Path, instance: &Path) -> Result<(), InputError> {
    let problem = if output::is_stdout(path) {
        "would mix the certificate with the answer".into()
    } else if output::leads_to(path, instance.metadata()) {
        "is the instance".into()
    } else if let Err(error) = disk::require_writable(path) {
        format!("cannot be written ({error})")
    } else {
        return Ok(());
    };
    let message = format!("{problem}; give --certificate another path");
    Err(InputError::new(message).in_file(path.display()))
}

fn write(path: &Path, certificate: &Certificate) -> Result<(), Failure> {
    disk::write_output(path, |file| certificate.write(file)).map_err(|error| {
        Failure::Run(format!("{}: cannot be written ({error}); make room for it", path.display()))
    })
}

/// Which optimum an answer is about.
pub(super) fn headline(
    instance: &Instance,
    machines: usize,
    migration: bool,
    objective: &str,
) -> String {
    let (jobs, machines) = (counted(instance.jobs().len(), "job"), counted(machines, "machine"));
    let migration = if migration { "with" } else { "without" };
    let by = if objective == Objective::Jobs.name() {
        String::new()
    } else {
        format!(", by {objective}")
    };
    format!("{jobs} on {machines}, {migration} migration{by}")
}

pub(super) fn bracket(ends: &Ends) -> String {
    let [lower, upper] = [&ends.lower, &ends.upper].map(Rational::to_decimal);
    if lower == upper { format!("OPT = {lower}") } else { format!("{lower} ≤ OPT ≤ {upper}") }
}

fn verdict(Ends { lower, upper }: &Ends, options: &Options) -> String {
    let remedy = match options.work_limit {
        _ if lower == upper => return "proven".into(),
        _ if ((upper - lower) / upper).to_f64() <= options.gap => "a smaller --gap",
        Some(_) => "a larger --work-limit",
        None => "a longer --time-limit",
    };
    format!("not proven; {remedy} may narrow it")
}

fn statistics(optimum: &Optimum, weights: &Weights) -> Table {
    let mut table = Table::new(["method", "seconds", "turns", "raised lower", "lowered upper"]);
    for method in &optimum.statistics {
        let gains = [method.raised, method.lowered].map(|gain| weights.value(gain).to_decimal());
        let seconds = format!("{:.3}", method.time.as_secs_f64());
        table.row([method.name.into(), seconds, method.turns.to_string()].into_iter().chain(gains));
    }
    table
}
