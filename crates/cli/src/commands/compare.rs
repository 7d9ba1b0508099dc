use std::fmt::Write;
use std::process::ExitCode;

use serde::Serialize;
use slackline_model::{Instance, Objective};
use slackline_online::{Algorithm, Setting};
use slackline_results::{BoundSource, OWN_BOUND, bound_text, ratio};

use crate::ends::Ends;
use crate::failure::Failure;
use crate::flags::{AlgorithmFlags, InstanceFlags, purpose, warn_unless_suited};
use crate::json::Exact;
use crate::output::counted;
use crate::score::{Score, ScoreJson};
use crate::stopping::StoppingFlags;
use crate::table::Table;
use crate::{Harness, json, output, promise};

/// Shows every algorithm on one instance, beside the optimum and its proven bound
#[derive(clap::Args)]
#[command(after_help = "Example:\n  slackline compare jobs.csv -m 2 --epsilon 0.5")]
pub(crate) struct Args {
    #[command(flatten)]
    input: InstanceFlags,
    /// An algorithm that gets a row in any case, and has the first claim on --param; repeat it for more
    #[arg(long, value_name = "NAME")]
    algorithm: Vec<String>,
    #[command(flatten)]
    how: AlgorithmFlags,
    #[command(flatten)]
    stopping: StoppingFlags,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Comparison<'a> {
    #[serde(flatten)]
    asked: json::Asked<'a>,
    optimum: &'a Ends,
    migratory_optimum: &'a Ends,
    algorithms: Vec<Entry<'a>>,
    failed: Vec<Failed<'a>>,
    left_out: Vec<&'a str>,
}

#[derive(Serialize)]
struct Entry<'a> {
    algorithm: &'a str,
    commitment: &'static str,
    migrates: bool,
    #[serde(flatten)]
    fields: ScoreJson<'a>,
    opt_lower: Exact,
    opt_upper: Exact,
    /// JSON has no infinity, so these are null where nothing is gained.
    ratio_lower: f64,
    ratio_upper: f64,
    exceeds_bound: bool,
    #[serde(skip)]
    source: (&'a Score, &'a Ends),
}

#[derive(Serialize)]
struct Failed<'a> {
    algorithm: &'a str,
    reason: String,
}

