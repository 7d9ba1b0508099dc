//! Labelling on one machine, or on a few with migration, where too many windows overlap for an
//! exact search.
//!
//! Most labels then nearly dominate each other, and many jobs are nearly equal. Giving each the room
//! of those like it makes them few, and gives a bound: state-space relaxation (Christofides,
//! Mingozzi and Toth 1981).

use super::method::report_bound;
use super::one_machine::{self, Similar};
use super::search::Task;
use super::tuning::relaxed::*;
use super::{bursts, migration};
use crate::certificate::proof::{Nodes, Proof};
use crate::portfolio::budget::Budget;
use crate::portfolio::method::{Method, Outlook, Turn};
use crate::problem::part::{Job, Part};
use crate::problem::solution::{Solution, by_origin};
use crate::problem::time::Time;

pub(crate) struct RelaxedLabelling;

impl<T: Time> Method<T> for RelaxedLabelling {
    fn name(&self) -> &'static str {
        "relaxed labelling"
    }

    fn share(&self, part: &Part<T>) -> u64 {
        match part.machines {
            1 => SHARE_ON_ONE,
            _ if !part.migration => 0,
            2..=4 if part.jobs.len() > LARGE => SHARE_ON_LARGE,
            2 => SHARE_ON_TWO,
            3..=4 => SHARE_ON_FOUR,
            _ => 0,
        }
    }

    fn least_work(&self, part: &Part<T>) -> u64 {
        if part.migration { 0 } else { LEAST_WORK[0] }
    }

    fn is_parallel(&self, part: &Part<T>) -> bool {
        !part.migration && part.jobs.len() >= 2 * WORTH_CUTTING.1
    }

    fn run(&self, turn: &Turn<T>, budget: &mut Budget) -> Outlook {
        let work_per_job = budget.work_left() / turn.part.jobs.len() as f64;
        let is_affordable = work_per_job >= LEAST_WORK[usize::from(turn.part.migration)] as f64;
        let is_promising = if turn.part.migration {
            is_affordable && with_migration(turn, budget) == Some(true)
        } else {
            let tolerance = (BURST.0 / work_per_job / budget.threads as f64).sqrt().min(BURST.1);
            !is_affordable || on_one_machine(turn, tolerance, budget).is_some() || turn.round < 2
        };
        if is_promising { Outlook::Good } else { Outlook::Poor }
    }
}

/// Returns whether the bound comes near the best.
fn with_migration<T: Time>(turn: &Turn<T>, budget: &mut Budget) -> Option<bool> {
    let outcome = migration::relaxed_search(&Task::to_beat(turn), budget)?;
    report_bound(turn, &outcome);
    Some(turn.bounds.is_near_upper(outcome.bound?, PROMISING))
}

fn on_one_machine<T: Time>(turn: &Turn<T>, tolerance: f64, budget: &mut Budget) -> Option<()> {
    let (part, whole) = (turn.part, Task::to_beat(turn));
    budget.spend(150 * part.jobs.len()).then_some(())?;
    let mut proof = turn.records.then(|| Proof::of(part));
    let jobs = &bursts::thin(part.jobs, tolerance, proof.as_mut());
    let gap = (turn.bounds.upper() - turn.bounds.lower()) / part.average.weight();
    let count = (jobs.len() / WORTH_CUTTING.1).min((gap / WORTH_CUTTING.0) as usize);
    let stretches = stretches(jobs, count.clamp(1, budget.threads));
    let wanted = if stretches.len() == 1 { whole.wanted } else { 0 };
    let outcomes = budget.side_by_side(&stretches, |jobs, budget| {
        let task = Task { part: Part { jobs, ..*part }, wanted, ..whole };
        one_machine::search(&task, Similar::Merged, budget)
    });
    let outcomes: Vec<_> = outcomes.into_iter().collect::<Option<_>>()?;
    let bound = outcomes.iter().map(|outcome| outcome.bound).sum::<Option<_>>()?;
    turn.bound(bound, || {
        let mut proof = proof?;
        for (jobs, outcome) in stretches.iter().zip(&outcomes) {
            let order = jobs.iter().map(|job| job.origin);
            proof.search(Nodes::OneMachine, order, outcome.bound?, outcome.arcs.as_ref()?);
        }
        Some(proof.conclude(bound))
    });
    let path = outcomes.iter().flat_map(|outcome| outcome.best.iter().flatten());
    let path = jobs.iter().zip(path).filter_map(|(job, machine)| machine.and(Some(job.origin)));
    budget.overdraw(|budget| recombine(turn, path, budget));
    Some(())
}

/// Cuts `jobs` into about even stretches, where the windows before a cut reach least far beyond it.
fn stretches<T: Time>(mut jobs: &[Job<T>], count: usize) -> Vec<&[Job<T>]> {
    let mut all = Vec::new();
    for left in (2..=count).rev() {
        let (even, mut reach) = (jobs.len() / left, T::ZERO);
        let overhangs = jobs[..=even + even / LEEWAY].iter().map(|job| {
            let overhang = reach - job.release;
            reach = reach.max(job.deadline);
            overhang
        });
        let cut = overhangs.zip(0..).skip(even - even / LEEWAY).min().map_or(even, |(_, at)| at);
        all.extend(jobs.split_off(..cut));
    }
    all.push(jobs);
    all
}

/// The best path may not be feasible, but it nearly is. Its jobs and those of the best schedule are
/// so few that an exact search finds the best choice among them.
fn recombine<T: Time>(
    turn: &Turn<T>,
    path: impl Iterator<Item = u32>,
    budget: &mut Budget,
) -> Option<()> {
    let mut chosen = turn.bounds.assignment().filter(|_| !turn.bounds.is_closed())?;
    path.for_each(|job| chosen[job as usize] = Some(0));
    let chosen = turn.part.jobs.iter().zip(chosen).zip(0..);
    let jobs: Vec<_> = chosen
        .filter_map(|((&job, machine), origin)| machine.and(Some(Job { origin, ..job })))
        .collect();
    let part = Part { jobs: &jobs, ..*turn.part };
    let task = Task { part, records: false, ..Task::to_beat(turn) };
    let best = one_machine::search(&task, Similar::Kept, budget)?.best?;
    turn.offer(Solution::Assigned(by_origin(&jobs, &best, turn.part.jobs.len())));
    Some(())
}
