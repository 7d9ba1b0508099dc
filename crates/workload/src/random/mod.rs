//! `poisson` and `bursty`. Functions come from libm, which rounds alike on every platform.

mod sizes;
mod weights;

use rand::{Rng, RngExt};
use slackline_model::limits::MAX_JOBS;
use slackline_model::{InputError, Rational, Ticks};

use crate::deadlines::{Deadlines, GRID, slack_spread};
use crate::{Family, Generated, KeyError, Keys, Request};
use sizes::Sizes;
use weights::Weighting;

/// Jobs come in bursts of a geometric number. Poisson arrivals are bursts of one.
pub(crate) struct Arrivals {
    jobs: usize,
    load: f64,
    sizes: Sizes,
    slack_spread: Rational,
    weighting: Option<Weighting>,
    /// The mean number of jobs in a burst.
    burst: f64,
    /// How many times faster than on average jobs arrive within a burst.
    intensity: f64,
}

/// The values of the key `load`.
pub(crate) fn loads() -> std::ops::RangeInclusive<Rational> {
    Rational::new(1, 1_000_000)..=1_000_000.into()
}

impl Arrivals {
    pub(crate) fn poisson(keys: &mut Keys) -> Result<Self, KeyError> {
        Ok(Self {
            jobs: keys.count("jobs", 200, 1..=MAX_JOBS)?,
            load: keys.number("load", 2.into(), loads())?.to_f64(),
            sizes: Sizes::configure(keys)?,
            slack_spread: slack_spread(keys)?,
            weighting: Weighting::configure(keys)?,
            burst: 1.0,
            intensity: 1.0,
        })
    }

    pub(crate) fn bursty(keys: &mut Keys) -> Result<Self, KeyError> {
        let mut at_least_one = |key| keys.number(key, 10.into(), 1.into()..=1_000_000.into());
        let (burst, intensity) =
            (at_least_one("burst")?.to_f64(), at_least_one("intensity")?.to_f64());
        if burst == 1.0 {
            keys.has_no_effect("intensity", "with burst = 1 there are no bursts");
        } else if intensity == 1.0 {
            keys.has_no_effect("burst", "with intensity = 1 a burst is no faster than the rest");
        }
        Ok(Self { burst, intensity, ..Self::poisson(keys)? })
    }

    /// The time to the next job, in units of its mean.
    fn gap(&self, rng: &mut impl Rng) -> f64 {
        let within = 1.0 / self.intensity;
        let between = self.burst - (self.burst - 1.0) * within;
        let mean = if rng.random::<f64>() * self.burst < 1.0 { between } else { within };
        -mean * libm::log(1.0 - rng.random::<f64>())
    }
}

impl Family for Arrivals {
    fn generate(&self, request: &Request) -> Result<Generated, InputError> {
        let mut rng = request.rng();
        let mut jobs = Deadlines::spread(&request.setting.epsilon, &self.slack_spread);
        let mean_gap = self.sizes.mean() / (self.load * request.setting.machines as f64);
        let on_grid = |time: f64| (time * GRID as f64).round() as Ticks;
        let mut release = 0.0;
        for _ in 0..self.jobs {
            let size = self.sizes.quantile(rng.random());
            jobs.push_with_random_slack(on_grid(release), on_grid(size), &mut rng);
            release += mean_gap * self.gap(&mut rng);
        }
        let instance = jobs.finish(GRID)?;
        // Weights are drawn last, so that they leave all times as they are.
        match self.weighting {
            Some(weighting) => weighting.weigh(instance, &mut rng).map(Generated::from),
            None => Ok(instance.into()),
        }
    }
}
