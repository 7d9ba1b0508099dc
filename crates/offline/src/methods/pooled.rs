//! The sweep for several machines with migration.
//!
//! A state is a [`Backlog`] and the number of jobs taken. It is exact while few jobs are pending at
//! a time, and otherwise goes on as a beam.

use super::{Method, Outlook, Turn};
use crate::budget::{Budget, MEMORY_CAP};
use crate::part::Part;
use crate::time::Time;
use crate::tools::backlog::Backlog;
use crate::tools::beam::Beam;
use crate::tools::network::plan_of;
use crate::tools::trail::{Link, Trail};

/// A backlog doubles with each job.
const MOST_PENDING: usize = 12;

pub(super) struct Pooled;

impl<T: Time> Method<T> for Pooled {
    fn name(&self) -> &'static str {
        "pooled sweep"
    }

    fn share(&self, part: &Part<T>) -> u64 {
        if part.migration && part.machines <= 8 { 32 } else { 0 }
    }

    fn run(&self, turn: &Turn<T>, budget: &mut Budget) -> Outlook {
        let Some((taken, is_exact)) = budget.lend(0.9, |budget| sweep(turn, budget)) else {
            return Outlook::Good;
        };
        if taken.len() > turn.board.lower()
            && let Some(plan) = plan_of(turn.part, taken.iter().copied(), budget)
        {
            turn.offer(plan);
        }
        if is_exact {
            turn.bound(taken.len());
        }
        Outlook::Good
    }
}

struct State<T> {
    backlog: Backlog<T>,
    taken: u32,
    score: f64,
    is_new: bool,
    link: Link,
}

fn sweep<T: Time>(turn: &Turn<T>, budget: &mut Budget) -> Option<(Vec<u32>, bool)> {
    let Part { jobs, machines, .. } = *turn.part;
    let prices = turn.board.prices();
    let mean = jobs.iter().map(|job| job.size.float()).sum::<f64>() / jobs.len() as f64;
    let mut states = vec![State {
        backlog: Backlog::<T>::empty(),
        taken: 0,
        score: 0.0,
        is_new: false,
        link: Link::START,
    }];
    let (mut trail, mut beam) = (Trail::default(), Beam::new(jobs.len(), budget));
    let mut keys: Vec<(u64, u32)> = Vec::new();
    let factor = 1.0_f64;
    for (index, job) in jobs.iter().enumerate() {
        let width = beam.width(index, states.len(), budget);
        let until = jobs.get(index + 1).unwrap_or(job).release;
        let mut candidates = Vec::with_capacity(2 * states.len());
        for state in states.drain(..) {
            if !budget.spend(300 + 20 * state.backlog.subsets()) {
                return None;
            }
            if state.backlog.jobs.len() == MOST_PENDING {
                beam.is_exact = false;
            } else if let Some(backlog) = state.backlog.with(index as u32, jobs, machines) {
                candidates.push(State { backlog, taken: state.taken + 1, is_new: true, ..state });
            }
            candidates.push(State { is_new: false, ..state });
        }
        for state in &mut candidates {
            state.backlog.advance(job.release, until, jobs, machines);
            let span = T::from_ticks(
                state.backlog.work().into() / machines.min(state.backlog.jobs.len()).max(1) as i128,
            );
            let price = match &prices {
                Some(prices) => {
                    machines.min(state.backlog.jobs.len()) as f64
                        * (prices.until(until + span) - prices.until(until))
                }
                None => 0.5 * state.backlog.work().float() / mean,
            };
            state.score = f64::from(state.taken) - factor * price;
        }
        candidates.sort_unstable_by(|a, b| b.score.total_cmp(&a.score));
        keys.clear();
        let mut bytes = trail.bytes();
        for mut state in candidates {
            let mask = state.backlog.jobs.iter().fold(0_u64, |mask, job| mask | 1 << (job % 64));
            let mut compared = 0;
            let is_dominated = keys.iter().zip(&states).any(|(&(theirs, taken), other)| {
                compared += 1;
                (theirs & !mask == 0) & (taken >= state.taken) && {
                    compared += 20;
                    other.backlog.is_within(&state.backlog)
                }
            });
            if !budget.spend(compared) {
                return None;
            }
            if is_dominated {
                continue;
            }
            bytes += 4 * (128 + state.backlog.subsets() * size_of::<T>());
            if !states.is_empty() && (states.len() >= width || bytes > MEMORY_CAP) {
                beam.is_exact = false;
                break;
            }
            if state.is_new {
                state.link = trail.extend(state.link, index, 0);
            }
            keys.push((mask, state.taken));
            states.push(state);
        }
        trail.tidy(&mut states, |state| &mut state.link);
    }
    let best = states.iter().max_by_key(|state| state.taken)?;
    let taken = trail
        .assignment(best.link, jobs.len())
        .into_iter()
        .zip(0..)
        .filter_map(|(machine, job)| machine.map(|_| job));
    Some((taken.collect(), beam.is_exact))
}
