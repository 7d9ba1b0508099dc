//! A part in the instance's own direction of time, in which dispatching does better on logs.

use slackline_model::Piece;

use crate::problem::part::{Job, Part};
use crate::problem::solution::Solution;
use crate::problem::time::Time;

pub(super) struct Forwards<'a, T> {
    part: Part<'a, T>,
    /// Those that are wanted, by release and then as in the instance. Their origins are their indices in the part.
    pub(super) jobs: Vec<Job<T>>,
}

impl<'a, T: Time> Forwards<'a, T> {
    pub(super) fn new(part: &Part<'a, T>, is_wanted: impl Fn(usize) -> bool) -> Self {
        let forwards = |(&job, origin)| Job {
            origin,
            ..part.mirror.map_or(job, |end| Job::mirrored(job, end))
        };
        let wanted = part.jobs.iter().zip(0..).filter(|&(_, index)| is_wanted(index as usize));
        let mut jobs: Vec<_> = wanted.map(forwards).collect();
        jobs.sort_unstable_by_key(|job| (job.release, part.jobs[job.origin as usize].origin));
        Self { part: Part { mirror: None, ..*part }, jobs }
    }

    /// From a schedule of `jobs`, less the pieces of those that it does not complete.
    pub(super) fn solution(&self, is_completed: &[bool], mut pieces: Vec<Piece>) -> Solution {
        let mut taken = vec![false; self.part.jobs.len()];
        for (job, &is_completed) in self.jobs.iter().zip(is_completed) {
            taken[job.origin as usize] = is_completed;
        }
        pieces.retain(|piece| is_completed[piece.job]);
        pieces.iter_mut().for_each(|piece| piece.job = self.jobs[piece.job].origin as usize);
        Solution::migrating(&self.part, taken, pieces)
    }
}
