//! Gives the methods turns on the open parts, in rounds that grow, until the limit is reached.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use super::bounds::Bounds;
use super::budget::Budget;
use super::goal::Goal;
use super::method::{Method, Outlook, Turn};
use super::tuning::{
    ALONE, DECISIVE, FIRST_EFFORT, FIRST_ROUND, GROWTH, POOR, SETTING_UP, SHORTEST_SLICE, SMALL,
    WORTH_ALL_THREADS,
};
use crate::optimum::MethodStatistics;
use crate::problem::part::Part;
use crate::problem::time::Time;

/// What ends a solve whose bracket stays open.
#[derive(Clone, Copy)]
pub(crate) enum Limit {
    Time(Instant),
    /// Counted work, as the time that it roughly takes.
    Work(Duration),
}

/// How far the rounds have got. A later solve of the same parts goes on from here.
#[derive(Clone, Copy, Default)]
pub(crate) struct Progress {
    round: u32,
    turns: u64,
}

pub(crate) struct Portfolio<'a, T: Time> {
    pub(crate) parts: &'a [(Part<'a, T>, &'a Bounds<T>)],
    pub(crate) goal: &'a Goal,
    pub(crate) limit: Limit,
    pub(crate) threads: usize,
    /// Whether a certificate is wanted.
    pub(crate) records: bool,
}

impl<T: Time> Portfolio<'_, T> {
    /// Narrows the bounds of the parts.
    pub(crate) fn run(
        &self,
        methods: &[&dyn Method<T>],
        progress: &mut Progress,
    ) -> Vec<MethodStatistics> {
        let (single, repeated): (Vec<_>, Vec<_>) =
            methods.iter().copied().partition(|method| method.single_turn().is_some());
        let mut statistics = Vec::new();
        for methods in single.chunks(1).chain([&repeated[..]]) {
            let rounds = Rounds::new(self, methods, *progress);
            rounds.run();
            let queue = rounds.queue.into_inner().unwrap_or_else(PoisonError::into_inner);
            statistics.extend(queue.statistics.into_iter().filter(|method| method.turns > 0));
            *progress = queue.progress;
        }
        statistics
    }
}

/// One method on one part.
#[derive(Clone, Copy)]
struct Pairing {
    part: usize,
    method: usize,
    /// The part's jobs times the method's share.
    portion: u64,
    outlook: Outlook,
    running: usize,
    /// Its portion in this round.
    planned: u64,
}

/// The turns to come. Threads take them one by one, and wait only for the first round to end.
struct Queue {
    pairings: Vec<Pairing>,
    next: usize,
    /// The portions of the turns that are left in this round.
    portions_left: u64,
    effort: u64,
    /// The threads that are at work.
    running: usize,
    /// The work of the turns that have ended.
    work: Duration,
    progress: Progress,
    statistics: Vec<MethodStatistics>,
}

/// Leave to take one turn.
struct Ticket {
    index: usize,
    pairing: Pairing,
    allowance: u64,
    slice: Duration,
    threads: usize,
    progress: Progress,
}

struct Rounds<'a, T: Time> {
    portfolio: &'a Portfolio<'a, T>,
    methods: &'a [&'a dyn Method<T>],
    queue: Mutex<Queue>,
    turn_ended: Condvar,
}

