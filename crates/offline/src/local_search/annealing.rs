//! Simulated annealing without migration.
//!
//! A move is an ejection chain (Glover 1996): it forces a job onto a machine, and the jobs that it
//! pushes out look for room elsewhere and may push out others in turn. The moves come from a window
//! that passes over the part, so that their cost does not grow with it.

use super::machine::{Machine, Scratch};
use super::metropolis::{Metropolis, Record};
use super::tuning::annealing::*;
use crate::portfolio::budget::Budget;
use crate::portfolio::method::{Method, Outlook, Turn};
use crate::problem::part::{Job, Part};
use crate::problem::solution::{Assignment, Solution, value_of};
use crate::problem::time::Time;

pub(crate) struct Annealing;

impl<T: Time> Method<T> for Annealing {
    fn name(&self) -> &'static str {
        "annealing"
    }

    fn share(&self, part: &Part<T>) -> u64 {
        let is_plain = part.machines == 1 && !part.is_weighted;
        if is_plain { SHARE_ON_ONE } else { SHARES[usize::from(part.migration)] }
    }

    fn least_work(&self, _: &Part<T>) -> u64 {
        LEAST_WORK
    }

    fn is_random(&self) -> bool {
        true
    }

    fn run(&self, turn: &Turn<T>, budget: &mut Budget) -> Outlook {
        // With migration it has done its part once another method has found a better schedule.
        let Some(start) = turn.bounds.assignment() else { return Outlook::Spent };
        let (jobs, prices) = (turn.part.jobs, turn.bounds.prices());
        let cost = |job: usize| prices.as_ref().map_or(0.0, |prices| prices.costs[job]);
        let worths = (0..jobs.len()).map(|job| (turn.part.worth(job), cost(job)));
        let metropolis = Metropolis::new(worths, turn.seed);
        let mut search = Search::new(turn.part, start, metropolis);
        let mut record = Record::new(jobs.len());
        let passes = (budget.work_left() / jobs.len() as f64 / PASS_WORK).clamp(1.0, 1000.0) as u32;
        let mut pool = Vec::new();
        for pass in 0..passes {
            search.machines.iter_mut().for_each(Machine::rewind);
            pool.clear();
            pool.extend((0..jobs.len() as u32).filter(|&job| {
                cost(job as usize) <= DEAR.0
                    || search.assignment[job as usize].is_some()
                    || search.metropolis.below(DEAR.1) == 0
            }));
            budget.spend(20 * jobs.len());
            let (window, step) = (WINDOW * turn.part.machines, STEP * turn.part.machines);
            let steps = (pool.len() + window - step).div_ceil(step).min(WINDOW * pool.len());
            for index in 0..steps {
                let end = (index + 1) * step;
                let window =
                    &pool[end.saturating_sub(window).min(pool.len() - 1)..end.min(pool.len())];
                let steps_left = (passes - pass) as usize * steps - index;
                let until = budget.spent() + (budget.work_left() / steps_left as f64) as u64;
                while budget.spend(std::mem::take(&mut search.scratch.work))
                    && budget.spent() < until
                {
                    search.try_move(window, f64::from(pass + 1) / f64::from(passes));
                    if record.is_due(search.value.into(), turn, budget) {
                        turn.offer(Solution::Assigned(search.assignment.clone()));
                    }
                }
            }
            if !budget.is_left() {
                break;
            }
        }
        turn.offer(Solution::Assigned(search.assignment));
        turn.outlook_after(search.value.into())
    }
}

struct Search<'a, T> {
    part: Part<'a, T>,
    machines: Vec<Machine<'a, T>>,
    assignment: Assignment,
    value: T,
    metropolis: Metropolis,
    /// What the move has gained so far, and where each job that it touched was before.
    gain: f64,
    undo: Vec<(u32, Option<u16>)>,
    homeless: Vec<u32>,
    rivals: Vec<u32>,
    scratch: Scratch<T>,
}

impl<'a, T: Time> Search<'a, T> {
    fn new(part: &Part<'a, T>, start: Assignment, metropolis: Metropolis) -> Self {
        let mut lists = vec![Vec::new(); part.machines];
        for (machine, job) in start.iter().zip(0..) {
            machine.iter().for_each(|&machine| lists[usize::from(machine)].push(job));
        }
        Self {
            part: *part,
            machines: lists.into_iter().map(|list| Machine::new(part.jobs, list)).collect(),
            value: T::from_ticks(value_of(part.jobs, start.iter().map(Option::is_some))),
            assignment: start,
            metropolis,
            gain: 0.0,
            undo: Vec::new(),
            homeless: Vec::new(),
            rivals: Vec::new(),
            scratch: Scratch::default(),
        }
    }

