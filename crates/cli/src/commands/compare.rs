use std::process::ExitCode;

use serde::Serialize;
use slackline_model::{Instance, Rational};
use slackline_online::{Algorithm, Promise, Setting};
use slackline_results::ratio;

use crate::failure::Failure;
use crate::flags::{CallLimit, InstanceFlags};
use crate::ratio::Bracket;
use crate::stopping::StoppingFlags;
use crate::table::Table;
use crate::{Harness, json, output, promise};

/// Shows every algorithm on one instance, beside the optimum and its proven bound
#[derive(clap::Args)]
#[command(after_help = "Example:\n  slackline compare jobs.csv -m 2 --epsilon 0.5")]
pub(crate) struct Args {
    #[command(flatten)]
    input: InstanceFlags,
    /// Add a row for your own algorithm, such as mine.py:Patient; repeat it for more
    #[arg(long, value_name = "NAME")]
    algorithm: Vec<String>,
    #[command(flatten)]
    calls: CallLimit,
    #[command(flatten)]
    stopping: StoppingFlags,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

struct Finished<'a> {
    name: &'a str,
    promise: Promise,
    completed: usize,
    late: usize,
}

#[derive(Serialize)]
struct Comparison<'a> {
    epsilon: &'a Rational,
    delta: Option<&'a Rational>,
    machines: usize,
    jobs: usize,
    optimum: Bracket,
    migratory_optimum: Bracket,
    algorithms: Vec<Entry<'a>>,
    failed: Vec<Failed<'a>>,
}

#[derive(Serialize)]
struct Entry<'a> {
    algorithm: &'a str,
    commitment: &'static str,
    migrates: bool,
    completed: usize,
    late: usize,
    opt_lower: usize,
    opt_upper: usize,
    /// JSON has no infinity, so these are null where nothing completes.
    ratio_lower: f64,
    ratio_upper: f64,
    bound: Option<f64>,
    sharp_bound: Option<f64>,
    #[serde(skip)]
    bound_texts: [String; 2],
}

#[derive(Serialize)]
struct Failed<'a> {
    algorithm: &'a str,
    reason: String,
}

pub(crate) fn run(args: Args, harness: &Harness) -> Result<ExitCode, Failure> {
    let mut algorithms = harness.algorithms.clone();
    for name in &args.algorithm {
        if algorithms.get(name).is_err() {
            algorithms.register(args.calls.algorithm(name, harness)?);
        }
    }
    let (instance, setting) = args.input.load(&Vec::from_iter(algorithms.iter()))?;
    let (mut finished, mut failures) = (Vec::new(), Vec::new());
    for algorithm in algorithms.iter() {
        match attempt(algorithm, &instance, &setting) {
            Ok(run) => finished.push(run),
            Err(failure) => failures.push((algorithm.name(), failure)),
        }
    }

    let machines = setting.machines;
    let most = |migration: bool| {
        let counting =
            finished.iter().filter(|run| migration || machines == 1 || !run.promise.migrates);
        counting.map(|run| run.completed).max().unwrap_or(0)
    };
    let solve = |migration| Bracket::solve(&instance, &args.stopping.options(machines, migration));
    let optimum = solve(false)?.at_least(most(false));
    let migratory_optimum = match machines {
        1 => optimum,
        _ => solve(true)?.at_least(most(true)).at_least(optimum.lower),
    };

    let against = |run: &Finished| if run.promise.migrates { migratory_optimum } else { optimum };
    let comparison = Comparison {
        epsilon: &setting.epsilon,
        delta: setting.delta.as_ref(),
        machines,
        jobs: instance.jobs().len(),
        optimum,
        migratory_optimum,
        algorithms: finished.iter().map(|run| Entry::new(run, against(run), machines)).collect(),
        failed: (failures.iter())
            .map(|(algorithm, failure)| Failed { algorithm, reason: failure.to_string() })
            .collect(),
    };
    if args.json {
        json::print(&comparison)?;
    } else {
        output::print(|out| {
            write!(out, "{}\n{}", args.input.describe(&instance, &setting), comparison.text())
        })?;
    }
    for Failed { algorithm, reason } in &comparison.failed {
        output::note(format_args!("error: {algorithm}: {reason}"));
    }
    Ok(if failures.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn attempt<'a>(
    algorithm: &'a Algorithm,
    instance: &Instance,
    setting: &Setting,
) -> Result<Finished<'a>, Failure> {
    let run = Failure::catching_panics(|| Ok(algorithm.run(instance, setting)?))?;
    Ok(Finished {
        name: algorithm.name(),
        promise: run.promise,
        completed: run.completed,
        late: run.late,
    })
}

impl<'a> Entry<'a> {
    fn new(run: &Finished<'a>, optimum: Bracket, machines: usize) -> Self {
        let bound = run.promise.bound_against(machines, run.promise.migrates);
        Self {
            algorithm: run.name,
            commitment: promise::commitment(&run.promise),
            migrates: run.promise.migrates,
            completed: run.completed,
            late: run.late,
            opt_lower: optimum.lower,
            opt_upper: optimum.upper,
            ratio_lower: ratio(&(optimum.lower as i128).into(), &(run.completed as i128).into()),
            ratio_upper: ratio(&(optimum.upper as i128).into(), &(run.completed as i128).into()),
            bound: bound.as_ref().map(Rational::to_f64),
            sharp_bound: run.promise.sharp_bound_against(machines, run.promise.migrates),
            bound_texts: [
                promise::bound(bound.as_ref()),
                promise::sharp_bound(&run.promise, machines, run.promise.migrates),
            ],
        }
    }
}

impl Comparison<'_> {
    fn text(&self) -> String {
        let mut table = Table::new([
            "algorithm",
            "commits",
            "migrates",
            "completed",
            "late",
            "optimum",
            "ratio",
            "bound",
            "sharper",
        ]);
        for entry in &self.algorithms {
            let optimum = Bracket { lower: entry.opt_lower, upper: entry.opt_upper };
            table.row([
                entry.algorithm.into(),
                entry.commitment.into(),
                if entry.migrates { "yes" } else { "no" }.into(),
                entry.completed.to_string(),
                entry.late.to_string(),
                optimum.text(),
                optimum.ratio_text(entry.completed),
                entry.bound_texts[0].clone(),
                entry.bound_texts[1].clone(),
            ]);
        }
        for failed in &self.failed {
            table.row([failed.algorithm, "", "", "failed"]);
        }
        let migration = match self.machines {
            1 => String::new(),
            _ => format!(
                " With migration, for the algorithms that migrate: {}.",
                self.migratory_optimum.text()
            ),
        };
        format!("Optimum: {}.{migration}\n\n{table}\n{}\n", self.optimum.text(), promise::OWN_BOUND)
    }
}
