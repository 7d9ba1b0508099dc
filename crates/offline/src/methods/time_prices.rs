//! The bound by prices of time, which holds with and without migration.
//!
//! Put any price on each tick. A job's cost is the price of the cheapest p ticks in its window. A
//! schedule pays at least that for each job, and at most the price of all time on m machines, so
//!
//! OPT ≤ m · (the price of all time) + Σ max(0, 1 − cost).
//!
//! Prices rise where the jobs ask for more time than there is, and fall elsewhere. The best ones
//! solve the dual of the flow LP in which a job that is taken by half gets half of each slot.

use std::sync::Arc;

use super::{Method, Outlook, Turn};
use crate::budget::{Budget, MEMORY_CAP};
use crate::part::Part;
use crate::time::Time;
use crate::tools::grid::{Cover, Grid};
use crate::tools::prices::Prices;

/// The grid is made so coarse that the budget pays for this many updates.
const FEWEST_UPDATES: f64 = 300.0;
/// More updates than these gain nothing.
const MOST_UPDATES: u64 = 5_000;
/// The relative change of a price for twice the demand that can be met, at first and at last.
const STEPS: [f64; 2] = [0.2, 0.0005];
/// The prices of this last share of the updates are averaged, which evens out their zigzag.
const AVERAGED: f64 = 0.1;
/// Every sum here has fewer than 2^26 terms of one sign, so it is off by less than this share.
const ROUNDING: f64 = 1e-7;

pub(super) struct TimePrices;

impl<T: Time> Method<T> for TimePrices {
    fn name(&self) -> &'static str {
        "time prices"
    }

    fn share(&self, _: &Part<T>) -> u64 {
        8
    }

    fn run(&self, turn: &Turn<T>, budget: &mut Budget) -> Outlook {
        let mut grid = Grid::new(turn.part.jobs);
        let affordable = (budget.work_left() / FEWEST_UPDATES / 3.0).min((MEMORY_CAP / 32) as f64);
        let size = grid.incidences() + 17 * grid.slots();
        // Each job meets a slot, however coarse.
        let stride = (size as f64 / affordable.max(2.0 * turn.part.jobs.len() as f64)).ceil();
        grid.coarsen(stride as u32);
        let mut market = Market::new(turn.part, &grid);
        budget.spend(200 * turn.part.jobs.len() + 10 * market.overlaps.len());

        let updates = market.tune(budget, |bound| turn.bound(bound as usize));
        let bound = market.bound();
        turn.bound(bound as usize);
        let prices =
            Prices::new(grid.points, &market.rates, &market.order, market.costs, market.served);
        let mut notes = turn.board.notes();
        if bound < notes.prices.as_ref().map_or(f64::INFINITY, |&(best, _)| best) {
            notes.prices = Some((bound, Arc::new(prices)));
        }
        if stride == 1.0 && updates == MOST_UPDATES { Outlook::Spent } else { Outlook::Good }
    }
}

struct Market {
    cover: Cover,
    /// How much of the slot the job can use, for each entry of `cover`.
    overlaps: Vec<f64>,
    capacities: Vec<f64>,
    /// A little less than the true sizes, so that rounding never makes a job pay too much.
    sizes: Vec<f64>,
    /// The price of a tick in each slot.
    rates: Vec<f64>,
    /// The slots, the cheapest first.
    order: Vec<u32>,
    costs: Vec<f64>,
    wanted: Vec<f64>,
    /// How often each job has lately paid.
    served: Vec<f64>,
}

