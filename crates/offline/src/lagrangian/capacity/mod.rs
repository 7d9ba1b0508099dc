//! The Lagrangian relaxation of the machines' capacity (Fisher 1981).
//!
//! Put any price on each tick. A job's cost is the least that it can pay in its window. A schedule
//! pays at least that for each job, and at most the price of all time on m machines, so
//!
//! OPT ≤ m · (the price of all time) + Σ max(0, weight − cost).

pub(crate) mod costs;
mod placement;
pub(crate) mod slots;
pub(crate) mod subgradient;

use std::sync::Arc;

use self::subgradient::Subgradient;
use super::tuning::capacity::{
    CLOSINGS, FEWEST_PASSES, FIRST_WORK, LEAST_WORK_ON_ONE, LONGER, SHARE,
};
use crate::certificate::proof::Proof;
use crate::portfolio::budget::Budget;
use crate::portfolio::method::{Method, Outlook, Turn};
use crate::problem::part::Part;
use crate::problem::time::Time;

pub(crate) struct Capacity;

impl<T: Time> Method<T> for Capacity {
    fn name(&self) -> &'static str {
        "capacity"
    }

    fn share(&self, _: &Part<T>) -> u64 {
        SHARE
    }

    fn least_work(&self, part: &Part<T>) -> u64 {
        if part.machines == 1 && !part.is_weighted { LEAST_WORK_ON_ONE } else { 0 }
    }

    fn first_work(&self) -> u64 {
        FIRST_WORK
    }

    fn run(&self, turn: &Turn<T>, budget: &mut Budget) -> Outlook {
        if budget.work_left() < LONGER * turn.bounds.notes().pricing_work {
            return Outlook::Good;
        }
        turn.bounds.notes().is_pricing = true;
        let outlook = price(turn, budget);
        turn.bounds.notes().is_pricing = false;
        outlook
    }
}

fn price<T: Time>(turn: &Turn<T>, budget: &mut Budget) -> Outlook {
    let work = budget.work_left();
    let mut subgradient = Subgradient::new(turn.part, FEWEST_PASSES, budget);
    let is_final = subgradient.tune(CLOSINGS, budget);
    turn.bounds.notes().pricing_work = work.min(budget.spent() as f64);
    let costs = budget.overdraw(|budget| subgradient.costs(budget));
    let Some(costs) = costs else { return Outlook::Poor };
    let bound = costs.bound(turn.part);
    turn.bound(bound, || {
        let mut proof = Proof::of(turn.part);
        subgradient.record(&mut proof);
        Some(proof.conclude(bound))
    });

    if turn.bounds.prices().is_none_or(|best| bound <= best.bound) {
        let prices = subgradient.into_prices(&costs, bound);
        turn.bounds.notes().prices = Some(Arc::new(prices));
    }
    match turn.round {
        _ if is_final => Outlook::Spent,
        0 => Outlook::Good,
        _ if bound <= turn.bounds.upper() => Outlook::Good,
        _ => Outlook::Poor,
    }
}
