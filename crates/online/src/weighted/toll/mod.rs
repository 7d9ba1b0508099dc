//! `toll`: any weights, without commitment or migration, within a factor of 9/ε + 46.
//!
//! A job joins a machine's stack if its weight pays twice for the slack that it takes from the jobs
//! there. That joins the threshold on density of Lucier, Menache, Naor and Yaniv with Eberle's on weight.

mod bids;
mod stack;

use slackline_model::{Commitment, Objective, Rational, Ticks};

use crate::waiting::last_available;
use crate::{JobId, Machines, OnlineAlgorithm, Promise, Setting};
use bids::{Bid, Bids};
use stack::Stack;

/// A float sum over the longest possible stack is off by less than this factor. So floats settle
/// all comparisons but the closest, which are made exactly.
const ROUNDING: f64 = 1.0 + 1e-8;

pub(crate) struct Toll {
    epsilon: Rational,
    objective: Objective,
    /// 1 + δ
    stretch: Rational,
    bids: Bids,
    stacks: Vec<Stack>,
    /// Falls with each admission, so that each machine runs its newest job.
    priority: Ticks,
}

impl OnlineAlgorithm for Toll {
    fn promise(&self) -> Promise {
        Promise::new(Commitment::None)
            .with_exact_own_bound(self.epsilon.recip() * 9 + 46)
            .for_objective(self.objective)
            .with_delta_effective(&self.stretch - 1)
    }

    fn on_release(&mut self, id: JobId, machines: &mut Machines) {
        let job = machines.job(id);
        let last_moment = last_available(&job, &self.stretch);
        self.bids.insert(Bid::new(id, job.processing, machines.weight(id), last_moment));
    }

    fn on_completion(&mut self, _: JobId, machine: usize, _: &mut Machines) {
        self.stacks[machine].pop();
    }

    fn decide(&mut self, machines: &mut Machines) -> Option<Ticks> {
        loop {
            let stacks = &self.stacks;
            let bid = self.bids.take_densest(
                machines.now(),
                |weight, size| stacks.iter().any(|it| it.estimate(size) <= weight * ROUNDING),
                |bid| stacks.iter().any(|stack| can_pay(bid, stack)),
            )?;
            let machine = self.cheapest_machine(bid.size);
            self.priority -= 1;
            machines.assign(bid.job, machine, self.priority);
            self.stacks[machine].push(bid.job, machines);
        }
    }
}

impl Toll {
    pub(crate) fn new(setting: &Setting) -> Self {
        let epsilon = setting.capped_epsilon();
        Self {
            objective: setting.objective,
            stretch: &epsilon / 2 + 1,
            bids: Bids::default(),
            stacks: vec![Stack::default(); setting.machines],
            priority: 0,
            epsilon,
        }
    }

    /// The first of those with the least toll for a job of this size.
    fn cheapest_machine(&self, size: Ticks) -> usize {
        if let Some(free) = self.stacks.iter().position(Stack::is_free) {
            return free;
        }
        let estimates = Vec::from_iter(self.stacks.iter().map(|it| it.estimate(size as f64)));
        let least = estimates.iter().copied().fold(f64::INFINITY, f64::min);
        let close = (0..estimates.len()).filter(|&machine| estimates[machine] <= least * ROUNDING);
        match close.collect::<Vec<_>>()[..] {
            [only] => only,
            ref several => (several.iter().copied())
                .min_by_key(|&machine| self.stacks[machine].toll(size))
                .expect("the least estimate is close to itself"),
        }
    }
}

fn can_pay(bid: &Bid, stack: &Stack) -> bool {
    let (weight, toll) = (bid.rough_weight, stack.estimate(bid.size as f64));
    toll * ROUNDING <= weight || toll <= weight * ROUNDING && stack.toll(bid.size) <= bid.weight
}
