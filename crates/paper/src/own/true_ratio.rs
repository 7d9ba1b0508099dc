//! Both sides of the competitive ratio of `blocking`: the worst run, and the best bound.

use std::cmp::Reverse;

use slackline_model::Rational;
use slackline_report::Span;
use slackline_report::number::{bound, ends};
use slackline_results::OWN_BOUND;

use crate::evidence::{Evidence, Run, grouped, is_adversarial, worst_ratio};
use crate::figures::trade_off;

const INTRODUCTION: &str =
    "The ratio of blocking is at least the worst one found, and at most the sharper bound.";

/// What is known at one ε and δ, on one machine.
pub(crate) struct Sides {
    pub(crate) epsilon: Rational,
    pub(crate) delta: Option<Rational>,
    /// The worst checked ratio of all runs.
    pub(crate) found: f64,
    /// That of the runs on random jobs.
    pub(crate) random: Option<f64>,
    /// Slackline's bound.
    pub(crate) sharp_bound: f64,
    /// The paper's.
    pub(crate) bound: f64,
}

/// The settings in which an adversary has played.
pub(crate) struct TrueRatio {
    /// With commitment upon admission, from the largest ε down.
    pub(crate) over_epsilon: Vec<Sides>,
    /// At the largest ε of those with the most values of δ, from the least δ up.
    pub(crate) over_delta: Vec<Sides>,
}

fn sides(runs: &[Run]) -> Option<Sides> {
    let point = runs.iter().find(|run| is_adversarial(run))?.point;
    let mut random = runs.to_vec();
    random.retain(|run| ["poisson", "bursty"].contains(&&*run.row.workload.family));
    // It has other loads, at two values of ε only, and would put steps in the curve.
    random.retain(|run| run.experiment != trade_off::EXPERIMENT);
    Some(Sides {
        epsilon: point.epsilon.clone(),
        delta: point.delta.clone(),
        found: worst_ratio(runs).low,
        random: (!random.is_empty()).then(|| worst_ratio(&random).low),
        sharp_bound: point.sharp_bound?,
        bound: point.bound?,
    })
}

fn sentence(sides: &Sides) -> String {
    let delta = sides.delta.as_ref().map(|delta| format!(" and δ = {}", delta.to_decimal()));
    let ([low, _], high) = (ends(Span::exact(sides.found)), bound(sides.sharp_bound));
    let outcome = match sides.found <= sides.sharp_bound {
        true => format!("the ratio lies between {low} and {high}"),
        false => format!("a ratio of {low} refutes the bound {high}"),
    };
    let (epsilon, delta) = (sides.epsilon.to_decimal(), delta.unwrap_or_default());
    format!("At ε = {epsilon}{delta}, where the paper proves {}, {outcome}.", bound(sides.bound))
}

pub(crate) fn of(evidence: &Evidence) -> TrueRatio {
    let runs = evidence.select(|run| {
        run.point.algorithm == "blocking" && run.point.machines == 1 && run.has_usual_constants()
    });
    let settings = grouped(&runs, |run| (Reverse(&run.point.epsilon), &run.point.delta));
    let (over_epsilon, mut over_delta): (_, Vec<_>) =
        (settings.values()).filter_map(|runs| sides(runs)).partition(|sides| sides.delta.is_none());
    let curves = over_delta.chunk_by(|a, b| a.epsilon == b.epsilon);
    let richest = curves.min_by_key(|curve| Reverse(curve.len())).map(|it| it[0].epsilon.clone());
    over_delta.retain(|sides| Some(&sides.epsilon) == richest.as_ref());
    TrueRatio { over_epsilon, over_delta }
}

/// Both sides at the largest ε, at the δ nearest to its ε, and at the least ε.
pub(crate) fn sentences(ratio: &TrueRatio) -> Vec<String> {
    let least = ratio.over_epsilon.last().filter(|_| ratio.over_epsilon.len() > 1);
    let chosen = [ratio.over_epsilon.first(), ratio.over_delta.last(), least];
    let sentences: Vec<_> = chosen.into_iter().flatten().map(sentence).collect();
    if sentences.is_empty() {
        return sentences;
    }
    [vec![INTRODUCTION.into(), OWN_BOUND.into()], sentences].concat()
}
