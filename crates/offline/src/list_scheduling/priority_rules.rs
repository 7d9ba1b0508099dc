//! Quick schedules with migration: of the jobs that can still finish, the first m by some rule run.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use slackline_model::Piece;

use super::pool::Pool;
use crate::portfolio::budget::Budget;
use crate::problem::part::Job;
use crate::problem::time::Time;

#[derive(Clone, Copy)]
pub(super) enum Rule {
    EarliestDeadline,
    LeastWorkLeft,
}

pub(super) const RULES: [Rule; 2] = [Rule::EarliestDeadline, Rule::LeastWorkLeft];

/// Which jobs are completed, and the pieces of all.
pub(super) fn schedule<T: Time>(
    jobs: &[Job<T>],
    machines: usize,
    rule: Rule,
    budget: &mut Budget,
) -> Option<(Vec<bool>, Vec<Piece>)> {
    // Work left counts as the time at which it would end, so running jobs keep their ranks.
    let rank = |job: usize, end: T| match rule {
        Rule::EarliestDeadline => (jobs[job].deadline, job),
        Rule::LeastWorkLeft => (end, job),
    };
    let mut pool = Pool::new(jobs, machines);
    let (mut waiting, mut running) = (BinaryHeap::new(), BTreeSet::new());
    let (mut now, mut next) = (T::ZERO, 0);
    while now < T::NEVER {
        budget.spend(50).then_some(())?;
        let release = jobs.get(next).map_or(T::NEVER, |job| job.release);
        let (end, ending) = pool.ends.first().copied().unwrap_or((T::NEVER, 0));
        let first: Option<usize> = waiting.peek().map(|&Reverse((_, job))| job);
        let stopping = match (first, running.last()) {
            _ if end == now => ending,
            _ if release == now => {
                waiting.push(Reverse(rank(next, pool.left[next])));
                next += 1;
                continue;
            }
            (Some(job), _) if now + pool.left[job] > jobs[job].deadline => {
                waiting.pop();
                continue;
            }
            (Some(job), _) if let Some(end) = pool.start(job, now) => {
                waiting.pop();
                running.insert(rank(job, end));
                continue;
            }
            (Some(job), Some(&last)) if rank(job, now + pool.left[job]) < last => last.1,
            _ => {
                now = release.min(end);
                continue;
            }
        };
        running.remove(&rank(stopping, pool.stop(stopping, now)));
        if pool.left[stopping] > T::ZERO {
            waiting.push(Reverse(rank(stopping, pool.left[stopping])));
        }
    }
    Some(pool.finish())
}
