//! The Lagrangian dual of the configuration LP, without migration.
//!
//! Give each job a multiplier. No machine holds a larger sum of them than the best set of jobs for
//! one machine, and the longest path of a [`Diagram`](diagram::Diagram) bounds that. So
//!
//! OPT ≤ m · (the longest path) + Σ max(0, weight − multiplier).
//!
//! One diagram would pair each choice among the long jobs with each among the short ones. So the
//! [`dual`] gives each [`band`] of sizes its own, and ties them together by the prices of the
//! [`capacity`](super::capacity) relaxation. This is Lagrangian decomposition (Guignard and Kim 1987).
//! With one band and no prices, the longest paths are also [`completion`] bounds for labelling.

mod band;
mod completion;
pub(crate) mod diagram;
mod dual;
mod merge;
mod smoothing;

use self::dual::Dual;
use super::tuning::configurations::*;
use crate::labelling::machines::{self, MOST_MACHINES};
use crate::labelling::method::report;
use crate::labelling::search::Task;
use crate::portfolio::budget::Budget;
use crate::portfolio::method::{Method, Outlook, Turn};
use crate::problem::part::Part;
use crate::problem::time::Time;

#[derive(PartialEq)]
pub(crate) enum Configurations {
    /// Bands of sizes with prices, unless one small diagram holds all jobs.
    Decomposed,
    /// One band without prices, and then labelling that it guides.
    Guiding,
}

impl<T: Time> Method<T> for Configurations {
    fn name(&self) -> &'static str {
        match self {
            Self::Decomposed => "configurations",
            Self::Guiding => "guided labelling",
        }
    }

    fn share(&self, part: &Part<T>) -> u64 {
        match self {
            _ if part.migration || part.machines == 1 => 0,
            Self::Decomposed => SHARES[usize::from(part.is_loose())],
            Self::Guiding if part.jobs.len() > MOST_GUIDED_JOBS => 0,
            Self::Guiding if part.machines <= MOST_MACHINES => GUIDED_SHARE,
            Self::Guiding => 0,
        }
    }

    fn least_work(&self, part: &Part<T>) -> u64 {
        let diagrams = LEAST_WORK[0] + LEAST_WORK[1] * part.machines as u64;
        match self {
            Self::Guiding => 20 * diagrams,
            // On few machines the prices alone prove so little that the coarsest diagrams gain.
            Self::Decomposed if part.machines <= 4 => diagrams / 6,
            Self::Decomposed => diagrams,
        }
    }

    fn run(&self, turn: &Turn<T>, budget: &mut Budget) -> Outlook {
        let Some(prices) = turn.bounds.prices() else { return Outlook::Good };
        let (mut dual, share) = match self {
            Self::Decomposed => (Dual::for_bound(turn.part, &prices, budget), 1.0),
            Self::Guiding => (Dual::for_guide(turn.part, &prices, budget), GUIDE_BUILDING),
        };
        let bound = budget.lend(share, |budget| dual.fit(turn, budget));
        let is_good = turn.bounds.is_near_upper(bound, PROMISING);
        if *self == Self::Guiding
            && is_good
            && let Some(mut guide) = dual.completion(&prices)
        {
            // The certificate has no rule for the labels that the guide drops.
            let task = Task { may_drop: true, records: false, ..Task::to_beat(turn) };
            machines::search(&task, &mut guide, budget)
                .map(|outcome| report(turn, outcome, budget));
        }
        if is_good && (bound < prices.bound || turn.round < 2) {
            Outlook::Good
        } else {
            Outlook::Poor
        }
    }
}
