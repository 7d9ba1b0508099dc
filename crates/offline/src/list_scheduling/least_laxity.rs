//! Rounds the relaxation into a schedule with migration: least laxity first, made lazy.
//!
//! A waiting job takes a machine when it has half the laxity of a running one. If more than m jobs
//! have none left, the one with the most work to do is given up. Jobs that the capacity
//! relaxation leaves out run only on machines that would be idle.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use slackline_model::Piece;

use super::forwards::Forwards;
use super::pool::Pool;
use super::tuning::{SAMPLED, SHORTEST_RUN, SURELY_TAKEN};
use crate::portfolio::budget::Budget;
use crate::portfolio::method::Turn;
use crate::problem::part::Job;
use crate::problem::time::Time;

/// Offers schedules of the jobs of which the relaxation takes these `shares`, until the budget runs out.
pub(super) fn offer<T: Time>(turn: &Turn<T>, shares: &[f64], budget: &mut Budget) -> Option<()> {
    let forwards = Forwards::new(turn.part, |_| true);
    for scale in SAMPLED {
        // Systematic sampling rounds the shares, and keeps their sums.
        let mut owed = 0.5;
        let round = |job: &Job<T>| {
            let share = shares[job.origin as usize];
            owed += if share > SURELY_TAKEN { 1.0 } else { scale * share };
            let is_wanted = owed >= 1.0;
            owed -= f64::from(is_wanted);
            is_wanted
        };
        let mut is_wanted: Vec<_> = forwards.jobs.iter().map(round).collect();
        // The time of a job that is given up is wasted, so the next pass wants only the others.
        for _ in 0..2 {
            let (is_completed, pieces) =
                dispatch(&forwards.jobs, turn.part.machines, &is_wanted, budget)?;
            turn.offer(forwards.solution(&is_completed, pieces));
            is_wanted = is_completed;
        }
    }
    Some(())
}

/// Its arrays have two entries: for the jobs that are wanted, and for the others.
struct Machines<'a, T> {
    jobs: &'a [Job<T>],
    is_wanted: &'a [bool],
    pool: Pool<T>,
    /// The running jobs by their laxities.
    laxities: [BTreeSet<(T, usize)>; 2],
    /// The wanted jobs by their latest starts, and the others by their work left.
    waiting: [BinaryHeap<Reverse<(T, usize)>>; 2],
    work: usize,
}

/// Which jobs are completed, and the pieces of all.
fn dispatch<T: Time>(
    jobs: &[Job<T>],
    machines: usize,
    is_wanted: &[bool],
    budget: &mut Budget,
) -> Option<(Vec<bool>, Vec<Piece>)> {
    let mut machines = Machines {
        jobs,
        is_wanted,
        pool: Pool::new(jobs, machines),
        laxities: Default::default(),
        waiting: Default::default(),
        work: 0,
    };
    let (mut next, mut alarm) = (0, T::NEVER);
    loop {
        let release = jobs.get(next).map_or(T::NEVER, |job| job.release);
        let now =
            machines.pool.ends.first().map_or(T::NEVER, |&(end, _)| end).min(release).min(alarm);
        if now == T::NEVER {
            break;
        }
        while let Some(&(_, job)) = machines.pool.ends.first().filter(|&&(end, _)| end == now) {
            machines.stop(job, now);
        }
        while jobs.get(next).is_some_and(|job| job.release == now) {
            machines.wait(next);
            next += 1;
        }
        alarm = machines.serve_the_wanted(now);
        machines.fill_the_idle(now);
        budget.spend(60 + std::mem::take(&mut machines.work)).then_some(())?;
    }
    Some(machines.pool.finish())
}

impl<T: Time> Machines<'_, T> {
    fn latest_start(&self, job: usize) -> T {
        self.jobs[job].deadline - self.pool.left[job]
    }

    fn wait(&mut self, job: usize) {
        self.work += 100;
        match self.is_wanted[job] {
            true => self.waiting[0].push(Reverse((self.latest_start(job), job))),
            false => self.waiting[1].push(Reverse((self.pool.left[job], job))),
        }
    }

    /// Returns when a waiting job next needs a machine.
    fn serve_the_wanted(&mut self, now: T) -> T {
        while let Some(&Reverse((latest_start, job))) = self.waiting[0].peek() {
            let mut preempted = self.laxities[1].last().map(|&(_, spare)| spare);
            if self.pool.has_idle() {
                preempted = None;
            } else if preempted.is_none()
                && let Some(&(laxity, laxest)) = self.laxities[0].last()
            {
                let is_lax = laxity > self.jobs[laxest].size.share(SHORTEST_RUN);
                let alarm = latest_start - if is_lax { laxity.share(0.5) } else { T::ZERO };
                if alarm > now {
                    return alarm;
                }
                preempted = Some(laxest).filter(|_| laxity > T::ZERO);
                if let Some(&(end, longest)) = self.pool.ends.last().filter(|_| laxity == T::ZERO)
                    && end - now > self.pool.left[job]
                {
                    self.stop(longest, now);
                }
            }
            self.waiting[0].pop();
            if let Some(preempted) = preempted {
                self.stop(preempted, now);
                self.wait(preempted);
            }
            self.start(job, now);
        }
        T::NEVER
    }

    fn fill_the_idle(&mut self, now: T) {
        while self.pool.has_idle()
            && let Some(Reverse((_, job))) = self.waiting[1].pop()
        {
            if self.latest_start(job) >= now {
                self.start(job, now);
            }
        }
    }

    /// Without an idle machine the job is given up.
    fn start(&mut self, job: usize, now: T) {
        let Some(end) = self.pool.start(job, now) else { return };
        let laxity = self.jobs[job].deadline - end;
        self.laxities[usize::from(!self.is_wanted[job])].insert((laxity, job));
        self.work += 300;
    }

    fn stop(&mut self, job: usize, now: T) {
        let laxity = self.jobs[job].deadline - self.pool.stop(job, now);
        self.laxities[usize::from(!self.is_wanted[job])].remove(&(laxity, job));
    }
}
