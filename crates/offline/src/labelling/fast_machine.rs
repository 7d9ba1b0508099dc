//! The relaxation to one machine of speed m, solved by labelling with constraint generation.
//!
//! When many windows overlap, few deadlines decide anything. So every deadline is put off to the
//! next of a chosen few, which keeps the profiles simple. The optimum of that easier problem is a
//! bound. If it misses true deadlines, these join the few and the search runs again.

use super::one_machine::{self, Similar};
use super::search::Task;
use super::tuning::fast_machine::*;
use crate::certificate::proof::{Nodes, Proof};
use crate::list_scheduling::greedy;
use crate::portfolio::budget::Budget;
use crate::portfolio::method::{Method, Outlook, Turn};
use crate::problem::edf::Edf;
use crate::problem::part::{Job, Part, horizon, transformed};
use crate::problem::solution::{Assignment, Solution, by_origin};
use crate::problem::time::Time;

pub(crate) struct FastMachine;

impl<T: Time> Method<T> for FastMachine {
    fn name(&self) -> &'static str {
        "fast machine"
    }

    fn share(&self, part: &Part<T>) -> u64 {
        match (part.machines, part.is_wide()) {
            _ if part.jobs.len() > MOST_JOBS => 0,
            (1, true) => SHARE_ON_ONE_WIDE,
            (_, true) => SHARE_ON_WIDE,
            (2..=4, _) if part.is_loose() => SHARE_ON_LOOSE,
            _ => SHARE,
        }
    }

    fn least_work(&self, part: &Part<T>) -> u64 {
        if self.share(part) == SHARE { LEAST_WORK } else { 0 }
    }

    fn run(&self, turn: &Turn<T>, budget: &mut Budget) -> Outlook {
        // Backwards it is the releases that are thinned out.
        let is_solved = budget.lend(FORWARDS, |budget| refine(turn, None, budget))
            || refine(turn, Some(horizon(turn.part.jobs)), budget);
        match turn.round {
            _ if is_solved => Outlook::Spent,
            0 | 1 => Outlook::Good,
            _ => Outlook::Poor,
        }
    }
}

/// Returns whether the bound of the fast machine has been reached.
fn refine<T: Time>(turn: &Turn<T>, mirror: Option<T>, budget: &mut Budget) -> bool {
    // One machine that is m times as fast can do all that m machines can, even with migration.
    let speed = T::from(turn.part.machines as u16);
    let jobs = &transformed(turn.part.jobs, |job| {
        let job = mirror.map_or(job, |end| job.mirrored(end));
        Job { release: job.release * speed, deadline: job.deadline * speed, ..job }
    });
    let offer = |assignment: &Assignment| {
        if turn.part.machines == 1 {
            turn.offer(Solution::Assigned(by_origin(jobs, assignment, jobs.len())));
        }
    };
    offer(&greedy::assign(jobs, 1, budget));
    let mut kept = vec![horizon(jobs)];
    while budget.spend(200 * jobs.len()) {
        let relaxed = transformed(jobs, |job| Job {
            deadline: kept[kept.partition_point(|&kept| kept < job.deadline)],
            ..job
        });
        let task = Task { part: Part { jobs: &relaxed, ..*turn.part }, ..Task::to_beat(turn) };
        let Some(outcome) = one_machine::search(&task, Similar::Kept, budget) else { return false };
        if let Some(bound) = outcome.bound {
            turn.bound(bound, || {
                let mut proof = Proof::of(turn.part);
                mirror.into_iter().for_each(|end| proof.mirror(end));
                let order = relaxed.iter().map(|job| jobs[job.origin as usize].origin);
                proof.search(Nodes::FastMachine, order, bound, &outcome.arcs?);
                Some(proof.conclude(bound))
            });
        }
        let Some(best) = outcome.best else { return true };
        let assignment = by_origin(&relaxed, &best, relaxed.len());
        let chosen = jobs.iter().zip(&assignment).filter(|(_, machine)| machine.is_some());
        let missed = Edf::default().worst_misses(chosen.map(|(&job, _)| job));
        if missed.is_empty() {
            offer(&assignment);
            return true;
        }
        kept.extend(missed);
        kept.sort_unstable();
    }
    false
}
