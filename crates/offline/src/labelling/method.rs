//! Labelling on a whole part, with the labels that suit it.

use super::backlog::MOST_PENDING;
use super::guide::PriceGuide;
use super::machines::{self, MOST_MACHINES};
use super::migration;
use super::one_machine::{self, Similar};
use super::search::{Outcome, Task};
use super::tuning::{beam, exact};
use crate::certificate::proof::{Nodes, Proof};
use crate::flow::network::solution_of;
use crate::portfolio::budget::Budget;
use crate::portfolio::method::{Method, Outlook, Turn};
use crate::problem::part::Part;
use crate::problem::solution::Solution;
use crate::problem::time::Time;
use crate::problem::value::Value;

#[derive(PartialEq)]
pub(crate) enum Labelling {
    /// It gives up rather than drop a label. On several machines it has one early try, which settles
    /// small parts before there are prices.
    Exact,
    /// It is exact for as long as it can be, and goes on by the prices.
    Beam,
}

impl<T: Time> Method<T> for Labelling {
    fn name(&self) -> &'static str {
        match self {
            Self::Exact => "labelling",
            Self::Beam => "beam search",
        }
    }

    fn share(&self, part: &Part<T>) -> u64 {
        match (self, part.machines) {
            (Self::Exact, 1) if part.is_wide() => exact::SHARE_ON_WIDE,
            (Self::Exact, 1) => exact::SHARE_ON_ONE,
            (_, 2..) if part.migration && 2 * part.machines > MOST_PENDING => 0,
            (Self::Exact, 3..) if part.jobs.len() > exact::LARGE => 0,
            (Self::Exact, 2..=MOST_MACHINES) => exact::SHARE_ON_SEVERAL,
            (Self::Beam, 1) if part.is_weighted => beam::SHARE_ON_FEW,
            (Self::Beam, 2) => beam::SHARE_ON_FEW,
            (Self::Beam, 3..=beam::MOST_MACHINES) => match part.migration {
                _ if part.jobs.len() > exact::LARGE => beam::SHARE_ON_LARGE,
                true => beam::SHARE_WITH_MIGRATION,
                false => beam::SHARE,
            },
            _ => 0,
        }
    }

    fn is_decisive(&self, part: &Part<T>) -> bool {
        *self == Self::Exact && part.machines <= 2
    }

    fn least_work(&self, part: &Part<T>) -> u64 {
        let factor = match self {
            Self::Exact => 0,
            Self::Beam => beam::LEAST_WORK[usize::from(part.migration)],
        };
        factor * (part.machines * part.machines) as u64
    }

    fn run(&self, turn: &Turn<T>, budget: &mut Budget) -> Outlook {
        let (part, prices, mut task) = (turn.part, turn.bounds.prices(), Task::to_beat(turn));
        if *self == Self::Beam {
            // A near miss is wanted too: it shows that a wider beam is worth a turn.
            task = Task { wanted: turn.near_miss(), may_drop: true, ..task };
        }
        let prices = prices.as_deref();
        let outcome = if part.migration {
            budget.lend(beam::SEARCHING, |budget| migration::search(&task, prices, budget))
        } else if part.machines == 1 && *self == Self::Exact {
            one_machine::search(&task, Similar::Kept, budget)
        } else {
            let bonuses = prices.map_or(Vec::new(), |prices| prices.bonuses(part, beam::TRUST));
            machines::search(&task, &mut PriceGuide::new(part, prices, &bonuses), budget)
        };
        let found = outcome.map(|outcome| report(turn, outcome, budget));
        match self {
            Self::Exact if part.machines > 1 => Outlook::Spent,
            Self::Exact if turn.round > 0 || part.jobs.len() > exact::LARGE => Outlook::Poor,
            _ => found.map_or(Outlook::Good, |found| turn.outlook_after(found)),
        }
    }
}

/// Reports the schedule and the bound of a search on the whole part. Returns the value that it found.
pub(crate) fn report<T: Time>(turn: &Turn<T>, mut outcome: Outcome, budget: &mut Budget) -> Value {
    if let Some(best) = outcome.best.take().filter(|_| outcome.found > turn.bounds.lower()) {
        let solution = if turn.part.migration {
            budget.overdraw(|budget| solution_of(turn.part, &best, budget))
        } else {
            Some(Solution::Assigned(best))
        };
        solution.into_iter().for_each(|solution| turn.offer(solution));
    }
    report_bound(turn, &outcome);
    outcome.found
}

pub(super) fn report_bound<T: Time>(turn: &Turn<T>, outcome: &Outcome) {
    let Some(bound) = outcome.bound else { return };
    let nodes = match turn.part.machines {
        1 => Nodes::OneMachine,
        _ if turn.part.migration => Nodes::Migration,
        _ => Nodes::Machines,
    };
    turn.bound(bound, || {
        let (arcs, mut proof) = (outcome.arcs.as_ref()?, Proof::of(turn.part));
        proof.search(nodes, 0..turn.part.jobs.len() as u32, bound, arcs);
        Some(proof.conclude(bound))
    });
}
