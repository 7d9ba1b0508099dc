//! Chooses the prices by exponentiated subgradient steps: a price rises where the jobs ask for more
//! than m machines, and falls elsewhere. Floats only propose here.

use super::costs::{Costs, Pricing};
use super::placement::{Window, least};
use super::slots::Slots;
use crate::certificate::proof::Proof;
use crate::lagrangian::tuning::capacity::*;
use crate::portfolio::budget::{Budget, MEMORY_CAP};
use crate::portfolio::prices::Prices;
use crate::problem::part::Part;
use crate::problem::time::Time;
use crate::problem::value::{ONE, Value};

/// The work for a job, for a slot of its window, and for the update of a slot.
const JOB_WORK: usize = 60;
const PAIR_WORK: usize = 4;
const SLOT_WORK: usize = 3;
const SLOT_BYTES: usize = 64;

/// A run of equal or nearly equal jobs.
struct JobType {
    /// The one in the middle, which stands for all.
    job: u32,
    copies: u32,
    size: f32,
    /// Its weight, in average jobs.
    worth: f32,
    /// The ticks of its first and its last slot that are in its window.
    ends: [f32; 2],
    /// Of its last placement. The cost is relative to its weight.
    threshold: f32,
    cost: f32,
    /// The share of it that has lately been taken.
    share: f32,
}

pub(crate) struct Subgradient<'a, T> {
    part: &'a Part<'a, T>,
    pub(crate) slots: Slots<T>,
    job_types: Vec<JobType>,
    /// For each type of job, how many passes it sits out, as it is too dear to be taken soon.
    pauses: Vec<u32>,
    /// For each slot: its ticks, the price of one, those asked for, and a moving average of the excess.
    lengths: Vec<f32>,
    rates: Vec<f32>,
    demands: Vec<f32>,
    excesses: Vec<f32>,
    scratch: Vec<[f32; 2]>,
    /// By this share jobs of one type may differ, and so may the ties of the last placements.
    likeness: f32,
    /// About what `costs` takes, as of the last screening.
    pub(crate) closing_work: usize,
}

impl<'a, T: Time> Subgradient<'a, T> {
    /// Its slots are so coarse that `budget` pays for so many `passes`.
    pub(crate) fn new(part: &'a Part<'a, T>, passes: f64, budget: &mut Budget) -> Self {
        let batches = part.machines.div_ceil(MACHINES_PER_BATCH);
        let pass = (budget.work_left() / passes * (batches as f64).sqrt()) as usize;
        let slots = Slots::new(part, |slots, pairs| {
            let work = SLOT_WORK * batches * slots + PAIR_WORK * pairs;
            work <= pass.max(LEAST_PASS * part.jobs.len()) && SLOT_BYTES * slots <= MEMORY_CAP / 2
        });
        let likeness = (LIKENESS.0 * part.jobs.len() as f64 / budget.work_left()).min(LIKENESS.1);
        let (mut job_types, mut first) = (Vec::new(), 0);
        while first < part.jobs.len() {
            let is_like = |&other: &usize| is_like(part, &slots, [first, other], likeness);
            let copies = 1 + (first + 1..part.jobs.len()).take_while(is_like).count();
            let index = first + copies / 2;
            let (job, window) = (part.jobs[index], slots.of(index));
            let ticks = |slot| slots.overlap(slot, job.release..job.deadline).float() as f32;
            job_types.push(JobType {
                job: index as u32,
                copies: copies as u32,
                size: job.size.float() as f32,
                worth: part.worth(index) as f32,
                ends: [window.start, window.end - 1].map(ticks),
                threshold: 0.0,
                cost: 2.0,
                share: 0.0,
            });
            first += copies;
        }
        budget.spend(350 * part.jobs.len());
        budget.look();
        let mut subgradient = Self {
            part,
            pauses: vec![0; job_types.len()],
            job_types,
            lengths: (0..slots.len()).map(|at| slots.intervals.length(at).float() as f32).collect(),
            rates: slots.guesses.clone(),
            demands: vec![0.0; slots.len()],
            excesses: vec![0.0; slots.len()],
            scratch: Vec::new(),
            likeness: likeness as f32,
            closing_work: 0,
            slots,
        };
        subgradient.screen(budget);
        subgradient
    }

