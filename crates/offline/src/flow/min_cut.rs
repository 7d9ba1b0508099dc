//! The most work that any schedule does, even if it may do a part of a job: a minimum cut.
//!
//! Where weights are sizes, all jobs are on the edge at the best prices, and steps towards those do
//! not converge. But they are simply 1 in the time that a maximum flow fills, and 0 elsewhere.

use std::ops::Range;

use slackline_model::Ticks;

use super::network::Network;
use crate::certificate::proof::Proof;
use crate::portfolio::budget::Budget;
use crate::portfolio::method::Turn;
use crate::problem::knapsack::{self, Item};
use crate::problem::part::Job;
use crate::problem::time::Time;

/// Reports the bound of the knapsack for that time, unless the budget or the memory runs out.
pub(crate) fn bound<T: Time>(turn: &Turn<T>, budget: &mut Budget) -> Option<()> {
    let (part, mut network) = (turn.part, Network::new(turn.part, budget)?);
    let mut by_deadline: Vec<u32> = (0..part.jobs.len() as u32).collect();
    by_deadline.sort_by_key(|&job| part.jobs[job as usize].deadline);
    let mut is_full = vec![false; network.intervals.slots()];
    for job in by_deadline {
        if network.push(job, part.jobs[job as usize].size, budget) > T::ZERO {
            network.seal().for_each(|slot| is_full[slot as usize] = true);
        }
        network.commit();
        budget.is_left().then_some(())?;
    }

    let (intervals, mut full_until) = (&network.intervals, vec![T::ZERO]);
    for (slot, &is_full) in is_full.iter().enumerate() {
        full_until.push(full_until[slot] + if is_full { intervals.length(slot) } else { T::ZERO });
    }
    let item = |(job, window): (&Job<T>, &Range<u32>)| {
        let full = full_until[window.end as usize] - full_until[window.start as usize];
        Item { cost: (full - job.slack()).max(T::ZERO).into(), weight: job.weight.into() }
    };
    let mut items: Vec<_> = part.jobs.iter().zip(&intervals.windows).map(item).collect();
    let room = full_until[is_full.len()].into() * part.machines as Ticks;
    let bound = knapsack::bound(&mut items, room);
    turn.bound(bound, || {
        let (mut proof, rates) = (Proof::of(part), is_full.into_iter().map(f32::from));
        proof.prices(&intervals.points, &rates.collect::<Vec<_>>());
        Some(proof.conclude(bound))
    });
    Some(())
}
