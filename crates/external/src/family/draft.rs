//! An instance that grows job by job, in ticks that get finer as its times demand.

use slackline_model::limits::{MAX_JOBS, MAX_TICKS};
use slackline_model::{Instance, Job, Rational, Rules, Ticks, Weights, check};
use slackline_workload::Generated;

pub(super) const BEYOND_EXACT_TIME: &str = "its times are beyond exact time, which holds 33 digits \
    over their common denominator; round them, as with round(time, 3)";

pub(super) struct Draft {
    pub(super) jobs: Vec<Job>,
    pub(super) ticks_per_unit: Ticks,
    /// Up to the last job that was given one.
    weights: Vec<Rational>,
    /// The jobs of the offline schedule, each with its machine.
    offline: Vec<(usize, usize)>,
}

impl Draft {
    pub(super) fn new() -> Self {
        Self { jobs: Vec::new(), ticks_per_unit: 1, weights: Vec::new(), offline: Vec::new() }
    }

    /// Adds the job with these three times, and perhaps a weight.
    pub(super) fn add(&mut self, numbers: &[&str]) -> Result<(), String> {
        if self.jobs.len() == MAX_JOBS {
            return Err(format!("it makes more than {MAX_JOBS} jobs; look for an endless loop"));
        }
        let times = [time(numbers[0])?, time(numbers[1])?, time(numbers[2])?];
        times.iter().try_for_each(|time| self.refine_for(time))?;
        let [release, processing, deadline] = times.map(|time| self.ticks(&time));
        if let Some(weight) = numbers.get(3) {
            self.weights.resize(self.jobs.len(), 1.into());
            self.weights.push(weight.parse().map_err(|error| format!("a weight: {error}"))?);
        }
        let job = Job { release, processing, deadline };
        self.jobs.push(job.scaled(1).ok_or(BEYOND_EXACT_TIME)?);
        Ok(())
    }

    /// Makes the ticks just fine enough for `time` too.
    pub(super) fn refine_for(&mut self, time: &Rational) -> Result<(), String> {
        if self.ticks_per_unit % time.denom() == 0 {
            return Ok(());
        }
        let factor = (time * self.ticks_per_unit).denom();
        let finer = self.ticks_per_unit.checked_mul(factor).filter(|&it| it <= MAX_TICKS);
        self.ticks_per_unit = finer.ok_or(BEYOND_EXACT_TIME)?;
        for job in &mut self.jobs {
            *job = job.scaled(factor).ok_or(BEYOND_EXACT_TIME)?;
        }
        Ok(())
    }

    /// A time that the ticks are fine enough for. It saturates.
    pub(super) fn ticks(&self, time: &Rational) -> Ticks {
        time.numer().saturating_mul(self.ticks_per_unit / time.denom())
    }

    pub(super) fn weight(&self, job: usize) -> Rational {
        self.weights.get(job).cloned().unwrap_or(1.into())
    }

    pub(super) fn schedule(&mut self, job: &str, machine: &str) -> Result<(), String> {
        self.offline.push((index(job)?, index(machine)?));
        Ok(())
    }

    pub(super) fn finish(mut self, machines: usize) -> Result<Generated, String> {
        let count = self.jobs.len();
        let mut instance = Instance::new(self.jobs, self.ticks_per_unit);
        if !self.weights.is_empty() {
            self.weights.resize(count, 1.into());
            instance =
                instance.and_then(|it| it.with_weights(Weights::from_rationals(&self.weights)?));
        }
        let generated = Generated::from(instance.map_err(|error| error.to_string())?);
        if self.offline.is_empty() {
            return Ok(generated);
        }
        let generated = generated.with_witness(self.offline);
        let rules = Rules::offline(machines, false);
        match generated.witness.as_ref().map(|it| check(&generated.instance, it, &rules)) {
            Some(Err(violation)) => Err(format!(
                "the offline schedule that it returned cannot finish all its jobs ({violation}); \
                 leave some out"
            )),
            _ => Ok(generated),
        }
    }
}

/// The host writes only well-formed numbers, but of any length.
pub(super) fn time(word: &str) -> Result<Rational, String> {
    word.parse().map_err(|_| BEYOND_EXACT_TIME.into())
}

pub(super) fn index(word: &str) -> Result<usize, String> {
    word.parse().map_err(|_| format!("{word} is no job or machine"))
}