    /// Lowers the bound by prices alone, and leaves so many times the `closing_work`. Returns
    /// whether a larger budget would gain nothing.
    pub(crate) fn tune(&mut self, closings: f64, budget: &mut Budget) -> bool {
        let batches = self.part.machines.div_ceil(MACHINES_PER_BATCH);
        let (mut mean, mut averaged) = (vec![0.0; self.rates.len()], 0.0);
        let (mut pass, mut next_screening) = (0, SCREENING_EVERY);
        let before = budget.spent();
        while pass < MOST_PASSES && budget.is_left() {
            // The pace of work shows only now, so what is left is reckoned anew for each pass.
            let (done, left) = ((budget.spent() - before) as f64, budget.work_left());
            let spare = left - (closings * self.closing_work as f64).min(0.8 * (done + left));
            if spare <= 0.0 {
                break;
            }
            let progress = (done / (done + spare)).max(f64::from(pass) / f64::from(MOST_PASSES));
            let finer = (USUAL_PASSES / f64::from(pass + 1)).min(1.0);
            let [step, softness] = [STEPS, SOFTNESS]
                .map(|[first, last]| (first * libm::pow(finer * last / first, progress)) as f32);
            if progress >= next_screening {
                self.screen(budget);
                next_screening = progress + SCREENING_EVERY;
            }
            let recency = (3.0 / (pass + 1) as f32).min(1.0);
            let share = |cost: f32| (0.5 + 0.5 * (1.0 - cost) / softness).clamp(0.0, 1.0);
            for batch in 0..batches {
                for index in (batch..self.job_types.len()).step_by(batches) {
                    if let Some(share) = self.ask(index, share, step, softness, budget) {
                        let mean = &mut self.job_types[index].share;
                        *mean += recency * (share - *mean);
                    }
                }
                self.update(step / (batches as f32).sqrt(), batches, budget);
            }
            if progress > 1.0 - AVERAGED {
                averaged += 1.0;
                let pairs = mean.iter_mut().zip(&self.rates);
                pairs.for_each(|(mean, rate)| *mean += (rate - *mean) / averaged);
            }
            pass += 1;
        }
        if averaged > 0.0 {
            self.rates = mean;
        }
        pass == MOST_PASSES && !self.slots.is_coarse
    }

    /// One pass for a caller that decides the `shares` of the jobs. Sets their `costs`, in average jobs.
    pub(crate) fn follow(
        &mut self,
        shares: &[f64],
        step: f32,
        costs: &mut Vec<f64>,
        budget: &mut Budget,
    ) {
        costs.clear();
        for index in 0..self.job_types.len() {
            let copies = self.job_types[index].copies as usize;
            let share =
                (shares[costs.len()..][..copies].iter().sum::<f64>() / copies as f64) as f32;
            self.ask(index, |_| if share < 1e-4 { 0.0 } else { share }, step, 0.1, budget);
            let JobType { cost, worth, .. } = self.job_types[index];
            costs.extend(std::iter::repeat_n(f64::from(cost * worth), copies));
        }
        self.update(step, 1, budget);
    }

    /// Multiplies all prices by `factor`.
    pub(crate) fn scale(&mut self, factor: f32) {
        self.rates.iter_mut().for_each(|rate| *rate *= factor);
    }

    /// Finds in bulk the long jobs that cannot pay, since each meets very many slots, and wakes all others.
    pub(crate) fn screen(&mut self, budget: &mut Budget) {
        let before = budget.spent();
        let costs = self.pricing().screen(budget);
        if !budget.is_left() {
            return;
        }
        self.closing_work = (budget.spent() - before) as usize;
        for (job_type, pause) in self.job_types.iter_mut().zip(&mut self.pauses) {
            let job = job_type.job as usize;
            *pause = 0;
            if costs[job] as f64 > TOO_DEAR * f64::from(job_type.worth) * ONE as f64 {
                (*pause, job_type.cost, job_type.share) = (u32::MAX, 2.0, 0.0);
            } else {
                self.closing_work += (2 + job_type.copies as usize) * JOB_WORK
                    + 4 * PAIR_WORK * self.slots.of(job).len();
            }
        }
    }

