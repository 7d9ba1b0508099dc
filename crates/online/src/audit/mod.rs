//! Measures a run against the paper's lemmas, and against the proof of the sharper bound.
//!
//! The audit reads only the finished schedule and its intervals, never the algorithm's state.
//! Counts of violations are exact, and the ceiling is rounded so that it stays one. The other
//! measures are floats for tables.

mod ceiling;
mod fold_tree;
mod holds;
mod intervals;
mod lemma_11;
mod lemma_6;
pub mod measures;
mod threshold;
mod trace;

use slackline_model::{Objective, Schedule};

use crate::blocking::Constants;
use crate::sharp_bound::rounded_up;
use crate::{Audit, Audited};
use holds::Step;
use measures::{CEILING, CEILING_SHARE, CEILING_WITHOUT_TAILS, LEFT_WAITING};
use threshold::Threshold;
use trace::{Measures, Trace};

/// The paper's lemmas and the ceiling. Lemmas 6 and 11 are tested on the optimum's schedule.
pub(crate) const OF_BLOCKING: Audit = Audit::new(measures::ALL, of_blocking).with_optimum();
/// The ceiling alone.
pub(crate) const OF_REGIONS: Audit =
    Audit::new(&[CEILING, CEILING_SHARE, CEILING_WITHOUT_TAILS], of_regions);

fn of_blocking(audited @ &Audited { instance, run, optimum }: &Audited) -> Measures {
    let Some(constants) = Constants::promised(&run.setting, &run.promise) else {
        return Measures::new();
    };
    let trace = Trace::new(instance, &run.schedule, run.setting.machines);
    let steps = holds::steps(&trace, &holds::of_intervals(&trace, &constants.gamma));
    let mut measures = lemmas(&trace, &constants, &steps, optimum);
    // The formula, also where β and γ keep it from being a bound: those runs are the controls.
    measures.extend(ceiling(audited, &trace, &steps, rounded_up(constants.charge())));
    measures
}

fn of_regions(audited @ &Audited { instance, run, .. }: &Audited) -> Measures {
    let (Some((a, b)), Some(c)) = (run.promise.a_and_b(), run.promise.own_bound()) else {
        return Measures::new();
    };
    let trace = Trace::new(instance, &run.schedule, run.setting.machines);
    ceiling(audited, &trace, &holds::steps(&trace, &holds::of_regions(&trace, a, b)), c)
}

/// The ceiling counts jobs, so it says nothing about another objective.
fn ceiling(Audited { run, .. }: &Audited, trace: &Trace, steps: &[Step], c: f64) -> Measures {
    match (&run.promise.delta_effective, run.setting.objective) {
        (Some(delta), Objective::Jobs) => {
            ceiling::measure(trace, steps, (&run.setting.epsilon, delta), c * run.completed as f64)
        }
        _ => Measures::new(),
    }
}

fn lemmas(
    trace: &Trace,
    constants: &Constants,
    steps: &[Step],
    optimum: Option<&Schedule>,
) -> Measures {
    let threshold = Threshold::largest(steps, trace.machines);
    let mut measures = intervals::lemma_4(trace, constants);
    measures.extend(intervals::theorem_5(trace, constants));
    measures.extend(intervals::fact_8(trace));
    measures.extend(intervals::updates(trace, constants));
    measures.push((LEFT_WAITING, threshold.left_waiting(trace, &constants.delta) as f64));
    if let Some(missed) = optimum.map(|optimum| trace.missed(optimum)) {
        measures.extend(lemma_6::measure(trace, constants, &threshold, &missed));
        measures.extend(lemma_11::measure(trace, constants, &missed));
    }
    measures
}
