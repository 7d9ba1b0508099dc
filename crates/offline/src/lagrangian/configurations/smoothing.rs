//! The longest path of a [`Diagram`], made smooth so that the multipliers can follow its slope.
//!
//! A path is drawn with the odds exp(length / temperature). The chance that it takes a job is then
//! the slope for that job's multiplier. Floats only choose the multipliers here, and any multipliers give a bound.

use std::sync::LazyLock;

use super::diagram::{Diagram, LONGEST_ARC};

const NEGLIGIBLE: f64 = 1e-9;
/// A lead of more temperatures than these decides a node.
const DECISIVE: usize = 16;
const STEPS_PER_TEMPERATURE: usize = 32;

/// For the middle of each step of a lead x ≥ 0: ln(1 + e⁻ˣ), and the chance of the arc that is behind.
static LOGISTIC: LazyLock<Vec<[f32; 2]>> = LazyLock::new(|| {
    let entry = |step: usize| {
        let odds = libm::expf(-(step as f32 + 0.5) / STEPS_PER_TEMPERATURE as f32);
        [libm::log1pf(odds), odds / (1.0 + odds)]
    };
    (0..DECISIVE * STEPS_PER_TEMPERATURE).map(entry).chain([[0.0; 2]]).collect()
});

/// Memory for each node: the chance that a path through it takes its job, and a length or a flow.
#[derive(Default)]
pub(super) struct Smoothing {
    chances: Vec<f32>,
    scratch: Vec<f64>,
}

impl Smoothing {
    /// Changes the multipliers one by one. From a job, its multiplier and the odds that a path takes it,
    /// `rule` gives the change in temperatures.
    pub(super) fn adjust(
        &mut self,
        diagram: &Diagram,
        multipliers: &mut [f64],
        temperature: f64,
        rule: impl FnMut(usize, f64, f64) -> f64,
    ) {
        let nodes = diagram.arcs.len() + 1;
        self.chances.resize(nodes.max(self.chances.len()), 0.0);
        self.scratch.resize(self.chances.len(), 0.0);
        set_chances(
            diagram,
            multipliers,
            temperature,
            &mut self.chances,
            &mut self.scratch[..nodes],
        );
        balance(diagram, multipliers, temperature, &self.chances, &mut self.scratch[..nodes], rule);
    }
}

/// Sets for each node the chance that a path through it takes its job.
fn set_chances(
    diagram: &Diagram,
    multipliers: &[f64],
    temperature: f64,
    chances: &mut [f32],
    lengths: &mut [f64],
) {
    let logistic = &LOGISTIC[..=DECISIVE * STEPS_PER_TEMPERATURE];
    lengths[diagram.arcs.len()] = 0.0;
    for (job, multiplier) in multipliers.iter().enumerate().rev() {
        let (layer, gain) = (diagram.layer(job), multiplier / temperature);
        let (earlier, later) = lengths.split_at_mut(layer.end);
        let nodes = diagram.arcs[layer.clone()].iter().zip(&mut chances[layer.clone()]);
        for ((&[skip, take], chance), length) in nodes.zip(&mut earlier[layer.start..]) {
            let skipping = later[skip as usize - layer.end];
            let taking =
                later.get(take as usize - layer.end).map_or(skipping - 1e6, |length| length + gain);
            let lead = taking - skipping;
            let step = (lead.abs() * STEPS_PER_TEMPERATURE as f64) as u32 as usize;
            let [extra, behind] = logistic[step.min(logistic.len() - 1)];
            *length = (if lead > 0.0 { taking } else { skipping }) + f64::from(extra);
            *chance = if lead > 0.0 { 1.0 - behind } else { behind };
        }
    }
}

/// Follows the paths forwards and changes each multiplier in turn, allowing for the changes before it.
fn balance(
    diagram: &Diagram,
    multipliers: &mut [f64],
    temperature: f64,
    chances: &[f32],
    flows: &mut [f64],
    mut rule: impl FnMut(usize, f64, f64) -> f64,
) {
    flows.fill(0.0);
    flows[0] = 1.0;
    let mut total = 1.0;
    for (job, multiplier) in multipliers.iter_mut().enumerate() {
        let layer = diagram.layer(job);
        let (earlier, later) = flows.split_at_mut(layer.end);
        let (here, chances) = (&mut earlier[layer.start..], &chances[layer.clone()]);
        if job % LONGEST_ARC == 0 {
            // All paths pass through this layer.
            let sum = here.iter().sum::<f64>() + f64::MIN_POSITIVE;
            here.iter_mut().for_each(|flow| *flow /= sum);
            total = 1.0;
        }
        let taking: f64 =
            here.iter().zip(chances).map(|(flow, &chance)| flow * f64::from(chance)).sum();
        let chance = (taking / total).clamp(NEGLIGIBLE, 1.0 - NEGLIGIBLE);
        let change = rule(job, *multiplier, chance / (1.0 - chance));
        *multiplier += change * temperature;

        let boost = f64::from(libm::expf(change as f32));
        total += (boost - 1.0) * taking;
        for ((&flow, &chance), &[skip, take]) in
            here.iter().zip(chances).zip(&diagram.arcs[layer.clone()])
        {
            let flow = if flow > 1e-20 * total { flow } else { 0.0 };
            later[skip as usize - layer.end] += flow * f64::from(1.0 - chance);
            if let Some(next) = later.get_mut(take as usize - layer.end) {
                *next += flow * boost * f64::from(chance);
            }
        }
    }
}