    /// Moves `job` from one machine, or from among the rejected, to another.
    fn shift(&mut self, job: u32, from: Option<u16>, to: Option<u16>) {
        self.assignment[job as usize] = to;
        if let Some(from) = from {
            self.machines[usize::from(from)].look_ahead(job + 1);
            self.machines[usize::from(from)].remove(job, &mut self.scratch);
            self.value -= self.part.jobs[job as usize].weight;
            self.gain -= self.metropolis.gains[job as usize];
        }
        if let Some(to) = to {
            let machine = &mut self.machines[usize::from(to)];
            machine.insert(job, &mut self.scratch);
            self.value += self.part.jobs[job as usize].weight;
            self.gain += self.metropolis.gains[job as usize];
        }
    }

    fn shift_for_now(&mut self, job: u32, from: Option<u16>, to: Option<u16>) {
        self.undo.push((job, from));
        self.shift(job, from, to);
    }

    fn try_move(&mut self, window: &[u32], progress: f64) {
        self.scratch.work += 40;
        let mut job = window[self.metropolis.below(window.len())];
        // Rejected jobs get more tries than the others.
        for _ in 0..2 {
            if self.assignment[job as usize].is_some() {
                job = window[self.metropolis.below(window.len())];
            }
        }
        let tolerance = self.metropolis.tolerance(progress) * self.part.worth(job as usize);
        self.gain = 0.0;
        self.undo.clear();
        if !self.chain(job, tolerance) {
            while let Some((job, machine)) = self.undo.pop() {
                self.shift(job, self.assignment[job as usize], machine);
            }
        }
    }

    /// Returns whether the move lost no more than `tolerance`.
    fn chain(&mut self, mut job: u32, tolerance: f64) -> bool {
        let mut left = self.assignment[job as usize];
        if left.is_none() && self.settle(job, None, None) {
            return true;
        }
        self.shift_for_now(job, left, None);
        self.homeless.clear();
        let vacated = left;
        for _ in 0..LONGEST_CHAIN {
            let machine = self.other_machine(left);
            let waiting = self.homeless.len();
            if !self.force(job, machine) {
                return false;
            }
            for index in (waiting..self.homeless.len()).rev() {
                if self.settle(self.homeless[index], left.or(vacated), Some(machine)) {
                    self.homeless.swap_remove(index);
                }
            }
            if self.gain >= -tolerance {
                return true;
            }
            let Some(next) = self.homeless.pop().filter(|_| self.homeless.len() < 2) else { break };
            (job, left) = (next, Some(machine));
        }
        false
    }

    fn other_machine(&mut self, than: Option<u16>) -> u16 {
        let machines = self.machines.len();
        match than.filter(|_| machines > 1) {
            Some(than) => {
                ((usize::from(than) + 1 + self.metropolis.below(machines - 1)) % machines) as u16
            }
            None => self.metropolis.below(machines) as u16,
        }
    }

    /// Puts `job` where there is room, if it finds any. It looks at `likely` first.
    fn settle(&mut self, job: u32, likely: Option<u16>, full: Option<u16>) -> bool {
        let machines = self.machines.len();
        let first = likely.map_or_else(|| self.metropolis.below(machines), usize::from);
        let home = (first..machines).chain(0..first).take(PROBES).find(|&number| {
            let machine = &mut self.machines[number];
            Some(number as u16) != full && {
                machine.look_ahead(job);
                machine.admits(job, &mut self.scratch)
            }
        });
        if let Some(home) = home {
            self.shift_for_now(job, None, Some(home as u16));
        }
        home.is_some()
    }

    /// Puts `job` on `machine`, and makes homeless what is in its way, unless that is too much.
    fn force(&mut self, job: u32, number: u16) -> bool {
        let (weight, mut lost) = (self.part.jobs[job as usize].weight, T::ZERO);
        for ejected in 0.. {
            let machine = &mut self.machines[usize::from(number)];
            machine.look_ahead(job);
            let Some(miss) = machine.obstacle(job, &mut self.scratch) else { break };
            if ejected >= MOST_VICTIMS[usize::from(lost < weight)] {
                return false;
            }
            let excess = machine.rivals(job, miss.deadline, &mut self.rivals, &mut self.scratch);
            let victim = self.victim(excess);
            lost += self.part.jobs[victim as usize].weight;
            self.shift_for_now(victim, Some(number), None);
            self.homeless.push(victim);
        }
        self.shift_for_now(job, None, Some(number));
        true
    }

    /// One of the rivals, which are `excess` ticks too many. It tends to weigh little for its help.
    fn victim(&mut self, excess: T) -> u32 {
        let jobs = self.part.jobs;
        if self.part.is_weighted {
            self.scratch.work += 8 * self.rivals.len();
            let loss = |&rival: &u32| {
                let Job { weight, size, .. } = jobs[rival as usize];
                (self.metropolis.noise() * weight.float() / size.min(excess).float(), rival)
            };
            let least = self.rivals.iter().map(loss).min_by(|a, b| a.0.total_cmp(&b.0));
            return least.map_or(self.rivals[0], |(_, rival)| rival);
        }
        let suffices = |&rival: &u32| jobs[rival as usize].size >= excess;
        if self.rivals.iter().any(suffices) && self.metropolis.below(ANY_VICTIM) > 0 {
            self.rivals.retain(suffices);
        }
        self.rivals[self.metropolis.below(self.rivals.len())]
    }
}
