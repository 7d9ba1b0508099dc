//! The mixed-integer programme, on CBC.
//!
//! There is a binary for each job and machine, or with migration for each job. The [`rows`] keep
//! stretches of time from being overloaded. CBC's solution is tested in exact time, and the rows
//! that it lacked are added for the next try.
//!
//! CBC computes in floats, and has called feasible programmes infeasible. So its word is only a
//! claim, which wakes the exact methods that are [`Confirming`].

mod cbc;
mod rows;
mod separation;
mod worker;
mod workers;

pub(crate) use worker::is_available;
pub use worker::{serve_if_worker, serve_if_worker_with};

use self::cbc::{Answer, Programme};
use crate::portfolio::budget::Budget;
use crate::portfolio::method::{Method, Outlook, Turn};
use crate::problem::part::Part;
use crate::problem::solution::value_of;
use crate::problem::time::Time;
use crate::problem::value::Value;

/// Past this CBC would not finish, and only take memory.
const MOST_VARIABLES: usize = 50_000;
/// The share of the time limit that CBC may use. It cannot go on where it stopped, so it has one turn.
const SHARE_OF_LIMIT: f64 = 0.8;
/// CBC overruns its limit, and should still hand in what it has. So it is told this share of its time.
const SHARE_OF_TURN: f64 = 0.85;
/// Weights are scaled down to at most this, since CBC's tolerances are absolute.
const MOST_WEIGHT: f64 = 1e6;

pub(crate) struct Milp;

impl<T: Time> Method<T> for Milp {
    fn name(&self) -> &'static str {
        "MILP"
    }

    fn share(&self, part: &Part<T>) -> u64 {
        u64::from(part.jobs.len() * pools(part) <= MOST_VARIABLES)
    }

    fn single_turn(&self) -> Option<f64> {
        Some(SHARE_OF_LIMIT)
    }

    fn run(&self, turn: &Turn<T>, budget: &mut Budget) -> Outlook {
        let result = solve(turn, budget).map_err(|why| format!("the MILP solver failed: {why}"));
        turn.bounds.notes().milp = result.transpose().map(Box::new);
        Outlook::Spent
    }
}

/// An exact method that runs only where CBC claims to know the optimum, to confirm or refute that.
pub(crate) struct Confirming<M>(pub(crate) M);

impl<T: Time, M: Method<T>> Method<T> for Confirming<M> {
    fn name(&self) -> &'static str {
        self.0.name()
    }

    fn share(&self, part: &Part<T>) -> u64 {
        self.0.share(part)
    }

    fn least_work(&self, part: &Part<T>) -> u64 {
        self.0.least_work(part)
    }

    fn run(&self, turn: &Turn<T>, budget: &mut Budget) -> Outlook {
        let is_claimed = turn.bounds.notes().milp.as_deref().is_some_and(Result::is_ok);
        if is_claimed { self.0.run(turn, budget) } else { Outlook::Spent }
    }
}

fn pools<T>(part: &Part<T>) -> usize {
    if part.migration { 1 } else { part.machines }
}

/// Offers CBC's schedules, and returns the optimum if CBC says that it has found it.
fn solve<T: Time>(turn: &Turn<T>, budget: &mut Budget) -> Result<Option<Value>, String> {
    let part = turn.part;
    let weights = part.jobs.iter().map(|job| job.weight.float());
    let unit = (weights.clone().fold(0.0, f64::max) / MOST_WEIGHT).max(1.0);
    let mut programme = Programme {
        weights: weights.map(|weight| weight / unit).collect(),
        pools: pools(part),
        rows: rows::of_intervals(part, budget),
        cutoff: 0.0,
        seconds: 0.0,
    };
    while budget.look() {
        let known = turn.bounds.lower();
        programme.cutoff = (known as f64 + 0.5) / unit;
        programme.seconds = SHARE_OF_TURN * budget.time_left().as_secs_f64();
        let Some(Answer { chosen, is_optimal }) = workers::solve(&programme, budget)? else {
            break;
        };
        let value = value_of(part.jobs, chosen.iter().map(Option::is_some));
        if value > known {
            let Some((solution, lacking)) = separation::repair(part, &chosen, budget) else {
                break;
            };
            turn.offer(solution);
            if is_optimal && !lacking.is_empty() {
                programme.rows.extend(lacking);
                continue;
            }
        }
        return Ok(is_optimal.then_some(value.max(known)));
    }
    Ok(None)
}
