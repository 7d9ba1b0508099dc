//! The first schedule, and the fall-back of every solver.
//!
//! Jobs are taken as they are released. One that fits nowhere pushes out a job with more work left
//! and no more weight, as in Moore and Hodgson's rule.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use super::deadline_tree::{Fit, Queues};
use super::tuning::GREEDY_PROBES as PROBES;
use crate::portfolio::budget::Budget;
use crate::problem::part::Job;
use crate::problem::solution::Assignment;
use crate::problem::time::Time;

pub(crate) const NAME: &str = "greedy";

/// Assigns `jobs`, which are in order. If the budget runs out, the rest are only appended.
pub(crate) fn assign<T: Time>(jobs: &[Job<T>], machines: usize, budget: &mut Budget) -> Assignment {
    if jobs.len() <= machines {
        return (0..jobs.len()).map(|machine| Some(machine as u16)).collect();
    }
    let mut assignment = vec![None; jobs.len()];
    let mut queues = Queues::new(jobs, machines);
    let mut by_load: BTreeSet<_> = (0..machines).map(|machine| (T::ZERO, machine)).collect();
    for job in 0..jobs.len() {
        if !budget.spend(200) {
            let busy_until = (0..machines).map(|machine| queues.busy_until(machine));
            append(&jobs[job..], &mut assignment[job..], busy_until);
            break;
        }
        let heaviest = by_load.iter().rev().take(machines.saturating_sub(PROBES).min(PROBES / 2));
        let probes = by_load.iter().take(PROBES).chain(heaviest);
        let Some((entry, victim)) = choose(&mut queues, jobs, job, probes) else { continue };
        let machine = entry.1;
        if let Some(victim) = victim {
            queues.remove(machine, victim);
            assignment[victim] = None;
        }
        queues.insert(machine, job);
        assignment[job] = Some(machine as u16);
        if machines > 1 {
            by_load.remove(&entry);
            by_load.insert((queues.busy_until(machine), machine));
        }
    }
    assignment
}

/// The first machine on which `job` fits, or else the one where it pushes out the most work.
fn choose<'a, T: Time>(
    queues: &mut Queues<T>,
    jobs: &[Job<T>],
    job: usize,
    probes: impl Iterator<Item = &'a (T, usize)>,
) -> Option<((T, usize), Option<usize>)> {
    let (mut most, mut choice) = (T::ZERO, None);
    for &entry in probes {
        match queues.fit(entry.1, job) {
            Fit::Yes => return Some((entry, None)),
            Fit::InsteadOf { victim, left }
                if left > most && jobs[victim].weight <= jobs[job].weight =>
            {
                (most, choice) = (left, Some((entry, Some(victim))));
            }
            _ => {}
        }
    }
    choice
}

/// Runs each job last on the machine that is free first, if it is then on time.
fn append<T: Time>(
    jobs: &[Job<T>],
    assignment: &mut [Option<u16>],
    busy_until: impl Iterator<Item = T>,
) {
    let mut machines: BinaryHeap<_> = busy_until.zip(0..).map(Reverse).collect();
    for (job, choice) in jobs.iter().zip(assignment) {
        let Some(mut first) = machines.peek_mut() else { return };
        let Reverse((free, machine)) = *first;
        let end = free.max(job.release) + job.size;
        if end <= job.deadline {
            (*first, *choice) = (Reverse((end, machine)), Some(machine));
        }
    }
}
