//! Relax-and-cut (Lucena 2005): the prices of [`capacity`](super::capacity), and multipliers for
//! inequalities that only whole jobs meet. With or without migration,
//!
//! OPT ≤ m · (the price of all time) + Σ multiplier · limit + Σ max(0, weight − cost − charge),
//!
//! where a job's charge is the sum of its coefficients times their multipliers.

mod cut;
mod rounding;
mod separation;

use self::cut::Cut;
use super::capacity::subgradient::Subgradient;
use super::tuning::cuts::*;
use crate::certificate::proof::Proof;
use crate::portfolio::budget::Budget;
use crate::portfolio::method::{Method, Outlook, Turn};
use crate::problem::part::Part;
use crate::problem::time::Time;
use crate::problem::value::Value;

pub(crate) struct Cuts;

impl<T: Time> Method<T> for Cuts {
    fn name(&self) -> &'static str {
        "cuts"
    }

    fn share(&self, part: &Part<T>) -> u64 {
        match part.machines {
            1 => 0,
            _ => SHARES[usize::from(part.migration || part.is_loose())],
        }
    }

    fn least_work(&self, _: &Part<T>) -> u64 {
        LEAST_WORK
    }

    fn run(&self, turn: &Turn<T>, budget: &mut Budget) -> Outlook {
        let Some(prices) = turn.bounds.prices() else { return Outlook::Good };
        let mut subgradient = Subgradient::new(turn.part, FEWEST_PASSES, budget);
        budget.lend(PRICING, |budget| subgradient.tune(0.0, budget));
        let mut relaxation = Relaxation::new(turn.part, subgradient, &prices.shares);
        let mut best = Value::MAX;
        for stage in (0..STAGES).map(f64::from) {
            let progress = |within: f64| (stage + within) / f64::from(STAGES);
            let closing = relaxation.subgradient.closing_work as f64 / budget.work_left();
            let share = 1.0 / (f64::from(STAGES) - stage) - closing;
            budget.lend(share.max(0.0), |budget| relaxation.tune(progress, budget));
            let bound = budget.overdraw(|budget| relaxation.report(turn, budget));
            best = best.min(bound.unwrap_or(best));
            if !budget.look() {
                break;
            }
        }
        let is_good = best < prices.bound && turn.bounds.is_near_upper(best, 0.0);
        if is_good && turn.gains.get()[1] > 0 { Outlook::Good } else { Outlook::Poor }
    }
}

/// The shares of the jobs and what they pay, which chase each other: a proximal method of multipliers.
struct Relaxation<'a, T> {
    part: &'a Part<'a, T>,
    subgradient: Subgradient<'a, T>,
    cuts: Vec<Cut<T>>,
    /// For each job: the share that is taken, a moving average of that, and what it pays for time
    /// and to the cuts, in average jobs.
    shares: Vec<f64>,
    means: Vec<f64>,
    costs: Vec<f64>,
    charges: Vec<f32>,
    passes: usize,
}

impl<'a, T: Time> Relaxation<'a, T> {
    fn new(part: &'a Part<'a, T>, subgradient: Subgradient<'a, T>, shares: &[f64]) -> Self {
        let (means, charges) = (shares.to_vec(), vec![0.0; shares.len()]);
        let (shares, cuts, costs) = (shares.to_vec(), Vec::new(), Vec::new());
        Self { part, subgradient, cuts, shares, means, costs, charges, passes: 0 }
    }

    /// `progress` tells that of the turn from that of `budget`.
    fn tune(&mut self, progress: impl Fn(f64) -> f64, budget: &mut Budget) {
        let (mut levels, first) = (Vec::new(), self.passes);
        while budget.is_left() && self.passes - first < MOST_PASSES {
            let within = budget.progress().max((self.passes - first) as f64 / MOST_PASSES as f64);
            if self.passes.is_multiple_of(PASSES_PER_ROUND) && progress(within) < SEPARATING {
                self.cuts.retain(Cut::binds);
                let round = self.passes / PASSES_PER_ROUND;
                let found = separation::separate(self.part, &self.means, round, budget);
                self.cuts.extend(found.into_iter().map(|it| Cut::new(it, self.part, budget)));
            }
            let softness = SOFTNESS[0] * libm::pow(SOFTNESS[1] / SOFTNESS[0], progress(within));
            self.pass(softness, &mut levels, budget);
        }
    }

    /// A job's level is its share before that is held between 0 and 1. It is above the mean by the
    /// job's profit over its weight and the `softness`.
    fn pass(&mut self, softness: f64, levels: &mut Vec<f32>, budget: &mut Budget) {
        let Self { part, subgradient, cuts, shares, means, costs, charges, passes } = self;
        subgradient.follow(shares, (PRICE_STEP * softness) as f32, costs, budget);
        levels.clear();
        levels.extend((0..shares.len()).map(|job| {
            let paid = (costs[job] + f64::from(charges[job])) / part.worth(job);
            (means[job] + (1.0 - paid) / softness) as f32
        }));
        for cut in cuts {
            budget.spend(cut.adjust(levels, charges, softness as f32));
        }
        for ((share, mean), level) in shares.iter_mut().zip(means).zip(levels) {
            *share = level.clamp(0.0, 1.0).into();
            *mean += RECENCY * (*share - *mean);
        }
        *passes += 1;
        budget.spend(20 * shares.len());
    }

    fn report(&mut self, turn: &Turn<T>, budget: &mut Budget) -> Option<Value> {
        let mut costs = self.subgradient.costs(budget)?;
        let binding = || self.cuts.iter().filter(|cut| cut.binds());
        binding().for_each(|cut| cut.rounding.settle(self.part, cut.multiplier(), &mut costs));
        let bound = costs.bound(self.part);
        turn.bound(bound, || {
            let mut proof = Proof::of(self.part);
            self.subgradient.record(&mut proof);
            binding().for_each(|cut| cut.rounding.record(cut.multiplier(), &mut proof));
            Some(proof.conclude(bound))
        });
        Some(bound)
    }
}
