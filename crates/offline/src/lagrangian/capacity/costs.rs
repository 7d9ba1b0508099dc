//! Evaluates the prices in integers, whatever prices and thresholds the floats have chosen.
//!
//! A float is an exact fraction. Its products with times are rounded to 1/[`FINE`] average jobs: down
//! where a job pays them, and up where they raise the bound.

use std::collections::BTreeMap;

use slackline_model::Ticks;

use super::slots::{Slots, ticks_per_worth};
use crate::certificate::proof::binary;
use crate::lagrangian::tuning::capacity::{THRESHOLDS, WORTH_SCREENING};
use crate::portfolio::budget::Budget;
use crate::problem::knapsack::{self, Item};
use crate::problem::part::Part;
use crate::problem::time::Time;
use crate::problem::value::{ONE, Value};

/// What an average job is worth within this file. It is finer than [`ONE`], as sums have many terms.
const FINE: i128 = 1 << 44;
/// No product counts for more where it is rounded down. Where it is rounded up, a larger one counts
/// as [`BEYOND`], which exceeds any sum of the former over the slots, and still can be added up.
const MOST: i128 = 1 << 70;
const BEYOND: i128 = 1 << 98;

/// An inequality that every schedule meets, in units of 1/[`ONE`] average jobs.
pub(crate) struct Costs {
    /// No schedule pays less for each job.
    pub(crate) of_jobs: Vec<i64>,
    /// No schedule pays more for all its jobs.
    pub(crate) total: i128,
}

impl Costs {
    /// For the prices 0.
    pub(crate) fn free(jobs: usize) -> Self {
        Self { of_jobs: vec![0; jobs], total: 0 }
    }

    /// No schedule has more value than the best buys that it can pay for. That is the Lagrangian
    /// bound for the best multiple of the prices.
    pub(crate) fn bound<T: Time>(&self, part: &Part<T>) -> Value {
        let items = self.of_jobs.iter().zip(part.jobs);
        let items = items.map(|(&cost, job)| Item { cost: cost.into(), weight: job.weight.into() });
        knapsack::bound(&mut items.collect::<Vec<_>>(), self.total)
    }
}

/// Prices on the slots of a part.
pub(super) struct Pricing<'a, T> {
    pub(super) part: &'a Part<'a, T>,
    pub(super) slots: &'a Slots<T>,
    /// For each slot, the price of a tick.
    pub(super) rates: &'a [f32],
}

impl<T: Time> Pricing<'_, T> {
    /// Raises the `costs` that `screen` gave. Nothing if the floats are not prices.
    pub(super) fn costs(
        &self,
        thresholds: &[f32],
        mut costs: Vec<i64>,
        budget: &mut Budget,
    ) -> Option<Costs> {
        let Self { part, slots, rates } = self;
        let is_rate = |rate: &f32| (0.0..f32::INFINITY).contains(rate);
        rates.iter().chain(thresholds).all(is_rate).then_some(())?;

        // For any threshold μ, a job pays at least the price of its whole window at min(rate, μ), less
        // μ for each tick of its slack. Jobs of one type share the slots between its ends.
        let (mut last, mut inner) = ((0..0, 0.0), 0);
        for (index, job) in part.jobs.iter().enumerate() {
            let (own, threshold) = (slots.of(index), thresholds[index]);
            let price = |slot: usize| {
                down(rates[slot].min(threshold), slots.overlap(slot, job.release..job.deadline))
            };
            if costs[index] >= part.average.ceil(job.weight.into()) || !budget.spend(40) {
                continue;
            } else if last != (own.clone(), threshold) {
                budget.spend(8 * own.len());
                (last, inner) =
                    ((own.clone(), threshold), (own.start + 1..own.end - 1).map(price).sum());
            }
            let ends = price(own.start) + if own.len() > 1 { price(own.end - 1) } else { 0 };
            costs[index] = costs[index].max(coarse(inner + ends - up(threshold, job.slack())));
        }
        let price = |(slot, &rate): (usize, &f32)| up(rate, slots.intervals.length(slot));
        let time: i128 = rates.iter().enumerate().map(price).sum();
        let total = (time / (FINE / i128::from(ONE)) + 1) * part.machines as i128;
        Some(Costs { of_jobs: costs, total })
    }

    /// Quick lower bounds on the costs of jobs that meet many slots, and 0 for the others. Jobs that
    /// earn about as much in a tick share their thresholds, so that each needs only two prefix sums.
    pub(super) fn screen(&self, budget: &mut Budget) -> Vec<i64> {
        let Self { part, slots, rates } = self;
        let mut octaves = BTreeMap::<u32, Vec<u32>>::new();
        for index in (0..part.jobs.len()).filter(|&job| slots.of(job).len() >= WORTH_SCREENING) {
            let octave = ticks_per_worth(part, index).to_bits() >> 23 << 23;
            octaves.entry(octave).or_default().push(index as u32);
        }
        let (mut costs, mut sums) = (vec![0; part.jobs.len()], Vec::new());
        for (octave, members) in octaves {
            let members =
                || members.iter().map(|&index| (index as usize, &part.jobs[index as usize]));
            if members().map(|(index, _)| slots.of(index).len()).sum::<usize>() < 4 * slots.len() {
                continue;
            }
            for factor in THRESHOLDS {
                if !budget.spend(10 * slots.len() + 20 * members().len()) {
                    return costs;
                }
                let threshold = factor / f32::from_bits(octave);
                sums.clear();
                sums.push(0);
                for (slot, rate) in rates.iter().map(|rate| rate.min(threshold)).enumerate() {
                    sums.push(sums[slot] + down(rate, slots.intervals.length(slot)));
                }
                for (index, job) in members() {
                    // The first and the last slot may reach out of the window.
                    let inner = sums[slots.of(index).end - 1] - sums[slots.of(index).start + 1];
                    costs[index] = costs[index].max(coarse(inner - up(threshold, job.slack())));
                }
            }
        }
        costs
    }
}

