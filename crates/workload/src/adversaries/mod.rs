//! Instances built against an algorithm.

mod aimed;
mod greedy_tight;
mod ladder;
mod levels;
mod ransom;
mod region_chain;
mod region_stream;
mod sawtooth;
mod starvation;
mod stream;
mod waves;

use std::ops::Range;

use slackline_model::limits::MAX_JOBS;
use slackline_model::{InputError, Objective, Rational, Rules, Ticks, check};
use slackline_online::{Algorithms, Promise, RunError, Setting};

use crate::{Generated, Request};
pub(crate) use aimed::Aimed;
pub(crate) use greedy_tight::GreedyTight;
pub use ladder::FORCED_RATIO;
pub(crate) use ladder::LadderGame;
pub(crate) use levels::Levels;
pub(crate) use ransom::Ransom;
pub(crate) use region_chain::RegionChain;
pub(crate) use region_stream::RegionStream;
pub(crate) use sawtooth::Sawtooth;
pub(crate) use starvation::Starvation;
pub(crate) use waves::Waves;

/// δ′ and two more constants of the algorithm to attack: the requested one if `constants` finds
/// them in its promise, and otherwise `usual`.
fn target(
    request: &Request,
    usual: &str,
    constants: fn(&Promise) -> Option<(&Rational, &Rational)>,
) -> Result<[Rational; 3], InputError> {
    let read = |promise: Promise| {
        let (first, second) = constants(&promise)?;
        Some([promise.delta_effective.clone()?, first.clone(), second.clone()])
    };
    if let Some(own) = read(request.algorithm.promise(request.setting)?) {
        return Ok(own);
    }
    let promise = Algorithms::builtin().get(usual)?.promise(request.setting)?;
    Ok(read(promise).expect("the usual target has these constants"))
}

/// The first of the plays with the largest ratio of the witness to the algorithm.
fn worst_of(
    plays: impl IntoIterator<Item = Result<Generated, InputError>>,
    request: &Request,
) -> Result<Generated, InputError> {
    let mut worst: Option<(f64, Generated)> = None;
    for play in plays {
        let play = play?;
        let rules = Rules::offline(request.setting.machines, false);
        let witness =
            play.witness.as_ref().and_then(|witness| check(&play.instance, witness, &rules).ok());
        let ratio = match request.algorithm.run(&play.instance, request.setting) {
            Ok(run) => witness.map_or(0, |checked| checked.completed) as f64 / run.completed as f64,
            // Nothing is worse than an invalid schedule, and the caller's own run will report it.
            Err(RunError::Violation(_)) => return Ok(play),
            Err(RunError::Input(error)) => return Err(error),
        };
        if worst.as_ref().is_none_or(|(largest, _)| ratio > *largest) {
            worst = Some((ratio, play));
        }
    }
    Ok(worst.expect("every adversary makes a play").1)
}

/// The first number in `range` from which on `holds` is true, or the end of the range.
fn least_where(mut range: Range<i128>, holds: impl Fn(i128) -> bool) -> i128 {
    while !range.is_empty() {
        let middle = range.start.midpoint(range.end);
        range = if holds(middle) { range.start..middle } else { middle + 1..range.end };
    }
    range.end
}

/// The least whole number that makes all `numbers` whole, saturating.
fn common_denominator<'a>(numbers: impl IntoIterator<Item = &'a Rational>) -> Ticks {
    numbers.into_iter().fold(1, |common, number| common.saturating_mul((number * common).denom()))
}

/// A warning if the run is not for the objective that `family` attacks.
fn unless_objective(objective: Objective, family: &str, request: &Request) -> Option<String> {
    let asked = request.setting.objective;
    (asked != objective)
        .then(|| format!("`{family}` is built for the objective `{objective}`, not `{asked}`"))
}

fn require_slack_up_to(most: Rational, setting: &Setting) -> Result<(), InputError> {
    if setting.epsilon <= most {
        return Ok(());
    }
    Err(InputError::new(format!(
        "ε = {} is too much slack for this adversary; use an epsilon of at most {most}",
        setting.epsilon.to_decimal()
    )))
}

fn require_one_machine(setting: &Setting) -> Result<(), InputError> {
    match setting.machines {
        1 => Ok(()),
        m => {
            Err(InputError::new(format!("this game is for one machine, not {m}; use machines = 1")))
        }
    }
}

fn require_jobs(jobs: f64, fix: &str) -> Result<(), InputError> {
    if jobs <= MAX_JOBS as f64 {
        return Ok(());
    }
    Err(InputError::new(format!(
        "the instance would have {jobs:.1e} jobs, more than {MAX_JOBS}; {fix}"
    )))
}
