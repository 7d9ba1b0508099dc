//! `aimed`: random jobs that arrive at the algorithm's own events, with sizes at class boundaries.
//!
//! Poisson arrivals almost never split, shift or extend an interval. These do all the time.

use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;
use slackline_model::{InputError, Instance, Job, Rational, Ticks};
use slackline_online::{Game, JobId, Promise};

use super::target;
use crate::deadlines::beyond_exact_time;
use crate::{Family, Generated, KeyError, Keys, Request, Varies};

const MAX_JOBS: usize = 1_000_000;
/// How deep jobs nest, if exact time allows.
const GENERATIONS: u32 = 3;
/// Children come from this many classes.
const CLASSES: u32 = 4;

pub(crate) struct Aimed {
    jobs: usize,
}

struct Player {
    game: Game,
    rng: ChaCha8Rng,
    now: Ticks,
    jobs: Vec<Job>,
    /// Jobs to take sizes from: those that are recent, or that the algorithm has started.
    models: Vec<(JobId, Job)>,
    /// Sizes are multiples of this, so that every event and deadline is a whole number.
    step: Ticks,
    root_size: Ticks,
    epsilon: Rational,
    delta: Rational,
    gamma: Rational,
}

impl Aimed {
    pub(crate) fn configure(keys: &mut Keys) -> Result<Self, KeyError> {
        Ok(Self { jobs: keys.count("jobs", 200, 1..=MAX_JOBS)? })
    }

    fn player(&self, request: &Request) -> Result<Player, InputError> {
        let [delta, _, gamma] = target(request, "blocking", Promise::beta_and_gamma)?;
        let (game, epsilon) =
            (request.algorithm.play(request.setting)?, request.setting.epsilon.clone());
        let step = game.denominator().saturating_mul((&epsilon * game.denominator()).denom());
        let generation = gamma.recip().times_ceil(1 << CLASSES);
        // No job moves the clock by more than a few of the longest regions, 8p/δ.
        let reach = (delta.recip() * 64 + &epsilon * 4 + 64).times_ceil(self.jobs as Ticks);
        let root_size = (1..=GENERATIONS)
            .map(|generations| step.saturating_mul(generation.saturating_pow(generations)))
            .rfind(|size| size.saturating_mul(reach) <= game.horizon())
            .ok_or_else(beyond_exact_time)?;
        let (rng, jobs, models) = (request.rng(), Vec::new(), Vec::new());
        Ok(Player { game, rng, now: 0, jobs, models, step, root_size, epsilon, delta, gamma })
    }
}

impl Player {
    /// Lets a few events pass, then releases a few jobs at once, at or near the next one.
    fn turn(&mut self, machines: usize) {
        let event = self.pass_events();
        let size = event.and_then(|_| self.size_at_a_boundary()).unwrap_or(self.root_size);
        let event = event.unwrap_or(self.now + 1);
        let release = match self.rng.random_range(0..6) {
            0 => event,
            1 => event - 1,
            // Its interval ends with the event, or just after: a late child.
            2 => event - (self.delta.clone().min(1.into()) + 1).times_floor(size),
            3 => event - self.rng.random_range(0..=size),
            4 => self.now + self.rng.random_range(0..=size),
            _ => self.rng.random_range(self.now..=event),
        };
        self.now = release.max(self.now + 1);
        for _ in 0..if self.rng.random() { 1 } else { self.rng.random_range(1..=machines + 1) } {
            self.release(size, event);
        }
        if self.rng.random_ratio(1, 8)
            && let Some(other) = self.size_at_a_boundary()
        {
            self.release(other, event);
        }
    }

    fn pass_events(&mut self) -> Option<Ticks> {
        // A third party's algorithm may ask to be woken at any time, however far away.
        let latest = self.now + (self.delta.recip() * 16 + 16).times_ceil(self.root_size);
        let mut event = self.game.next_event().filter(|&event| event <= latest)?;
        while self.rng.random_ratio(1, 3) {
            self.game.advance_to(event);
            self.now = event;
            event = self.game.next_event().filter(|&event| event <= latest)?;
        }
        Some(event)
    }

    fn size_at_a_boundary(&mut self) -> Option<Ticks> {
        let (game, now) = (&self.game, self.now);
        self.models.retain(|(id, job)| {
            job.release == now
                || (now < job.deadline + job.window() && game.work_done(*id).is_positive())
        });
        let &(_, model) = self.models.choose(&mut self.rng)?;
        let latest = self.jobs.last()?.processing / self.step;
        let boundary = if self.rng.random_ratio(1, 4) {
            // A sibling of the last job, in its class or next to it.
            (latest << 1) >> self.rng.random_range(0..CLASSES)
        } else {
            self.gamma.times_ceil(model.processing / self.step) >> self.rng.random_range(0..CLASSES)
        };
        let size = boundary - Ticks::from(self.rng.random::<bool>());
        Some((size.max(1) * self.step).min(self.root_size))
    }

    fn release(&mut self, size: Ticks, event: Ticks) {
        let tight = self.now + (&self.epsilon + 1).times_ceil(size);
        let available_at_event = event + (&self.delta + 1).times_ceil(size);
        let deadline = match self.rng.random_range(0..6) {
            0 => available_at_event,
            1 => available_at_event - 1,
            2 => tight + self.rng.random_range(0..=4 * size),
            _ => tight,
        };
        let job = Job { release: self.now, processing: size, deadline: deadline.max(tight) };
        self.jobs.push(job);
        self.models.push((self.game.release(job), job));
    }
}

impl Family for Aimed {
    fn varies(&self) -> Varies {
        Varies::RANDOM_ADVERSARY
    }

    fn validate(&self, request: &Request) -> Result<(), InputError> {
        self.player(request).map(drop)
    }

    fn generate(&self, request: &Request) -> Result<Generated, InputError> {
        let mut player = self.player(request)?;
        while player.jobs.len() < self.jobs {
            player.turn(request.setting.machines);
        }
        player.jobs.truncate(self.jobs);
        Ok(Instance::new(player.jobs, 1)?.into())
    }
}
