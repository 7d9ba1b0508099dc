//! Tests CBC's choice of jobs in exact time.

use super::rows::Row;
use crate::flow::network::Network;
use crate::local_search::machine::{Machine, Scratch};
use crate::portfolio::budget::Budget;
use crate::problem::part::Part;
use crate::problem::solution::{Assignment, Solution};
use crate::problem::time::Time;

/// What fits of `chosen`, and rows against what does not. Nothing if the budget runs out.
///
/// Each overload gives its capacity row, and a cover that no rounding can weaken.
pub(super) fn repair<T: Time>(
    part: &Part<T>,
    chosen: &Assignment,
    budget: &mut Budget,
) -> Option<(Solution, Vec<Row>)> {
    let mut shortest_first: Vec<_> =
        chosen.iter().zip(0..).filter_map(|(&pool, job)| Some((job, pool?))).collect();
    shortest_first.sort_by_key(|&(job, _)| part.jobs[job as usize].size);
    if part.migration {
        repair_pool(part, &shortest_first, budget)
    } else {
        repair_machines(part, &shortest_first, budget)
    }
}

fn repair_machines<T: Time>(
    part: &Part<T>,
    chosen: &[(u32, u16)],
    budget: &mut Budget,
) -> Option<(Solution, Vec<Row>)> {
    let mut machines = vec![Machine::new(part.jobs, Vec::new()); part.machines];
    let (mut assignment, mut rows) = (vec![None; part.jobs.len()], Vec::new());
    let (mut scratch, mut rivals) = (Scratch::default(), Vec::new());
    for &(job, number) in chosen {
        let machine = &mut machines[usize::from(number)];
        if let Some(miss) = machine.obstacle(job, &mut scratch) {
            machine.rivals(job, miss.deadline, &mut rivals, &mut scratch);
            rivals.push(job);
            let start = part.jobs[*rivals.iter().min()? as usize].release;
            rows.push(Row::capacity(part, &[start..miss.deadline]));
            rows.push(Row::cover(rivals.iter().copied()));
            scratch.work += 10 * part.jobs.len();
        } else {
            machine.insert(job, &mut scratch);
            assignment[job as usize] = Some(number);
        }
        budget.spend(std::mem::take(&mut scratch.work)).then_some(())?;
    }
    Some((Solution::Assigned(assignment), rows))
}

fn repair_pool<T: Time>(
    part: &Part<T>,
    chosen: &[(u32, u16)],
    budget: &mut Budget,
) -> Option<(Solution, Vec<Row>)> {
    let (mut network, mut rows) = (Network::new(part, budget)?, Vec::new());
    for &(job, _) in chosen {
        if !network.admit(job, budget) {
            let stretches = network.bottleneck();
            // A search that was cut short has found no bottleneck.
            budget.spend(10 * part.jobs.len() * stretches.len()).then_some(())?;
            rows.push(Row::capacity(part, &stretches));
            rows.push(Row::cover(network.rivals().map(|(rival, _)| rival).chain([job])));
        }
    }
    Some((network.solution(), rows))
}
