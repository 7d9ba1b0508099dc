//! `sawtooth`: each job that `room` admits costs it about (G/σ)a others, the main term of its bound.
//!
//! `docs/room.md` has the proof, which is this project's own and has had no peer review.

use slackline_model::limits::{MAX_JOBS, MAX_TICKS};
use slackline_model::{InputError, Rational, Ticks};

use super::stream::{Role, Stream, Streams};
use super::{common_denominator, least_where, require_jobs, require_slack_up_to, target};
use crate::deadlines::beyond_exact_time;
use crate::{Family, Generated, KeyError, Keys, Request, Varies};

/// About ten admissions come before the first round, so more rounds would add only 1% to the ratio.
const MOST_CHOSEN_ROUNDS: usize = 1000;
const MOST_CHOSEN_JOBS: f64 = 2e6;
/// The shortest filler has at least this many steps, so that rounding sizes up loses no job.
const FINENESS: Ticks = 10_000;

pub(crate) struct Sawtooth {
    /// None if it chooses them itself.
    rounds: Option<usize>,
}

/// One tooth: a round, with the constants of the algorithm under attack.
struct Round {
    epsilon: Rational,
    sigma: Rational,
    delta: Rational,
    k: Rational,
    g: Rational,
    kappa: Rational,
    /// The admitted jobs' sizes are multiples of this, so that all events fall on whole numbers.
    step: Ticks,
    /// p
    size: Ticks,
    /// p + p/σ
    length: Ticks,
}

impl Round {
    fn against(request: &Request) -> Result<Self, InputError> {
        let [delta, sigma, k] =
            target(request, "room", |it| it.constant("sigma").zip(it.constant("K")))?;
        let epsilon = request.setting.epsilon.clone();
        let (g, kappa) = (&sigma + 1 + &k, (&delta - &sigma).min(k.clone()));
        let step = common_denominator([&epsilon, &sigma, &delta, &k]).saturating_mul(sigma.numer());
        let size = (&g / &kappa).times_ceil(FINENESS).saturating_mul(step);
        let length = (sigma.recip() + 1).times_floor(size);
        if length > MAX_TICKS {
            return Err(beyond_exact_time());
        }
        Ok(Self { epsilon, sigma, delta, k, g, kappa, step, size, length })
    }

    /// R(x), at the time x into the round.
    fn room(&self, x: Rational) -> Rational {
        let left = if x < self.size.into() { &self.kappa } else { &self.k };
        left * self.size + x * &self.sigma
    }

    /// The release and size of each filler: the shortest job that can run from x on, and that
    /// expires before there is room for it.
    fn fillers(&self) -> Vec<(Ticks, Ticks)> {
        let patience = &self.epsilon - &self.delta;
        let (mut fillers, mut x) = (Vec::new(), 1);
        loop {
            let release = |size| (x - self.epsilon.times_floor(size)).max(1);
            let is_refused = |size| &self.g * size > self.room(&patience * size + release(size));
            let size = least_where(1..self.size + 1, is_refused);
            if x + size > self.length {
                return fillers;
            }
            fillers.push((release(size), size));
            x += size;
        }
    }

    /// A little more than the jobs of one round, without making them.
    fn jobs(&self) -> f64 {
        let [sigma, k, g, kappa] =
            [&self.sigma, &self.k, &self.g, &self.kappa].map(Rational::to_f64);
        g / sigma * libm::log((1.0 + sigma / kappa) * g / (k + sigma)) + 4.0
    }

    /// Adds a job that outlasts all rounds, and shorter ones that drain its room. Gives the time
    /// at which the room is back at Gp.
    fn prepare(&self, rounds: usize, streams: &mut Streams) -> Result<Ticks, InputError> {
        let refill = (&self.g / &self.sigma).times_ceil(self.size);
        let rounds_length = self.length.saturating_mul(rounds as Ticks + 1);
        let long = (refill.saturating_add(rounds_length) / self.step).saturating_mul(self.step);
        if long > MAX_TICKS {
            return Err(beyond_exact_time());
        }
        streams.bait(0, long, Role::Bait);
        let mut now = self.step;
        let mut room = (&self.epsilon - &self.sigma) * long + &self.sigma * now;
        while room > (&self.k + &self.sigma) * self.size {
            let size = (&room / &self.g / self.step).times_floor(1) * self.step;
            streams.bait(now, size, Role::Bait);
            (now, room) = (now + size, room - size);
        }
        Ok(now + ((&self.g * self.size - room) / &self.sigma).times_floor(1))
    }
}

impl Sawtooth {
    pub(crate) fn configure(keys: &mut Keys) -> Result<Self, KeyError> {
        Ok(Self { rounds: keys.count_or("rounds", None, 1..=MAX_JOBS)? })
    }

    fn streams(&self, request: &Request) -> Result<Streams, InputError> {
        require_slack_up_to(1.into(), request.setting)?;
        let round = Round::against(request)?;
        let per_round = round.jobs() * request.setting.machines as f64;
        let chosen = ((MOST_CHOSEN_JOBS / per_round) as usize).clamp(1, MOST_CHOSEN_ROUNDS);
        let rounds = self.rounds.unwrap_or(chosen);
        require_jobs(
            per_round * rounds as f64,
            "use a larger epsilon, or fewer rounds or machines",
        )?;

        let mut streams = Streams::new(&round.epsilon, &round.delta);
        let start = round.prepare(rounds, &mut streams)?;
        let in_each_round = |release, size, role| Stream {
            release: start + release,
            size,
            gap: round.length,
            count: rounds as Ticks,
            role,
        };
        // The room reaches Gp at the last moment at which this job is available.
        let early = (&round.epsilon - &round.delta).times_floor(round.size);
        streams.list.push(in_each_round(-early, round.size, Role::Bait));
        let filler = |(release, size)| in_each_round(release, size, Role::Refused);
        streams.list.extend(round.fillers().into_iter().map(filler));
        streams.require_limits(request)?;
        Ok(streams)
    }
}

impl Family for Sawtooth {
    fn varies(&self) -> Varies {
        Varies::ADVERSARY
    }

    fn validate(&self, request: &Request) -> Result<(), InputError> {
        self.streams(request).map(drop)
    }

    fn generate(&self, request: &Request) -> Result<Generated, InputError> {
        self.streams(request)?.on_each_machine(request)
    }
}