pub(crate) fn run(args: Args, harness: &Harness) -> Result<ExitCode, Failure> {
    let algorithms = args.how.load_all(&args.algorithm, harness)?;
    let (instance, setting) = &args.input.load(&algorithms)?;
    let is_named = |algorithm: &Algorithm| args.algorithm.iter().any(|it| it == algorithm.name());
    let (wanted, left_out): (Vec<_>, Vec<_>) =
        algorithms.iter().partition(|algorithm| algorithm.suits(setting) || is_named(algorithm));
    let (mut scores, mut failed) = (Vec::new(), Vec::new());
    for algorithm in wanted {
        warn_unless_suited(algorithm, setting);
        let run = || Ok(Score::run(algorithm, instance, setting, args.how.trials)?);
        match Failure::catching_panics(run) {
            Ok((score, _)) => scores.push(score),
            Err(why) => {
                failed.push(Failed { algorithm: algorithm.name(), reason: why.to_string() })
            }
        }
    }

    let [optimum, migratory_optimum] = &optima(instance, setting, &args.stopping, &scores)?;
    let against = |score: &Score| if score.promise.migrates { migratory_optimum } else { optimum };
    let comparison = Comparison {
        asked: json::Asked::new(instance, setting, &args.how),
        optimum,
        migratory_optimum,
        algorithms: scores.iter().map(|score| Entry::new(score, against(score))).collect(),
        failed,
        left_out: left_out.into_iter().map(Algorithm::name).collect(),
    };
    if args.json {
        json::print(&comparison)?;
    } else {
        let heading = args.input.describe(instance, &args.how.describe(setting));
        output::print(|out| write!(out, "{heading}\n{}", comparison.text(setting)))?;
    }
    scores.iter().for_each(|score| score.warn_if_above_bound(&against(score).lower));
    for Failed { algorithm, reason } in &comparison.failed {
        output::note(format_args!("error: {algorithm}: {reason}"));
    }
    Ok(if comparison.failed.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// Without migration and with it. The algorithms' schedules raise the lower ends, and test the upper.
fn optima(
    instance: &Instance,
    setting: &Setting,
    stopping: &StoppingFlags,
    scores: &[Score],
) -> Result<[Ends; 2], Failure> {
    let solve = |migration| {
        let options = stopping.options(setting.machines, migration);
        let solved = Ends::solve(instance, setting.objective, options)?.0;
        scores.iter().try_fold(solved, |ends, score| ends.including(score, migration))
    };
    let optimum = solve(false)?;
    let migratory = match setting.machines {
        1 => optimum.clone(),
        _ => solve(true)?.at_least(&optimum.lower, "a schedule without migration")?,
    };
    Ok([optimum, migratory])
}

impl<'a> Entry<'a> {
    fn new(score: &'a Score, optimum: &'a Ends) -> Self {
        let value = score.measured.value();
        Self {
            algorithm: &score.name,
            commitment: promise::commitment(&score.promise),
            migrates: score.promise.migrates,
            fields: score.json(),
            opt_lower: Exact(optimum.lower.clone()),
            opt_upper: Exact(optimum.upper.clone()),
            ratio_lower: ratio(&optimum.lower, &value),
            ratio_upper: ratio(&optimum.upper, &value),
            exceeds_bound: score.exceeds_its_bound(&optimum.lower),
            source: (score, optimum),
        }
    }

    fn cells(&self) -> impl Iterator<Item = String> {
        let (score, optimum) = self.source;
        let migrates = if self.migrates { "yes" } else { "no" };
        let bound = match score.bounds.stated {
            Some((BoundSource::User, bound)) => format!("{} (declared)", bound_text(bound)),
            stated => stated.map_or("none".into(), |(_, bound)| bound_text(bound)),
        };
        let names = [self.algorithm, self.commitment, migrates].map(String::from);
        names.into_iter().chain([score.completed_text()]).chain(score.value_text()).chain([
            score.measured.late.to_string(),
            optimum.text(),
            optimum.ratio_text(&score.measured.value()),
            bound,
            score.bounds.own.map_or("none".into(), bound_text),
        ])
    }
}

impl Comparison<'_> {
    fn text(&self, setting: &Setting) -> String {
        let value = (setting.objective != Objective::Jobs).then_some("value");
        let header = ["algorithm", "commits", "migrates", "completed"].into_iter().chain(value);
        let mut table = Table::new(header.chain(["late", "optimum", "ratio", "bound", "sharper"]));
        self.algorithms.iter().for_each(|entry| table.row(entry.cells()));
        self.failed.iter().for_each(|failed| table.row([failed.algorithm, "", "", "failed"]));

        let mut text = format!("Optimum: {}.", self.optimum.text());
        if setting.machines > 1 {
            let migratory = self.migratory_optimum.text();
            let _ = write!(text, " With migration, for the algorithms that migrate: {migratory}.");
        }
        let scores = || self.algorithms.iter().map(|entry| entry.source.0);
        let own = scores().any(|score| score.bounds.own.is_some()).then(|| OWN_BOUND.to_owned());
        let trials = scores().find_map(|score| score.measured.trials()).map(|trials| {
            let trials = counted(trials.count, "trial");
            format!("A randomised algorithm has its mean of {trials}, ± for 95% confidence.")
        });
        let left_out = (!self.left_out.is_empty()).then(|| {
            format!(
                "Left out, as not meant for {}: {}.",
                purpose(setting),
                self.left_out.join(", ")
            )
        });
        let notes: String =
            [own, trials, left_out].into_iter().flatten().map(|it| it + "\n").collect();
        format!("{text}\n\n{table}{}{notes}", if notes.is_empty() { "" } else { "\n" })
    }
}
