//! Simulated annealing with migration. A move adds a job to the flow and drops those in its way.

use super::tuning::flow_annealing::*;
use crate::flow::network::Network;
use crate::local_search::metropolis::{Metropolis, Record};
use crate::portfolio::budget::Budget;
use crate::portfolio::method::{Method, Outlook, Turn};
use crate::problem::part::{Part, total_weight};
use crate::problem::time::Time;
use crate::problem::value::Value;

pub(crate) struct FlowAnnealing;

impl<T: Time> Method<T> for FlowAnnealing {
    fn name(&self) -> &'static str {
        "flow annealing"
    }

    fn share(&self, part: &Part<T>) -> u64 {
        if part.migration { SHARE } else { 0 }
    }

    fn least_work(&self, _: &Part<T>) -> u64 {
        LEAST_WORK
    }

    fn is_random(&self) -> bool {
        true
    }

    fn run(&self, turn: &Turn<T>, budget: &mut Budget) -> Outlook {
        let prices = turn.bounds.prices();
        let cost = |job: usize| prices.as_ref().map_or(0.0, |prices| prices.costs[job]);
        let shares = |job: usize| prices.as_ref().map_or(0.0, |prices| prices.shares[job]);
        let rank = |job: usize| cost(job) - shares(job);
        let mut members: Vec<_> = (0..turn.part.jobs.len()).collect();
        members.sort_by(|&a, &b| rank(a).total_cmp(&rank(b)));
        let upper = turn.bounds.upper();
        let mut room = upper + upper / SPARE[usize::from(turn.part.jobs.len() > LARGE)];
        let is_within = |&&job: &&usize| {
            room -= turn.part.jobs[job].weight.into();
            room >= 0
        };
        members.truncate(members.iter().take_while(is_within).count() + turn.part.machines);
        members.sort_unstable();
        let jobs = &members.iter().map(|&job| turn.part.jobs[job]).collect::<Vec<_>>();
        let part = Part { jobs, ..*turn.part };
        let Some(mut network) = Network::new(&part, budget) else {
            return Outlook::Good;
        };
        network.patience = (PATIENCE * turn.part.machines) << (2 * turn.round.min(6));
        let worths = members.iter().map(|&job| (turn.part.worth(job), cost(job)));
        let metropolis = Metropolis::new(worths, turn.seed);
        let mut record = Record::new(10 * network.intervals.incidences());
        let mut search = Search {
            part,
            network,
            metropolis,
            value: 0,
            rejected: Vec::new(),
            choices: Vec::new(),
        };
        let ranks: Vec<_> = members.iter().map(|&job| rank(job)).collect();
        search.fill(&ranks, upper, budget);
        loop {
            let is_left = budget.spend(50);
            if record.is_due(search.value, turn, budget) {
                turn.offer(search.network.solution().among(&members, turn.part.jobs.len()));
            }
            if !is_left || search.rejected.is_empty() {
                return turn.outlook_after(search.value);
            }
            search.try_move(budget);
        }
    }
}

struct Search<'a, T> {
    part: Part<'a, T>,
    network: Network<'a, T>,
    metropolis: Metropolis,
    value: Value,
    rejected: Vec<u32>,
    choices: Vec<u32>,
}

impl<T: Time> Search<'_, T> {
    /// Rounds the LP: takes jobs that fit in the order of their `ranks`, up to the value `most`.
    fn fill(&mut self, ranks: &[f64], most: Value, budget: &mut Budget) {
        let mut order: Vec<u32> = (0..self.part.jobs.len() as u32).collect();
        order.sort_by_key(|&job| self.part.jobs[job as usize].size);
        order.sort_by(|&a, &b| ranks[a as usize].total_cmp(&ranks[b as usize]));
        let (count, patience, mut tried) = (order.len() as f64, self.network.patience, 0.0);
        order.retain(|&job| {
            // The later jobs need the longer searches, which are cut short if they would not last.
            tried += 1.0;
            let is_behind = budget.progress() > 0.1 + 0.8 * (tried / count) * (tried / count);
            let now = self.network.patience;
            self.network.patience =
                if is_behind { now - now / 8 } else { (now + now / 8 + 1).min(patience) };
            let is_taken = self.value < most && budget.is_left() && self.network.admit(job, budget);
            self.value += if is_taken { self.part.jobs[job as usize].weight.into() } else { 0 };
            !is_taken
        });
        self.rejected = order;
    }

    fn try_move(&mut self, budget: &mut Budget) {
        let (place, count) = (self.metropolis.below(self.rejected.len()), self.rejected.len());
        let job = self.rejected[place];
        let tolerance =
            self.metropolis.tolerance(budget.progress()) * self.part.worth(job as usize);
        let mut allowed = self.metropolis.gains[job as usize] + tolerance;
        let mut left = self.network.push(job, self.part.jobs[job as usize].size, budget);
        while left > T::ZERO {
            let Some(victim) = self.victim(left, allowed).filter(|_| budget.is_left()) else {
                self.rejected.truncate(count);
                return self.network.undo();
            };
            allowed -= self.metropolis.gains[victim as usize];
            self.rejected.push(victim);
            self.network.remove(victim);
            left = self.network.push(job, left, budget);
        }
        let victims = self.rejected[count..].iter().map(|&job| &self.part.jobs[job as usize]);
        self.value += (self.part.jobs[job as usize].weight - total_weight(victims)).into();
        self.rejected.swap_remove(place);
        self.network.commit();
    }

    /// A job that is worth no more than `allowed`, and that makes room for `work` if any does.
    fn victim(&mut self, work: T, allowed: f64) -> Option<u32> {
        let gains = &self.metropolis.gains;
        self.choices.clear();
        let suffices = |&(job, room): &(u32, T)| room >= work && gains[job as usize] <= allowed;
        self.choices.extend(self.network.rivals().filter(suffices).map(|(job, _)| job));
        if self.choices.is_empty() {
            let is_cheap = |&job: &u32| 2.0 * gains[job as usize] <= allowed;
            self.choices.extend(self.network.rivals().map(|(job, _)| job).filter(is_cheap));
        }
        (!self.choices.is_empty()).then(|| self.choices[self.metropolis.below(self.choices.len())])
    }
}
