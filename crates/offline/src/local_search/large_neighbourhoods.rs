//! Large neighbourhood search (Shaw 1998): a few machines give up their jobs, and are filled again by
//! beam search.

use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use super::tuning::large_neighbourhoods::*;
use crate::labelling::guide::PriceGuide;
use crate::labelling::machines;
use crate::labelling::search::Task;
use crate::portfolio::budget::Budget;
use crate::portfolio::method::{Method, Outlook, Turn};
use crate::portfolio::prices::Prices;
use crate::problem::part::{Job, Part};
use crate::problem::solution::{Assignment, Solution, value_of};
use crate::problem::time::Time;

pub(crate) struct LargeNeighbourhoods;

impl<T: Time> Method<T> for LargeNeighbourhoods {
    fn name(&self) -> &'static str {
        "large neighbourhoods"
    }

    fn share(&self, part: &Part<T>) -> u64 {
        match part.machines {
            3..=MOST_MACHINES if !part.migration => SHARE,
            _ => 0,
        }
    }

    fn least_work(&self, _: &Part<T>) -> u64 {
        EFFORT << (GROUPS[1] + 1)
    }

    fn is_random(&self) -> bool {
        true
    }

    fn run(&self, turn: &Turn<T>, budget: &mut Budget) -> Outlook {
        let Some(prices) = turn.bounds.prices() else { return Outlook::Good };
        let Some(mut assignment) = turn.bounds.assignment() else { return Outlook::Spent };
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(turn.seed);
        let mut machines: Vec<u16> = (0..turn.part.machines as u16).collect();
        let (mut tries, mut kept) = (0, 0);
        while budget.spend(20 * assignment.len()) {
            let size = rng.random_range(GROUPS[0]..=GROUPS[1]).min(machines.len() - 1);
            let (group, _) = machines.partial_shuffle(&mut rng, size);
            tries += 1;
            if refill(turn.part, &prices, group, &mut assignment, &mut rng, budget).is_some() {
                kept += 1;
                turn.offer(Solution::Assigned(assignment.clone()));
            }
        }
        if tries > 10 * (kept + 1) { Outlook::Poor } else { Outlook::Good }
    }
}

/// Changes `assignment` if the search finds at least as much value for `group`.
fn refill<T: Time>(
    part: &Part<T>,
    prices: &Prices<T>,
    group: &[u16],
    assignment: &mut Assignment,
    rng: &mut Xoshiro256PlusPlus,
    budget: &mut Budget,
) -> Option<()> {
    let is_free = |&job: &usize| {
        assignment[job].map_or(prices.costs[job] < MOST_COST, |machine| group.contains(&machine))
    };
    let free: Vec<_> = (0..assignment.len()).filter(is_free).collect();
    let jobs: Vec<Job<T>> = free.iter().map(|&job| part.jobs[job]).collect();
    let bonus = |&job: &usize| {
        (prices.bonus(job, TRUST) + rng.random_range(-NOISE..=NOISE)) * part.worth(job)
    };
    let bonuses: Vec<_> = free.iter().map(bonus).collect();

    let wanted = value_of(&jobs, free.iter().map(|&job| assignment[job].is_some()));
    let part = Part { jobs: &jobs, machines: group.len(), ..*part };
    let task = Task { part, wanted, may_drop: true, records: false };
    let mut guide = PriceGuide::new(&part, Some(prices), &bonuses);
    let work = (EFFORT << group.len()) * jobs.len() as u64;
    let best = budget.lend_work(work, |budget| machines::search(&task, &mut guide, budget))?.best?;
    for (job, member) in free.into_iter().zip(best) {
        assignment[job] = member.map(|member| group[usize::from(member)]);
    }
    Some(())
}
