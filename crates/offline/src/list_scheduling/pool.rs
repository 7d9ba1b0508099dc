//! The machines while jobs are dispatched to them: what runs where, and what has run.

use std::collections::BTreeSet;

use slackline_model::Piece;

use crate::problem::part::Job;
use crate::problem::time::Time;

pub(super) struct Pool<T> {
    /// For each job, its work left when it last started or stopped, and when and where it started.
    pub(super) left: Vec<T>,
    started: Vec<(T, usize)>,
    idle: Vec<usize>,
    /// The running jobs by their ends.
    pub(super) ends: BTreeSet<(T, usize)>,
    pieces: Vec<Piece>,
}

impl<T: Time> Pool<T> {
    pub(super) fn new(jobs: &[Job<T>], machines: usize) -> Self {
        Self {
            left: jobs.iter().map(|job| job.size).collect(),
            started: vec![(T::ZERO, 0); jobs.len()],
            idle: (0..machines).rev().collect(),
            ends: BTreeSet::new(),
            pieces: Vec::new(),
        }
    }

    pub(super) fn has_idle(&self) -> bool {
        !self.idle.is_empty()
    }

    /// Returns when the job would end, or nothing if no machine is idle.
    pub(super) fn start(&mut self, job: usize, now: T) -> Option<T> {
        self.started[job] = (now, self.idle.pop()?);
        let end = now + self.left[job];
        self.ends.insert((end, job));
        Some(end)
    }

    /// Returns when the job would have ended.
    pub(super) fn stop(&mut self, job: usize, now: T) -> T {
        let (start, machine) = self.started[job];
        let end = start + self.left[job];
        self.ends.remove(&(end, job));
        self.left[job] = end - now;
        self.idle.push(machine);
        if start < now {
            self.pieces.push(Piece { job, machine, start: start.into(), end: now.into() });
        }
        end
    }

    /// Which jobs are completed, and the pieces of all.
    pub(super) fn finish(self) -> (Vec<bool>, Vec<Piece>) {
        (self.left.iter().map(|&left| left == T::ZERO).collect(), self.pieces)
    }
}
