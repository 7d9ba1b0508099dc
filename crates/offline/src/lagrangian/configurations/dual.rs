//! All multipliers and prices, and how they are fitted to each other. They prove
//!
//! OPT ≤ m · (the price of all time + Σ each band's longest path) + Σ max(0, weight − cost − multipliers).
//!
//! The bands see that jobs are taken whole, and the prices that short jobs use the long ones' time.
//! The prices also stand in for the jobs that are too short or too dear to be in any band.

use super::band::{self, Band};
use super::completion::Completion;
use super::smoothing::Smoothing;
use crate::certificate::proof::Proof;
use crate::lagrangian::capacity::costs::Costs;
use crate::lagrangian::capacity::subgradient::Subgradient;
use crate::lagrangian::tuning::configurations::*;
use crate::portfolio::budget::{Budget, MEMORY_CAP};
use crate::portfolio::method::Turn;
use crate::portfolio::prices::Prices;
use crate::problem::part::{Job, Part};
use crate::problem::time::Time;
use crate::problem::value::Value;

pub(super) struct Dual<'a, T> {
    part: &'a Part<'a, T>,
    subgradient: Option<Subgradient<'a, T>>,
    bands: Vec<Band<T>>,
    /// For each job, what it last paid in average jobs, and the share of it that is taken.
    costs: Vec<f64>,
    shares: Vec<f64>,
    /// Each builds the diagrams anew, and then tunes the multipliers and the prices together.
    stages: u32,
    /// That of the diagrams, in temperatures.
    margin: f64,
}

impl<'a, T: Time> Dual<'a, T> {
    /// One band of all jobs if its diagram is small, and otherwise bands of sizes with prices.
    pub(super) fn for_bound(
        part: &'a Part<'a, T>,
        prices: &Prices<T>,
        budget: &mut Budget,
    ) -> Self {
        let effort = effort(part, budget);
        let mut subgradient = Subgradient::new(part, FEWEST_PASSES, budget);
        let all = members(part, prices, &subgradient, 0.0, f64::INFINITY);
        if band::is_one(&all) {
            let whole = Self::new(part, prices, Band::all(&all, false, effort), 0.0, effort);
            let is_small = |budget: &mut Budget| whole.bands[0].has_few_nodes(budget);
            if budget.lend(SAMPLE.1, is_small) {
                return whole;
            }
        }
        // The more work there is, the fewer jobs are left to the prices alone.
        let too_short = (TOO_SHORT.0 / effort.sqrt()).min(TOO_SHORT.1);
        let too_dear = (TOO_DEAR.0 * effort.sqrt()).max(TOO_DEAR.1);
        let members = members(part, prices, &subgradient, too_short, too_dear);
        let bands = Band::all(&members, true, effort);
        let kept = KEPT_PRICES[usize::from(bands.len() > 1)];
        budget.lend(PRICING.0 + PRICING.1 * kept, |budget| subgradient.tune(0.0, budget));
        subgradient.scale(kept as f32);
        let dual = Self::new(part, prices, bands, kept, effort);
        Self { subgradient: Some(subgradient), stages: dual.stages.max(2), ..dual }
    }

    /// One band without prices, whose longest paths can guide a search.
    pub(super) fn for_guide(
        part: &'a Part<'a, T>,
        prices: &Prices<T>,
        budget: &mut Budget,
    ) -> Self {
        let effort = effort(part, budget);
        let subgradient = Subgradient::new(part, FEWEST_PASSES, budget);
        let members = members(part, prices, &subgradient, TOO_SHORT.0 / effort, f64::INFINITY);
        let dual = Self::new(part, prices, Band::all(&members, false, effort), 0.0, effort);
        Self { margin: MARGINS[1], ..dual }
    }

    /// The `bands` take over the costs under `prices`, but for the share that is `kept`.
    fn new(
        part: &'a Part<'a, T>,
        prices: &Prices<T>,
        mut bands: Vec<Band<T>>,
        kept: f64,
        effort: f64,
    ) -> Self {
        let multiplier = |(job, cost): (usize, &f64)| {
            ((1.0 - kept) * cost).min(1.0 - kept * cost).max(0.0) * part.worth(job)
        };
        let multipliers: Vec<_> = prices.costs.iter().enumerate().map(multiplier).collect();
        Band::share_out(&mut bands, &multipliers);
        Self {
            part,
            subgradient: None,
            margin: if bands.len() > 1 { 0.0 } else { MARGINS[0] },
            bands,
            costs: vec![0.0; part.jobs.len()],
            shares: prices.shares.clone(),
            stages: (STAGES.0 + libm::log2(effort)).clamp(1.0, STAGES.1) as u32,
        }
    }