/// A cost in units of 1/[`ONE`], rounded down, and no more than [`MOST`].
fn coarse(cost: i128) -> i64 {
    (cost.clamp(0, MOST) / (FINE / i128::from(ONE))) as i64
}

/// `rate` · `ticks`, rounded down.
fn down(rate: f32, ticks: impl Into<Ticks>) -> i128 {
    product(rate, ticks.into(), 0).unwrap_or(MOST)
}

/// `rate` · `ticks`, rounded up.
fn up(rate: f32, ticks: impl Into<Ticks>) -> i128 {
    product(rate, ticks.into(), 1).unwrap_or(BEYOND)
}

/// Adds `carry` after each rounding down. Nothing if the result is above [`MOST`].
fn product(rate: f32, ticks: Ticks, carry: u128) -> Option<i128> {
    let (mantissa, exponent) = binary(rate);
    let (mut ticks, mut shift) = (ticks as u128, -exponent - FINE.ilog2() as i32);
    if ticks >> 96 > 0 {
        (ticks, shift) = ((ticks >> 32) + carry, shift - 32);
    }
    let exact = u128::from(mantissa) * ticks;
    let rounded = match u32::try_from(shift) {
        Ok(shift) => exact.checked_shr(shift).unwrap_or(0) + carry,
        Err(_) if exact == 0 => 0,
        Err(_) => exact.checked_mul(1_u128.checked_shl(shift.unsigned_abs())?)?,
    };
    (rounded <= MOST as u128).then_some(rounded as i128)
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;

    #[test]
    fn products_are_rounded_to_the_safe_side_and_hardly_more() {
        let mut rng = ChaCha8Rng::seed_from_u64(1);
        for _ in 0..100_000 {
            // The float is mantissa / 2^halvings, and the time is a multiple of 2^doublings.
            let (mantissa, halvings) = (rng.random_range(0..1 << 24), rng.random_range(0..126));
            let (factor, doublings) = (rng.random_range(0..1 << 40), rng.random_range(0..72));
            let rate = mantissa as f32 / (1_u128 << halvings) as f32;
            let (ticks, whole): (i128, i128) = (factor << doublings, mantissa * factor);
            let (down, up) = (down(rate, ticks), up(rate, ticks));
            match doublings + FINE.ilog2() as i32 - halvings {
                shift @ 0..=6 => assert!(down <= whole << shift && whole << shift <= up),
                7.. => assert!(down <= MOST && (whole == 0 || up >= whole << 7)),
                shift => assert!(down == whole >> -shift && up > down - i128::from(whole == 0)),
            }
        }
    }
}
