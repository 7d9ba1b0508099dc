use slackline_model::limits::MAX_TICKS;
use slackline_model::{Job, Rational, Ticks};

use super::clock::Clock;
use crate::{JobId, OnlineAlgorithm};

/// A run in progress, in which an adversary watches the algorithm and chooses the next job.
///
/// All times are in the adversary's ticks, and only move forward. Algorithms are deterministic,
/// so running one on the finished instance repeats the game.
pub struct Game {
    clock: Clock,
    factor: Ticks,
}

impl Game {
    pub(crate) fn new(algorithm: Box<dyn OnlineAlgorithm>, machines: usize) -> Self {
        let factor = algorithm.denominator().max(1);
        Self { clock: Clock::new(algorithm, machines, 0), factor }
    }

    /// The latest deadline that exact time holds after the algorithm's own scaling.
    pub fn horizon(&self) -> Ticks {
        MAX_TICKS / self.factor
    }

    /// The algorithm's events fall on whole ticks while all sizes are multiples of this.
    pub fn denominator(&self) -> Ticks {
        self.factor
    }

    /// Lets the algorithm run until `time`. It decides at `time` after the releases there.
    pub fn advance_to(&mut self, time: Ticks) {
        self.clock.advance_to(time.saturating_mul(self.factor));
    }

    /// Advances to the job's release and shows it to the algorithm.
    ///
    /// # Panics
    /// If the job has no size, is released in the past, or ends after the [`horizon`](Self::horizon).
    pub fn release(&mut self, job: Job) -> JobId {
        let job = job.scaled(self.factor).expect("the job must end by the game's horizon");
        assert!(job.processing > 0, "the job must have a positive size");
        assert!(
            job.release >= self.clock.machines.now(),
            "the job must not be released in the past"
        );
        self.clock.release(job)
    }

    /// For how long the algorithm has run `job`.
    pub fn work_done(&self, job: JobId) -> Rational {
        let machines = &self.clock.machines;
        Rational::new(machines.job(job).processing - machines.remaining(job), self.factor)
    }

    /// Lets the algorithm decide, and returns its next completion or wake-up, rounded up.
    /// No more jobs may be released at the present moment.
    pub fn next_event(&mut self) -> Option<Ticks> {
        self.clock.decide().map(|time| (time - 1) / self.factor + 1)
    }
}