impl Market {
    fn new<T: Time>(part: &Part<T>, grid: &Grid<T>) -> Self {
        let mut shortest_first: Vec<u32> = (0..part.jobs.len() as u32).collect();
        shortest_first.sort_unstable_by_key(|&job| part.jobs[job as usize].size);
        let cover = grid.cover(shortest_first.into_iter());
        let (mut overlaps, mut capacities, mut rates) = (Vec::new(), Vec::new(), Vec::new());
        for (slot, ends) in grid.points.windows(2).enumerate() {
            let capacity = part.machines as f64 * grid.length(slot).float();
            // The first price is that at which the shortest jobs, spread evenly, fill the slot.
            let (mut demand, mut most, mut rate) = (0.0, 0.0, 0.0);
            for job in cover.jobs[cover.range(slot)].iter().map(|&job| part.jobs[job as usize]) {
                let overlap = (job.deadline.min(ends[1]) - job.release.max(ends[0])).float();
                if demand <= capacity {
                    demand += overlap * job.size.float() / (job.deadline - job.release).float();
                    rate = if demand > capacity { 1.0 } else { 0.2 } / job.size.float();
                }
                most += overlap;
                overlaps.push(overlap);
            }
            capacities.push(capacity);
            rates.push(if most > capacity { rate } else { 0.0 });
        }
        let sizes: Vec<_> =
            part.jobs.iter().map(|job| job.size.float() * (1.0 - ROUNDING)).collect();
        let (order, costs) = ((0..rates.len() as u32).collect(), vec![0.0; sizes.len()]);
        Self {
            cover,
            overlaps,
            capacities,
            wanted: sizes.clone(),
            served: costs.clone(),
            sizes,
            rates,
            order,
            costs,
        }
    }

    /// Reports each bound on the way, and returns the number of updates.
    fn tune(&mut self, budget: &mut Budget, report: impl Fn(f64)) -> u64 {
        let (mut sums, mut summed) = (vec![0.0; self.rates.len()], 0.0);
        let mut updates = 0;
        while budget.spend(3 * self.overlaps.len() + 50 * self.rates.len())
            && updates < MOST_UPDATES
        {
            report(self.bound());
            let progress = budget.progress().max(updates as f64 / MOST_UPDATES as f64);
            if progress > 1.0 - AVERAGED {
                sums.iter_mut().zip(&self.rates).for_each(|(sum, rate)| *sum += rate);
                summed += 1.0;
            }
            self.update(STEPS[0] * (STEPS[1] / STEPS[0]).powf(progress));
            updates += 1;
            let weight = (3.0 / updates as f64).min(1.0);
            for (served, &cost) in self.served.iter_mut().zip(&self.costs) {
                *served += weight * (f64::from(cost < 1.0) - *served);
            }
        }
        if summed > 0.0 {
            self.rates = sums.iter().map(|sum| sum / summed).collect();
        }
        updates
    }

    /// The bound that the present prices prove. It also sets the costs.
    fn bound(&mut self) -> f64 {
        self.order.sort_unstable_by_key(|&slot| self.rates[slot as usize].to_bits());
        self.wanted.copy_from_slice(&self.sizes);
        self.costs.fill(0.0);
        for slot in self.order.iter().map(|&slot| slot as usize) {
            let (range, rate) = (self.cover.range(slot), self.rates[slot]);
            for (&job, &overlap) in self.cover.jobs[range.clone()].iter().zip(&self.overlaps[range])
            {
                self.costs[job as usize] += rate * buy(&mut self.wanted[job as usize], overlap);
            }
        }
        let time: f64 =
            self.rates.iter().zip(&self.capacities).map(|(rate, ticks)| rate * ticks).sum();
        let profit: f64 =
            self.costs.iter().map(|cost| (1.0 - cost * (1.0 - ROUNDING)).max(0.0)).sum();
        (time + profit) * (1.0 + ROUNDING)
    }

    /// Moves each price towards the demand of the jobs that pay. It follows a call of `bound`.
    fn update(&mut self, step: f64) {
        for ((wanted, &size), &cost) in self.wanted.iter_mut().zip(&self.sizes).zip(&self.costs) {
            *wanted = if cost < 1.0 { size } else { 0.0 };
        }
        for slot in self.order.iter().map(|&slot| slot as usize) {
            let range = self.cover.range(slot);
            let entries = self.cover.jobs[range.clone()].iter().zip(&self.overlaps[range]);
            let demand: f64 =
                entries.map(|(&job, &overlap)| buy(&mut self.wanted[job as usize], overlap)).sum();
            let rate = &mut self.rates[slot];
            *rate *= (step * (demand / self.capacities[slot] - 1.0)).min(0.5).exp();
            if *rate < 1e-100 {
                *rate = 0.0;
            }
        }
    }
}

/// Takes what is `wanted` of what is `offered`.
fn buy(wanted: &mut f64, offered: f64) -> f64 {
    let bought = if *wanted < offered { *wanted } else { offered };
    *wanted -= bought;
    bought
}
