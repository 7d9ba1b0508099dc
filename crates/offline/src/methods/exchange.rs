//! Simulated annealing with migration. A move adds a job to the flow and drops those in its way.

use super::{Method, Outlook, Turn};
use crate::budget::Budget;
use crate::part::{Job, Part};
use crate::time::Time;
use crate::tools::metropolis::Metropolis;
use crate::tools::network::Network;

pub(super) struct Exchange;

impl<T: Time> Method<T> for Exchange {
    fn name(&self) -> &'static str {
        "flow annealing"
    }

    fn share(&self, part: &Part<T>) -> u64 {
        if part.migration { 32 } else { 0 }
    }

    fn is_random(&self) -> bool {
        true
    }

    fn run(&self, turn: &Turn<T>, budget: &mut Budget) -> Outlook {
        let jobs = turn.part.jobs;
        let Some(network) = Network::new(turn.part, budget) else { return Outlook::Good };
        let metropolis = Metropolis::new(jobs, turn.board.prices().as_deref(), turn.seed);
        let mut search =
            Search { jobs, network, metropolis, rejected: Vec::new(), choices: Vec::new() };

        let mut order: Vec<u32> = (0..jobs.len() as u32).collect();
        let gains = &search.metropolis.gains;
        order.sort_by(|&a, &b| {
            gains[b as usize]
                .total_cmp(&gains[a as usize])
                .then(jobs[a as usize].size.cmp(&jobs[b as usize].size))
        });
        search.rejected = order
            .into_iter()
            .filter(|&job| !(budget.is_left() && search.network.admit(job, budget)))
            .collect();
        loop {
            if jobs.len() - search.rejected.len() > turn.board.lower() {
                turn.offer(search.network.plan());
                budget.spend(5 * search.network.grid.incidences());
            }
            if search.rejected.is_empty() || !budget.spend(50) {
                return Outlook::Good;
            }
            search.try_move(budget);
        }
    }
}

struct Search<'a, T> {
    jobs: &'a [Job<T>],
    network: Network<'a, T>,
    metropolis: Metropolis,
    rejected: Vec<u32>,
    choices: Vec<u32>,
}

impl<T: Time> Search<'_, T> {
    fn try_move(&mut self, budget: &mut Budget) {
        let (place, count) = (self.metropolis.below(self.rejected.len()), self.rejected.len());
        let job = self.rejected[place];
        let mut allowed =
            self.metropolis.gains[job as usize] + self.metropolis.tolerance(budget.progress());
        let mut left = self.network.push(job, self.jobs[job as usize].size, budget);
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
