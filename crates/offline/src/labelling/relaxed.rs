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
use crate::problem::part::Part;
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

    fn run(&self, turn: &Turn<T>, budget: &mut Budget) -> Outlook {
        let work_per_job = budget.work_left() / turn.part.jobs.len() as f64;
        let is_affordable = work_per_job >= LEAST_WORK[usize::from(turn.part.migration)];
        let is_promising = if turn.part.migration {
            is_affordable && with_migration(turn, budget) == Some(true)
        } else {
            let tolerance = (BURST.0 / work_per_job).min(BURST.1);
            !is_affordable || on_one_machine(turn, tolerance, budget).is_some() || turn.round == 0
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
    budget.spend(200 * turn.part.jobs.len()).then_some(())?;
    let mut proof = turn.records.then(|| Proof::of(turn.part));
    let jobs = &bursts::thin(turn.part.jobs, tolerance, proof.as_mut());
    let task = Task { part: Part { jobs, ..*turn.part }, ..Task::to_beat(turn) };
    let outcome = one_machine::search(&task, Similar::Merged, budget)?;
    let bound = outcome.bound?;
    turn.bound(bound, || {
        let (mut proof, order) = (proof?, jobs.iter().map(|job| job.origin));
        proof.search(Nodes::OneMachine, order, bound, &outcome.arcs?);
        Some(proof.conclude(bound))
    });
    Some(())
}
