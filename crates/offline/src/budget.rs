//! How much a method may spend in one turn.

use std::time::{Duration, Instant};

use crate::board::Board;

/// The work between two looks at the clock.
const GLANCE: u64 = 50_000;

/// The memory at which a method gives way, in bytes.
pub(crate) const MEMORY_CAP: usize = 512 << 20;

/// An allowance of work and a slice of time; a turn ends with either, or when the bracket closes.
///
/// A unit of work is about a nanosecond. Counting it makes short solves repeatable.
pub(crate) struct Budget<'a> {
    allowance: u64,
    spent: u64,
    next_glance: u64,
    started: Instant,
    slice: Duration,
    share_of_slice: f64,
    board: Option<&'a Board>,
}

impl<'a> Budget<'a> {
    pub(crate) fn new(allowance: u64, slice: Duration, board: Option<&'a Board>) -> Self {
        let started = Instant::now();
        Self {
            allowance,
            spent: 0,
            next_glance: GLANCE,
            started,
            slice,
            share_of_slice: 0.0,
            board,
        }
    }

    /// Books `work`, and tells whether there is any left.
    pub(crate) fn spend(&mut self, work: usize) -> bool {
        self.spent += work as u64;
        if self.spent >= self.next_glance {
            self.glance();
        }
        self.is_left()
    }

    fn glance(&mut self) {
        self.next_glance = self.spent + GLANCE;
        let elapsed = self.started.elapsed();
        self.share_of_slice = if elapsed >= self.slice || self.board.is_some_and(Board::is_closed) {
            1.0
        } else {
            elapsed.div_duration_f64(self.slice)
        };
    }

    pub(crate) fn is_left(&self) -> bool {
        self.spent < self.allowance && self.share_of_slice < 1.0
    }

    /// The share that has been spent, from 0 to 1.
    pub(crate) fn progress(&self) -> f64 {
        (self.spent as f64 / self.allowance as f64).max(self.share_of_slice).min(1.0)
    }

    /// About how much work is left.
    pub(crate) fn work_left(&self) -> f64 {
        let by_work = self.allowance.saturating_sub(self.spent) as f64;
        let elapsed = self.share_of_slice * self.slice.as_nanos() as f64;
        // Until the true pace is known, it is taken to be a unit a nanosecond.
        let pace = (self.spent as f64 + 1e7) / (elapsed + 1e7);
        by_work.min((self.slice.as_nanos() as f64 - elapsed) * pace)
    }

    /// Lets `stage` spend at most `share` of what is left.
    pub(crate) fn lend<R>(&mut self, share: f64, stage: impl FnOnce(&mut Budget<'a>) -> R) -> R {
        let allowance = self.allowance.saturating_sub(self.spent) as f64 * share;
        let slice = self.slice.saturating_sub(self.started.elapsed()).mul_f64(share);
        let mut lent = Budget::new(allowance as u64, slice, self.board);
        let result = stage(&mut lent);
        self.spent += lent.spent;
        self.glance();
        result
    }
}
