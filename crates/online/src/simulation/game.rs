use slackline_model::limits::MAX_TICKS;
use slackline_model::{InputError, Job, Objective, Rational, Ticks};

use super::clock::Clock;
use crate::{Algorithm, JobId, Setting};

/// A run in progress, in which an adversary watches the algorithm and chooses the next job.
///
/// All times and sizes are in the adversary's ticks and at the optimum's speed, and time only moves
/// forward. Running a deterministic algorithm on the finished instance repeats the game. A
/// randomised one is scored on other coins: see [`Algorithm::trials`].
pub struct Game {
    clock: Clock,
    /// The algorithm's ticks in one of the adversary's: of time, and of size.
    factor: Ticks,
    size_factor: Ticks,
    objective: Objective,
}

impl Algorithm {
    /// Starts a run in which an adaptive adversary chooses the jobs.
    pub fn play(&self, setting: &Setting) -> Result<Game, InputError> {
        let algorithm = self.start(&self.told(setting), true)?;
        let denominator = algorithm.denominator().max(1);
        Ok(Game {
            clock: Clock::new(algorithm, setting.machines, 0),
            factor: denominator.saturating_mul(self.speed().numer()),
            size_factor: denominator.saturating_mul(self.speed().denom()),
            objective: setting.objective,
        })
    }
}

impl Game {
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
        let weight = if self.objective == Objective::Size { job.processing } else { 1 };
        self.release_weighted(job, weight.into())
    }

    /// Like [`release`](Self::release), for a job that is worth `weight` unless jobs are counted.
    /// Under [`Objective::Size`] that must be its size.
    pub fn release_weighted(&mut self, job: Job, weight: Rational) -> JobId {
        let weight = (self.objective != Objective::Jobs).then_some(weight);
        let scaled = job.scaled(self.factor).expect("the job must end by the game's horizon");
        let job = Job { processing: job.processing * self.size_factor, ..scaled };
        assert!(job.processing > 0, "the job must have a positive size");
        assert!(
            job.release >= self.clock.machines.now(),
            "the job must not be released in the past"
        );
        self.clock.release(job, weight)
    }

    /// When the algorithm admitted `job`, if it has.
    pub fn admitted_at(&self, job: JobId) -> Option<Rational> {
        Some(Rational::new(self.clock.machines.admission(job)?.time, self.factor))
    }

    /// How much of `job`'s size is left.
    pub fn remaining(&self, job: JobId) -> Rational {
        Rational::new(self.clock.machines.remaining(job), self.size_factor)
    }

    /// Why an algorithm in another process has stopped answering, if it has.
    #[doc(hidden)]
    pub fn failure(&self) -> Option<&str> {
        self.clock.algorithm.failure()
    }

    /// How much of `job`'s size the algorithm has done.
    pub fn work_done(&self, job: JobId) -> Rational {
        let machines = &self.clock.machines;
        Rational::new(machines.job(job).processing - machines.remaining(job), self.size_factor)
    }

    /// Lets the algorithm decide, and returns its next completion or wake-up, rounded up.
    /// No more jobs may be released at the present moment.
    pub fn next_event(&mut self) -> Option<Ticks> {
        self.clock.decide().map(|time| (time - 1) / self.factor + 1)
    }
}
