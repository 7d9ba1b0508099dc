//! How much a method may spend in one turn.

use std::panic::resume_unwind;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::{Duration, Instant};

use super::tuning::{GLANCE, OVERDRAFT};

/// The memory at which a method gives way, in bytes.
pub(crate) const MEMORY_CAP: usize = 512 << 20;

/// An allowance of work and a slice of time; a turn ends with either, or when it is told to stop.
///
/// A unit of work is about a nanosecond. Without a slice the clock is never read, so that a turn
/// does the same on every computer.
pub(crate) struct Budget<'a> {
    allowance: u64,
    spent: u64,
    next_glance: u64,
    /// When it began, and how long it is.
    slice: Option<(Instant, Duration)>,
    share_of_slice: f64,
    stops: &'a [&'a AtomicBool],
    /// On so many threads the turn may spend it [`side_by_side`](Self::side_by_side).
    pub(crate) threads: usize,
}

impl<'a> Budget<'a> {
    pub(crate) fn new(
        allowance: u64,
        slice: Option<Duration>,
        stops: &'a [&'a AtomicBool],
    ) -> Self {
        let slice = slice.map(|slice| (Instant::now(), slice));
        let (spent, share_of_slice) = (0, 0.0);
        Self { allowance, spent, next_glance: GLANCE, slice, share_of_slice, stops, threads: 1 }
    }

    pub(crate) fn unlimited() -> Self {
        Self::new(u64::MAX, None, &[])
    }

    /// Books `work`, and tells whether there is any left.
    pub(crate) fn spend(&mut self, work: usize) -> bool {
        self.spent += work as u64;
        if self.spent >= self.next_glance {
            self.glance();
        }
        self.is_left()
    }

    /// Looks at the clock now, and tells whether there is any budget left.
    pub(crate) fn look(&mut self) -> bool {
        self.glance();
        self.is_left()
    }

    /// What is left, for a method that cannot count its work.
    pub(crate) fn time_left(&self) -> Duration {
        let by_work = Duration::from_nanos(self.allowance.saturating_sub(self.spent));
        self.slice_left().map_or(by_work, |left| left.min(by_work))
    }

    fn slice_left(&self) -> Option<Duration> {
        self.slice.map(|(started, slice)| slice.saturating_sub(started.elapsed()))
    }

    fn glance(&mut self) {
        self.next_glance = self.spent + GLANCE;
        if self.stops.iter().any(|stop| stop.load(Relaxed)) {
            self.share_of_slice = 1.0;
        } else if let Some((started, slice)) = self.slice {
            // `min` also turns the NaN of an empty slice into 1.
            self.share_of_slice = started.elapsed().div_duration_f64(slice).min(1.0);
        }
    }

    pub(crate) fn is_left(&self) -> bool {
        self.spent < self.allowance && self.share_of_slice < 1.0
    }

    pub(crate) fn spent(&self) -> u64 {
        self.spent
    }

    /// The share that has been spent, from 0 to 1.
    pub(crate) fn progress(&self) -> f64 {
        (self.spent as f64 / self.allowance as f64).max(self.share_of_slice).min(1.0)
    }

    /// About how much work is left.
    pub(crate) fn work_left(&self) -> f64 {
        let by_work = self.allowance.saturating_sub(self.spent) as f64;
        let Some((_, slice)) = self.slice else { return by_work };
        let elapsed = self.share_of_slice * slice.as_nanos() as f64;
        // Until the true pace is known, it is taken to be a unit a nanosecond.
        let pace = (self.spent as f64 + 1e7) / (elapsed + 1e7);
        by_work.min((slice.as_nanos() as f64 - elapsed) * pace)
    }

    /// Lets `stage` spend at most `share` of what is left.
    pub(crate) fn lend<R>(&mut self, share: f64, stage: impl FnOnce(&mut Budget<'a>) -> R) -> R {
        let allowance = self.allowance.saturating_sub(self.spent) as f64 * share;
        self.lend_out(allowance as u64, self.slice_left().map(|left| left.mul_f64(share)), stage)
    }

    /// Lets `stage` spend `work`, if that much is left.
    pub(crate) fn lend_work<R>(
        &mut self,
        work: u64,
        stage: impl FnOnce(&mut Budget<'a>) -> R,
    ) -> R {
        self.lend_out(self.allowance.saturating_sub(self.spent).min(work), self.slice_left(), stage)
    }

    /// Lets `stage` spend what is left and a little more. It is for the step that turns all the work
    /// before it into a result.
    pub(crate) fn overdraw<R>(&mut self, stage: impl FnOnce(&mut Budget<'a>) -> R) -> R {
        let work = self.allowance.saturating_sub(self.spent);
        let slice = self
            .slice
            .map(|(started, slice)| (slice + slice / OVERDRAFT).saturating_sub(started.elapsed()));
        self.lend_out(work.saturating_add(self.allowance / u64::from(OVERDRAFT)), slice, stage)
    }

    /// Runs `task` on each of the `items`, each on a thread of its own with an even share of the work.
    pub(crate) fn side_by_side<I: Sync, R: Send>(
        &mut self,
        items: &[I],
        task: impl Fn(&I, &mut Budget<'a>) -> R + Sync,
    ) -> Vec<R> {
        let work = self.allowance.saturating_sub(self.spent) / items.len() as u64;
        let run = &|item| {
            let mut own = Budget::new(work, self.slice_left(), self.stops);
            (task(item, &mut own), own.spent)
        };
        let (results, spent): (_, Vec<_>) = thread::scope(|scope| {
            let spawn =
                |item| (item, thread::Builder::new().spawn_scoped(scope, move || run(item)));
            let others: Vec<_> = items[1..].iter().map(spawn).collect();
            let others = others.into_iter().map(|(item, thread)| match thread {
                Ok(thread) => thread.join().unwrap_or_else(|panic| resume_unwind(panic)),
                Err(_) => run(item),
            });
            [run(&items[0])].into_iter().chain(others).unzip()
        });
        self.spent += spent.iter().sum::<u64>();
        self.glance();
        results
    }

    fn lend_out<R>(
        &mut self,
        work: u64,
        slice: Option<Duration>,
        stage: impl FnOnce(&mut Budget<'a>) -> R,
    ) -> R {
        let mut lent = Budget::new(work, slice, self.stops);
        lent.glance();
        let result = stage(&mut lent);
        self.spent += lent.spent;
        self.glance();
        result
    }
}
