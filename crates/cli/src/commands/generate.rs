use std::collections::BTreeMap;
use std::path::Path;
use std::process::ExitCode;

use slackline_external::is_python;
use slackline_model::text::quoted;
use slackline_model::{InputError, Rules, check_weighted};
use slackline_online::RunError;
use slackline_workload::{Generated, Request, Workload};

use crate::ends::{Ends, Rounding, ratio_text};
use crate::failure::Failure;
use crate::flags::{AlgorithmFlags, TargetFlags, name_and_value, warn_unless_suited};
use crate::output::InstanceOutput;
use crate::score::Score;
use crate::{Harness, output};

/// Writes one instance of a workload family
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    slackline generate poisson --epsilon 0.5 -m 2 --set jobs=1000 --set load=1.5 -o jobs.csv\n  \
    slackline generate levels --epsilon 0.05 --algorithm greedy -o levels.csv")]
pub(crate) struct Args {
    /// The family
    family: String,
    #[command(flatten)]
    target: TargetFlags,
    /// A key of the family, as in an experiment's [[workload]]; repeat it for more
    #[arg(long, value_name = "KEY=VALUE", value_parser = |text: &str| name_and_value(text, "jobs=200"))]
    set: Vec<(String, String)>,
    #[command(flatten)]
    output: InstanceOutput,
}

pub(crate) fn run(args: Args, harness: &Harness) -> Result<ExitCode, Failure> {
    let (how, (algorithm, setting)) = (&args.target.how, args.target.load(harness)?);
    let workload = workload(&args, harness)?;
    workload.notes().iter().for_each(output::note);
    workload.warnings().iter().chain(workload.idle_keys().values()).for_each(output::warn);
    if workload.varies().algorithm {
        warn_unless_suited(&algorithm, &setting);
    }
    let rival = workload.rival().map(|name| how.find(name, harness)).transpose()?;
    args.output.require_writable()?;

    let request = Request::new(&setting, &algorithm, how.seed, 0);
    let request = rival.iter().fold(request, Request::with_rival);
    let generated = workload.generate(&request)?;
    generated.instance.require_slack(&setting.epsilon)?;
    generated.warnings.iter().for_each(output::warn);
    // An instance on which the algorithm fails is worth the most, so it is written either way.
    let summary = against_witness(&generated, &request, how, harness);
    args.output.write(&generated.instance, summary.as_deref().unwrap_or_default())?;
    summary.map(|_| ExitCode::SUCCESS)
}

fn workload(args: &Args, harness: &Harness) -> Result<Workload, InputError> {
    let mut keys = BTreeMap::new();
    for (key, value) in &args.set {
        if keys.insert(key.clone(), value.clone()).is_some() {
            return Err(InputError::new(format!("--set gives {} twice; keep one", quoted(key))));
        }
    }
    let workload = match &args.family {
        own if !harness.families.knows(own) && is_python(own) => {
            args.target.how.loader().family(own)?.configure(&keys)
        }
        known => harness.families.configure(known, &keys, Path::new("")),
    };
    workload.map_err(|failure| failure.error)
}

fn against_witness(
    generated: &Generated,
    request: &Request,
    how: &AlgorithmFlags,
    harness: &Harness,
) -> Result<String, Failure> {
    let Generated { instance, witness: Some(witness), .. } = generated else {
        return Ok(String::new());
    };
    let Request { algorithm, setting, .. } = *request;
    let (rules, weights) =
        (Rules::offline(setting.machines, false), instance.weights(setting.objective)?);
    let checked = check_weighted(instance, witness, &rules, &weights).map_err(RunError::from)?;
    let offline = weights.value(checked.weight);
    let (score, first) = Score::run(algorithm, instance, setting, how.trials)?;
    if harness.algorithms.get(algorithm.name()).is_err() {
        algorithm.require_repeatable(instance, setting, &first)?;
    }
    let optimum = (Ends::unsolved(instance, setting.objective)?
        .at_least(&offline, "the adversary")?)
    .including(&score, score.promise.migrates)?;
    score.warn_if_above_bound(&optimum.lower);
    Ok(format!(
        "At {}, {} and the adversary's checked schedule {}.\nThe ratio is {}at least {}.",
        how.describe(setting),
        score.gain_text(),
        score.beside(&offline.to_decimal()),
        if algorithm.is_randomised() { "estimated to be " } else { "" },
        ratio_text(&optimum.lower, &score.measured.value(), 2, Rounding::Down)
    ))
}
