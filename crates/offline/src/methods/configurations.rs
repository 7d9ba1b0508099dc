//! The bound by configurations, for several machines without migration.
//!
//! Give each job a weight of at most 1. A schedule counts for each of its jobs the weight and the
//! rest, and no machine holds more weight than the best set of jobs for one machine, so
//!
//! OPT ≤ Σ (1 − weight) + m · (the longest path of the [`Diagram`]).
//!
//! The best weights make m random long paths take each job at most once, on average. The longest
//! paths then also tell a sweep what the room on each machine is worth.

use super::many_machines::{self, Guide};
use super::{Method, Outlook, Turn};
use crate::budget::Budget;
use crate::part::Part;
use crate::time::Time;
use crate::tools::diagram::{Diagram, ONE};

pub(super) struct Configurations;

impl<T: Time> Method<T> for Configurations {
    fn name(&self) -> &'static str {
        "configurations"
    }

    fn share(&self, part: &Part<T>) -> u64 {
        if part.migration || part.machines == 1 { 0 } else { 32 }
    }

    fn run(&self, turn: &Turn<T>, budget: &mut Budget) -> Outlook {
        let Some(prices) = turn.board.prices() else { return Outlook::Good };
        let known = turn.board.notes().weights.clone();
        let fresh = known.is_none() || turn.round < 0.0_f64 as u32;
        let mut weights = known
            .filter(|_| !fresh)
            .unwrap_or_else(|| prices.costs.iter().map(|cost| cost.min(1.0)).collect());
        let stages = 3.0_f64 as usize;
        let (t0, t1) = (0.005_f64, 0.0003_f64);
        let mut last = None;
        budget.lend(0.65_f64, |budget| {
            for stage in 0..stages {
                budget.lend(1.0 / (stages - stage) as f64, |budget| {
                    let Some(diagram) = budget.lend(0.25_f64, |budget| {
                        Diagram::build(turn.part.jobs, &weights, &prices, budget)
                    }) else {
                        return;
                    };
                    let at = |stage: usize| t0 * (t1 / t0).powf(stage as f64 / stages as f64);
                    let passes = tune(
                        &diagram,
                        &mut weights,
                        turn.part.machines,
                        [at(stage), at(stage + 1)],
                        budget,
                    );
                    let bound = Guide::new(&diagram, &weights, turn.part.machines).bound();
                    turn.bound((bound / ONE) as usize);
                    last = Some(diagram);
                });
            }
        });
        if let Some(diagram) = last
            && turn.part.machines <= many_machines::MOST_MACHINES
        {
            let guide = Guide::new(&diagram, &weights, turn.part.machines);
            many_machines::sweep(&Turn { name: "guided sweep", ..*turn }, Some(&guide), budget);
        }
        turn.board.notes().weights = Some(weights);
        Outlook::Good
    }
}

/// Lowers the bound, made smooth: a path is drawn with the odds exp(length / temperature).
fn tune(
    diagram: &Diagram,
    weights: &mut [f64],
    machines: usize,
    temperatures: [f64; 2],
    budget: &mut Budget,
) -> usize {
    let mut chances = vec![0.0; diagram.arcs.len()];
    let mut before = weights.to_vec();
    let momentum = 0.8_f64;
    let mut passes = 0;
    while budget.spend(10 * diagram.arcs.len() + 50 * weights.len()) && passes < 1000 {
        let progress = budget.progress().max(passes as f64 / 1000.0);
        let temperature = temperatures[0] * (temperatures[1] / temperatures[0]).powf(progress);
        for (weight, before) in weights.iter_mut().zip(&mut before) {
            (*before, *weight) = (*weight, (*weight + momentum * (*weight - *before)).min(1.0));
        }
        set_chances(diagram, weights, temperature, &mut chances);
        balance(diagram, weights, temperature, &chances, machines);
        passes += 1;
    }
    passes
}

/// Sets for each node the chance that a path through it takes its job.
fn set_chances(diagram: &Diagram, weights: &[f64], temperature: f64, chances: &mut [f32]) {
    let (mut here, mut next) = (Vec::new(), vec![0.0_f32]);
    for (job, weight) in weights.iter().enumerate().rev() {
        let (layer, gain) = (diagram.layer(job), (weight / temperature) as f32);
        let base = next[0];
        here.clear();
        here.extend(diagram.arcs[layer.clone()].iter().zip(&mut chances[layer]).map(
            |(&[skip, take], chance)| {
                let skipping = next[skip as usize] - base;
                let lead = next
                    .get(take as usize)
                    .map_or(f32::MIN, |length| length - base + gain - skipping);
                if lead.abs() > 20.0 {
                    *chance = if lead > 0.0 { 1.0 } else { 0.0 };
                    return skipping + lead.max(0.0);
                }
                let odds = lead.exp();
                *chance = odds / (1.0 + odds);
                skipping + (1.0 + odds).ln()
            },
        ));
        std::mem::swap(&mut here, &mut next);
    }
}

/// Sets the weights one by one so that a path takes the job with the chance 1/m, if they may.
fn balance(
    diagram: &Diagram,
    weights: &mut [f64],
    temperature: f64,
    chances: &[f32],
    machines: usize,
) {
    const NEGLIGIBLE: f32 = 1e-12;
    let (mut here, mut next) = (vec![1.0_f32], Vec::new());
    let cap = 3.0_f64;
    for (job, weight) in weights.iter_mut().enumerate() {
        let layer = diagram.layer(job);
        let (mut taking, mut skipping) = (NEGLIGIBLE, NEGLIGIBLE);
        for (flow, chance) in here.iter().zip(&chances[layer.clone()]) {
            taking += flow * chance;
            skipping += flow * (1.0 - chance);
        }
        let wanted = (f64::from(skipping / taking) / (machines - 1) as f64).ln().clamp(-cap, cap);
        let change = wanted.min((1.0 - *weight) / temperature);
        *weight += change * temperature;

        let boost = change.exp() as f32;
        let scale = 1.0 / (skipping + boost * taking);
        next.clear();
        next.resize(diagram.widest, 0.0);
        for ((&flow, chance), &[skip, take]) in
            here.iter().zip(&chances[layer.clone()]).zip(&diagram.arcs[layer])
        {
            if flow > NEGLIGIBLE {
                next[skip as usize] += flow * scale * (1.0 - chance);
                if let Some(next) = next.get_mut(take as usize) {
                    *next += flow * scale * boost * chance;
                }
            }
        }
        std::mem::swap(&mut here, &mut next);
    }
}
