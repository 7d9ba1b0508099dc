use std::ops::Range;

use crate::{Rational, Ticks};

/// One job runs on one machine during `[start, end)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Piece {
    /// The job's index in its instance.
    pub job: usize,
    /// The machine, counted from 0.
    pub machine: usize,
    /// When processing starts.
    pub start: Ticks,
    /// When processing stops.
    pub end: Ticks,
}

/// The moment at which an online algorithm takes a job. If it commits, it commits then.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Admission {
    /// The job's index in its instance.
    pub job: usize,
    /// The machine that the job first went to, counted from 0.
    pub machine: usize,
    /// a
    pub time: Ticks,
}

/// The final intervals that the blocking algorithm gave to a job which it admitted at time a.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Intervals {
    /// π(j): the job that admitted it, as an index in the instance.
    pub parent: Option<usize>,
    /// e: its scheduling interval is S(j) = [a, e).
    pub end: Ticks,
    /// B(j): the parts of its blocking period, in order. None is empty.
    pub blocking: Vec<Range<Ticks>>,
}

/// What ran where and when. Nothing in it counts until [`check`](crate::check) has passed it.
///
/// A job of size 0 completes at its release in every schedule, and has no piece.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Schedule {
    /// The schedule's own ticks: a multiple of the instance's.
    pub ticks_per_unit: Ticks,
    /// The processing, in any order.
    pub pieces: Vec<Piece>,
    /// An online algorithm's admissions, in order. Empty for an offline schedule.
    pub admissions: Vec<Admission>,
    /// One entry for each admission if the algorithm keeps such intervals, and otherwise empty.
    pub intervals: Vec<Intervals>,
}

impl Schedule {
    /// An offline schedule.
    pub fn new(ticks_per_unit: Ticks, pieces: Vec<Piece>) -> Self {
        Self { ticks_per_unit, pieces, admissions: Vec::new(), intervals: Vec::new() }
    }

    /// `ticks` in the user's unit of time.
    pub fn time(&self, ticks: Ticks) -> Rational {
        Rational::new(ticks, self.ticks_per_unit)
    }
}