impl<'a, T: Time> Rounds<'a, T> {
    fn new(
        portfolio: &'a Portfolio<'a, T>,
        methods: &'a [&'a dyn Method<T>],
        progress: Progress,
    ) -> Self {
        let mut pairings = Vec::new();
        for (method, kind) in methods.iter().enumerate() {
            for (index, (part, _)) in portfolio.parts.iter().enumerate() {
                let (portion, outlook) = (part.jobs.len() as u64 * kind.share(part), Outlook::Good);
                let pairing =
                    Pairing { part: index, method, portion, outlook, running: 0, planned: 0 };
                pairings.extend((portion > 0).then_some(pairing));
            }
        }
        let named = |method: &&dyn Method<T>| MethodStatistics {
            name: method.name(),
            ..MethodStatistics::default()
        };
        let growth = u64::from(GROWTH).saturating_pow(progress.round);
        let queue = Queue {
            portions_left: 0,
            pairings,
            next: 0,
            effort: FIRST_EFFORT.saturating_mul(growth),
            running: 0,
            work: Duration::ZERO,
            progress,
            statistics: methods.iter().map(named).collect(),
        };
        let rounds =
            Self { portfolio, methods, queue: Mutex::new(queue), turn_ended: Condvar::new() };
        rounds.plan(&mut rounds.queue(), time_left(portfolio.limit, Duration::ZERO));
        rounds
    }

    fn run(&self) {
        let Portfolio { parts, threads, .. } = *self.portfolio;
        let started = Instant::now();
        let is_small = parts.iter().map(|(part, _)| part.jobs.len()).sum::<usize>() < SMALL;
        while threads == 1 || is_small && started.elapsed() < ALONE {
            if !self.take_turn() {
                return;
            }
        }
        let work = || while self.take_turn() {};
        thread::scope(|scope| {
            for _ in 1..threads {
                // If the system has no more threads to give, those that it gave do the work.
                let _ = thread::Builder::new().spawn_scoped(scope, work);
            }
            work();
        });
    }

    fn queue(&self) -> MutexGuard<'_, Queue> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Runs the next turn, if there is one.
    fn take_turn(&self) -> bool {
        let Some(ticket) = self.wait_for_ticket() else { return false };
        let Portfolio { parts, goal, limit, records, .. } = *self.portfolio;
        let ((part, bounds), method) =
            (&parts[ticket.pairing.part], self.methods[ticket.pairing.method]);
        let turn = Turn {
            part,
            bounds,
            goal,
            name: method.name(),
            round: ticket.progress.round,
            seed: ticket.progress.turns,
            records,
            gains: Default::default(),
        };
        let stops = [bounds.closed(), goal.reached()];
        let mut budget = match limit {
            Limit::Time(_) => Budget::new(ticket.allowance, Some(ticket.slice), &stops),
            Limit::Work(_) => {
                Budget::new(ticket.allowance.min(ticket.slice.as_nanos() as u64), None, &stops)
            }
        };
        budget.threads = ticket.threads;
        let started = Instant::now();
        let outlook = method.run(&turn, &mut budget);

        let mut queue = self.queue();
        queue.work += Duration::from_nanos(budget.spent()) + SETTING_UP * part.jobs.len() as u32;
        queue.running -= ticket.threads;
        queue.pairings[ticket.index].running -= 1;
        queue.pairings[ticket.index].outlook = outlook;
        let (statistics, gains) = (&mut queue.statistics[ticket.pairing.method], turn.gains.get());
        statistics.time += started.elapsed();
        statistics.turns += 1;
        statistics.raised += gains[0] * goal.units.divisor;
        statistics.lowered += gains[1] * goal.units.divisor;
        self.turn_ended.notify_all();
        true
    }

    fn wait_for_ticket(&self) -> Option<Ticket> {
        let mut queue = self.queue();
        loop {
            let left = time_left(self.portfolio.limit, queue.work);
            if left.is_zero() || self.portfolio.goal.reached().load(Relaxed) {
                return None;
            }
            if let Some(ticket) = self.next_ticket(&mut queue, left) {
                return Some(ticket);
            } else if queue.running == 0 {
                return None;
            }
            // The limit also ends the wait for a turn that has panicked.
            let woken = self.turn_ended.wait_timeout(queue, left);
            queue = woken.unwrap_or_else(PoisonError::into_inner).0;
        }
    }

    fn next_ticket(&self, queue: &mut Queue, time_left: Duration) -> Option<Ticket> {
        let all = self.portfolio.threads;
        (queue.running < all).then_some(())?;
        let (index, portion) = loop {
            if queue.next == queue.pairings.len() {
                self.next_round(queue, time_left)?;
            }
            let pairing = &queue.pairings[queue.next];
            if pairing.planned > 0 && self.portion(pairing, time_left) > 0 {
                break (queue.next, pairing.planned);
            }
            queue.next += 1;
            queue.portions_left = queue.portions_left.saturating_sub(pairing.planned);
        };
        let pairing = queue.pairings[index];
        let (method, part) = (self.methods[pairing.method], &self.portfolio.parts[pairing.part].0);
        let due = (portion * all as u64) as f64 / queue.portions_left.max(portion) as f64;
        let threads = if due >= WORTH_ALL_THREADS && method.is_parallel(part) { all } else { 1 };
        (queue.running + threads <= all).then_some(())?;
        let mut share = (due / threads as f64).min(1.0);
        let mut allowance = portion.saturating_mul(queue.effort);
        if let Some(share_of_limit) = method.single_turn() {
            (share, allowance) = (share * share_of_limit, u64::MAX);
        } else if queue.progress.round == 0 && method.is_decisive(part) {
            share = share.max((f64::from(DECISIVE.0) * share).min(DECISIVE.1));
            allowance = allowance.saturating_mul(DECISIVE.0.into());
        }
        let first_work = if queue.progress.round == 0 { method.first_work() } else { 0 };
        let shortest =
            SHORTEST_SLICE.max(Duration::from_nanos(first_work * part.jobs.len() as u64));
        queue.portions_left = queue.portions_left.saturating_sub(portion);
        queue.progress.turns += 1;
        queue.next += 1;
        queue.running += threads;
        queue.pairings[index] = Pairing { running: pairing.running + 1, ..pairing };
        Some(Ticket {
            index,
            pairing,
            allowance,
            slice: time_left.mul_f64(share).max(shortest).min(time_left),
            threads,
            progress: queue.progress,
        })
    }

    /// The portion of a turn now: nothing if it is not worth taking.
    fn portion(&self, pairing: &Pairing, time_left: Duration) -> u64 {
        let (part, bounds) = &self.portfolio.parts[pairing.part];
        let method = self.methods[pairing.method];
        let least = SETTING_UP + Duration::from_nanos(method.least_work(part));
        let is_late = time_left < least * part.jobs.len() as u32;
        let repeats = pairing.running > 0 && !method.is_random();
        match pairing.outlook {
            _ if repeats || is_late || bounds.is_closed() => 0,
            Outlook::Good => pairing.portion,
            Outlook::Poor => pairing.portion.div_ceil(POOR),
            Outlook::Spent => 0,
        }
    }

    fn next_round(&self, queue: &mut Queue, time_left: Duration) -> Option<()> {
        let portion = self.all_portions(queue, time_left);
        // The long turns of the second round need the prices of the first.
        let is_early = queue.progress.round == 0 && queue.running > 0;
        (portion > 0 && !is_early).then_some(())?;
        // A long turn is worth more than two short ones, so the last round takes all that is left.
        let two_rounds = portion as f64 * queue.effort as f64 * f64::from(GROWTH * GROWTH);
        let is_last = two_rounds > self.work_left(time_left);
        let is_futile = queue.effort == u64::MAX;
        queue.effort = queue.effort.saturating_mul(if is_last { u64::MAX } else { GROWTH.into() });
        queue.progress.round = queue.progress.round.saturating_add(1);
        self.plan(queue, time_left);
        (queue.portions_left > 0 || !is_futile).then_some(())
    }

    /// Shares out a round among the turns that can achieve something in it.
    fn plan(&self, queue: &mut Queue, time_left: Duration) {
        let affordable = self.work_left(time_left) / self.all_portions(queue, time_left) as f64;
        let (effort, round) = (affordable.min(queue.effort as f64), queue.progress.round);
        for pairing in &mut queue.pairings {
            let (part, portion) =
                (&self.portfolio.parts[pairing.part].0, self.portion(pairing, time_left));
            let least = self.methods[pairing.method].least_work(part);
            let needed = least.max(SETTING_UP.as_nanos() as u64) * part.jobs.len() as u64;
            // The first round is for a quick bracket, and for the prices that the others need.
            let is_worthwhile =
                if round == 0 { least == 0 } else { portion as f64 * effort >= needed as f64 };
            pairing.planned = if is_worthwhile { portion } else { 0 };
        }
        queue.portions_left = queue.pairings.iter().map(|pairing| pairing.planned).sum();
        queue.next = 0;
        if round == 0 && self.methods.iter().all(|method| method.single_turn().is_none()) {
            // Portions that no turn takes keep the rest of the time for the later rounds.
            queue.portions_left = (queue.portions_left as f64 / self.first_share(time_left)) as u64;
        }
    }

    /// The most of `time_left` that the first round may take.
    fn first_share(&self, time_left: Duration) -> f64 {
        let jobs: usize = self.portfolio.parts.iter().map(|(part, _)| part.jobs.len()).sum();
        let for_each = self.work_left(time_left) / jobs as f64;
        let (share, least, worth_keeping) = FIRST_ROUND;
        if for_each > least + worth_keeping { share.max(least / for_each) } else { 1.0 }
    }

    fn all_portions(&self, queue: &Queue, time_left: Duration) -> u64 {
        queue.pairings.iter().map(|pairing| self.portion(pairing, time_left)).sum()
    }

    fn work_left(&self, time_left: Duration) -> f64 {
        time_left.as_nanos() as f64 * self.portfolio.threads as f64
    }
}

fn time_left(limit: Limit, work: Duration) -> Duration {
    match limit {
        Limit::Time(deadline) => deadline.saturating_duration_since(Instant::now()),
        Limit::Work(limit) => limit.saturating_sub(work),
    }
}