    fn pricing(&self) -> Pricing<'_, T> {
        Pricing { part: self.part, slots: &self.slots, rates: &self.rates }
    }

    /// Places a type of job, and adds the demand of the `share` of it that suits its cost.
    fn place(
        &mut self,
        index: usize,
        share: impl Fn(f32) -> f32,
        tolerance: f32,
        budget: &mut Budget,
    ) -> f32 {
        let neighbours = self.job_types[index.saturating_sub(1)].threshold;
        let job_type = &mut self.job_types[index];
        let guess = if job_type.threshold > 0.0 { job_type.threshold } else { neighbours };
        let slots = self.slots.of(job_type.job as usize);
        // For now its first and its last slot end where its window does.
        let (ticks, last) = (&mut self.lengths[slots.clone()], slots.len() - 1);
        let whole = (ticks[0], ticks[last]);
        (ticks[0], ticks[last]) = job_type.ends.into();
        let window = Window { rates: &self.rates[slots.clone()], ticks };
        let placement = window.place(job_type.size, guess, tolerance, &mut self.scratch);
        (job_type.threshold, job_type.cost) =
            (placement.threshold, placement.price / job_type.worth);
        let share = share(job_type.cost);
        if share > 0.0 {
            window.ask(&placement, share * job_type.copies as f32, &mut self.demands[slots]);
        }
        (ticks[0], ticks[last]) = whole;
        budget.spend(JOB_WORK + PAIR_WORK * ticks.len());
        share
    }

    /// Places a type of job, unless it pauses, and returns its share. It then pauses for as long as
    /// its cost should take to fall to within `margin` of 1.
    fn ask(
        &mut self,
        index: usize,
        share: impl Fn(f32) -> f32,
        step: f32,
        margin: f32,
        budget: &mut Budget,
    ) -> Option<f32> {
        if self.pauses[index] > 0 || !budget.is_left() {
            self.pauses[index] = self.pauses[index].saturating_sub(1);
            return None;
        }
        let share = self.place(index, share, (TIES * step).min(MOST_GROWTH), budget);
        let excess = self.job_types[index].cost - 1.0 - margin;
        self.pauses[index] = (2.0 * excess.min(2.0) / step) as u32;
        Some(share)
    }

    /// Moves the prices towards the demand of one of so many `batches`, unless that was cut short.
    fn update(&mut self, step: f32, batches: usize, budget: &mut Budget) {
        if budget.spend(SLOT_WORK * self.rates.len() + 5 * self.job_types.len() / batches) {
            let (share, most) = (batches as f32 / self.part.machines as f32, MOST_GROWTH / step);
            let loads = self.demands.iter().zip(&self.lengths).map(|(asked, all)| asked / all);
            let prices = self.rates.iter_mut().zip(&self.slots.guesses);
            for (((rate, guess), excess), load) in prices.zip(&mut self.excesses).zip(loads) {
                *excess = 0.5 * (*excess + least(load * share - 1.0, most));
                let growth = least(step * *excess, MOST_GROWTH).max(-0.9);
                *rate = (*rate * (1.0 + growth * (1.0 + 0.5 * growth))).max(FLOOR * guess);
            }
        }
        self.demands.fill(0.0);
    }

    /// What the present prices prove. It is weaker if the budget runs out.
    pub(crate) fn costs(&mut self, budget: &mut Budget) -> Option<Costs> {
        let screened = self.pricing().screen(budget);
        let mut thresholds = Vec::with_capacity(screened.len());
        budget.lend(0.4, |budget| {
            for index in 0..self.job_types.len() {
                let job = self.job_types[index].job as usize;
                if (screened[job] as f64) < self.part.worth(job) * ONE as f64 && budget.is_left() {
                    self.place(index, |_| 0.0, self.likeness, budget);
                }
                let JobType { threshold, copies, .. } = self.job_types[index];
                thresholds.extend(std::iter::repeat_n(threshold, copies as usize));
            }
        });
        self.pricing().costs(&thresholds, screened, budget)
    }

    pub(crate) fn record(&self, proof: &mut Proof) {
        proof.prices(&self.slots.intervals.points, &self.rates);
    }

    /// For the other methods, with the `costs` that they gave and the `bound` that those prove.
    pub(super) fn into_prices(self, costs: &Costs, bound: Value) -> Prices<T> {
        let relative =
            |(job, &cost): (usize, &i64)| cost as f64 / ONE as f64 / self.part.worth(job);
        let shares = |job_type: &JobType| {
            std::iter::repeat_n(f64::from(job_type.share), job_type.copies as usize)
        };
        let costs = costs.of_jobs.iter().enumerate().map(relative).collect();
        let shares = self.job_types.iter().flat_map(shares).collect();
        Prices::new(self.slots.intervals.points, &self.rates, costs, shares, bound)
    }
}

/// Whether two jobs meet the same slots, and differ by no more than the share `likeness`.
fn is_like<T: Time>(part: &Part<T>, slots: &Slots<T>, pair: [usize; 2], likeness: f64) -> bool {
    let ([a, b], [own, other]) = (pair.map(|job| &part.jobs[job]), pair.map(|job| slots.of(job)));
    let is_near = |a: T, b: T, scale: T| (a - b).float().abs() <= likeness * scale.float();
    let is_same_time =
        || is_near(a.release, b.release, a.size) && is_near(a.deadline, b.deadline, a.size);
    own == other
        && is_near(a.size, b.size, a.size)
        && is_near(a.weight, b.weight, a.weight)
        && (own.len() == 1 || is_same_time())
}