    /// Reports the bound of each stage, and returns the best.
    pub(super) fn fit(&mut self, turn: &Turn<T>, budget: &mut Budget) -> Value {
        let (mut best, stages) = (self.part.total_weight(), f64::from(self.stages));
        // Several bands have more to sort out, and so has a single stage. Each stage more allows a colder end.
        let hot = HOT * if self.bands.len() > 1 || self.stages == 1 { 2.0 } else { 1.0 };
        let cold = COLD / libm::pow(2.0, (stages - STAGES.0) / 2.0);
        let temperature = |stage: f64| hot * libm::pow(cold / hot, stage / stages);
        for stage in (0..self.stages).map(f64::from) {
            if !budget.look() {
                break;
            }
            budget.lend(1.0 / (stages - stage), |budget| {
                budget.lend(BUILDING, |budget| self.rebuild(temperature(stage), budget));
                self.subgradient.iter_mut().for_each(|subgradient| subgradient.screen(budget));
                let closing = self.closing_work() as f64 / budget.work_left();
                let cooling = |progress| temperature(stage + progress);
                budget.lend((0.98 - closing).max(0.2), |budget| self.tune(cooling, budget));
            });
            if let Some(bound) = budget.overdraw(|budget| self.bound(budget)) {
                best = best.min(bound);
                turn.bound(bound, || Some(self.proof().conclude(bound)));
            }
        }
        best
    }

    fn rebuild(&mut self, temperature: f64, budget: &mut Budget) {
        // The prices may take half of the memory, and a diagram is kept until the next is built.
        let memory = MEMORY_CAP / 2 / (self.bands.len() + 1);
        let margin = self.margin * temperature;
        let mut jobs_left: usize = self.bands.iter().map(Band::len).sum();
        for band in &mut self.bands {
            // Short jobs overlap least, so they leave most of their share to the long ones.
            let share = (band.len() as f64 / jobs_left as f64).max(0.5);
            budget.lend(share, |budget| band.rebuild(margin, memory, budget));
            jobs_left -= band.len();
        }
    }

    fn tune(&mut self, cooling: impl Fn(f64) -> f64, budget: &mut Budget) {
        let work = 30 * self.costs.len() + self.bands.iter().map(Band::work).sum::<usize>();
        let price_step = PRICE_STEP / if self.bands.len() > 1 { 2.0 } else { 1.0 };
        let (mut smoothing, mut rests) = (Smoothing::default(), Vec::new());
        for pass in 0..MOST_PASSES {
            let temperature =
                cooling(budget.progress().max(f64::from(pass) / f64::from(MOST_PASSES)));
            if let Some(subgradient) = &mut self.subgradient {
                let step = (price_step * temperature) as f32;
                subgradient.follow(&self.shares, step, &mut self.costs, budget);
            }
            if !budget.spend(work) {
                break;
            }
            rests.clear();
            rests.extend(
                self.costs.iter().enumerate().map(|(job, cost)| self.part.worth(job) - cost),
            );
            self.bands.iter().for_each(|band| band.charge(&mut rests));
            for band in &mut self.bands {
                band.adjust(&mut rests, self.part.machines, temperature, &mut smoothing);
            }
            for (share, &rest) in self.shares.iter_mut().zip(&rests) {
                *share = band::share(rest, temperature);
            }
        }
    }

    fn closing_work(&self) -> usize {
        let paths: usize = self.bands.iter().map(Band::work).sum();
        paths + self.subgradient.as_ref().map_or(0, |subgradient| subgradient.closing_work)
    }

    /// Floats chose the multipliers, but they are rounded once and then count the same on both sides.
    fn bound(&mut self, budget: &mut Budget) -> Option<Value> {
        let mut costs = match &mut self.subgradient {
            Some(subgradient) => subgradient.costs(budget)?,
            None => Costs::free(self.part.jobs.len()),
        };
        self.bands.iter().for_each(|band| band.settle(self.part, &mut costs));
        Some(costs.bound(self.part))
    }

    fn proof(&self) -> Proof {
        let mut proof = Proof::of(self.part);
        self.subgradient.iter().for_each(|subgradient| subgradient.record(&mut proof));
        self.bands.iter().for_each(|band| band.record(self.part, &mut proof));
        proof
    }

    /// The guide for labelling, if there are no prices to leave out of it.
    pub(super) fn completion(&self, prices: &Prices<T>) -> Option<Completion<'_>> {
        let band = self.bands.first().filter(|_| self.subgradient.is_none())?;
        Completion::new(band, self.part, prices)
    }
}

/// The work for each job, over the usual.
fn effort<T>(part: &Part<T>, budget: &Budget) -> f64 {
    budget.work_left() / part.jobs.len() as f64 / USUAL_WORK
}

/// The jobs that are neither too short nor too dear for a band, each with its scale of time.
fn members<T: Time>(
    part: &Part<T>,
    prices: &Prices<T>,
    subgradient: &Subgradient<T>,
    too_short: f64,
    too_dear: f64,
) -> Vec<(Job<T>, T)> {
    let member = |(index, job): (usize, &Job<T>)| {
        let (size, cost, worth) = (job.size.float(), prices.costs[index], part.worth(index));
        let [rate, dearest] = subgradient.slots.guesses_for(index);
        // Whole jobs can get in each other's way where fractions of them cost nothing.
        let likely_cost = (cost * worth).max((size * dearest).min(worth));
        let scale = job.size.share(1.0 / likely_cost.max(size * rate).max(LEAST_COST * worth));
        (too_short <= likely_cost && cost < too_dear)
            .then_some((Job { origin: index as u32, ..*job }, scale))
    };
    part.jobs.iter().enumerate().filter_map(member).collect()
}
