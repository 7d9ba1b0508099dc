//! Quick schedules, each made in one pass over the releases.
//!
//! Every part starts from one by [`greedy`] or [`best_fit`]. The method [`ListScheduling`] leaves
//! out the jobs that the prices call dear, and with migration it also tries [`priority_rules`].

pub(crate) mod best_fit;
mod deadline_tree;
mod forwards;
pub(crate) mod greedy;
mod least_laxity;
mod outlines;
mod pool;
mod priority_rules;
pub(crate) mod tuning;

use self::forwards::Forwards;
use self::tuning::{FILTERS, SHARES};
use crate::portfolio::budget::Budget;
use crate::portfolio::method::{Method, Outlook, Turn};
use crate::problem::part::Part;
use crate::problem::solution::Solution;
use crate::problem::time::Time;

pub(crate) struct ListScheduling;

impl<T: Time> Method<T> for ListScheduling {
    fn name(&self) -> &'static str {
        "list scheduling"
    }

    fn share(&self, part: &Part<T>) -> u64 {
        if part.machines > 1 || part.is_weighted { SHARES[usize::from(part.migration)] } else { 0 }
    }

    fn run(&self, turn: &Turn<T>, budget: &mut Budget) -> Outlook {
        offer_all(turn, budget).unwrap_or(Outlook::Good)
    }
}

/// Nothing if the budget runs out, or if there are no prices yet.
fn offer_all<T: Time>(turn: &Turn<T>, budget: &mut Budget) -> Option<Outlook> {
    let by_priority = |is_wanted: &dyn Fn(usize) -> bool, budget: &mut Budget| {
        if turn.part.migration {
            let forwards = Forwards::new(turn.part, is_wanted);
            for rule in priority_rules::RULES {
                let (is_completed, pieces) =
                    priority_rules::schedule(&forwards.jobs, turn.part.machines, rule, budget)?;
                turn.offer(forwards.solution(&is_completed, pieces));
            }
        }
        Some(())
    };
    // With all jobs, these keep the lower end from falling short of what `edf` and `srpt` do online.
    by_priority(&|_| true, budget)?;
    let prices = turn.bounds.prices()?;
    for (most_cost, least_share) in FILTERS {
        let is_wanted =
            |job: usize| prices.costs[job] < most_cost || prices.shares[job] > least_share;
        by_priority(&is_wanted, budget)?;
        turn.offer(Solution::Assigned(best_fit::assign(turn.part, is_wanted, budget)?));
    }
    if turn.part.migration {
        least_laxity::offer(turn, &prices.shares, budget)?;
    }
    Some(if turn.part.migration && turn.round < 2 {
        Outlook::Good
    } else {
        turn.outlook_with(&prices)
    })
}
