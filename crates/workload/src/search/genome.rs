//! An instance as a few trains of equal jobs, so that one move can change many jobs alike.

use std::collections::HashMap;

use rand::{Rng, RngExt};
use slackline_model::{InputError, Instance, Job, Objective, Rational, Ticks, Weight, Weights};
use slackline_online::Setting;

/// The longest job of a random instance. It leaves room to grow and to nest.
pub(super) const LARGE: Ticks = 1 << 40;
/// The usual weight, which leaves room for lighter jobs too.
const WEIGHT: Weight = 1 << 20;

/// `count` releases, `gap` apart, each of `copies` equal jobs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Train {
    pub(super) start: Ticks,
    pub(super) size: Ticks,
    /// How much longer a window is than the slack ε needs.
    pub(super) leeway: Ticks,
    pub(super) gap: Ticks,
    pub(super) count: usize,
    pub(super) copies: usize,
    /// Of each job. It counts only under [`Objective::Weight`].
    pub(super) weight: Weight,
}

impl Train {
    pub(super) fn back_to_back(start: Ticks, size: Ticks, count: usize, copies: usize) -> Self {
        Self { start, size, leeway: 0, gap: size, count, copies, weight: WEIGHT }
    }

    /// When one more job would be released.
    pub(super) fn end(&self) -> Ticks {
        self.start.saturating_add(self.gap.saturating_mul(self.count as Ticks))
    }

    /// Sets the count, so that the train ends near `time`.
    pub(super) fn run_until(&mut self, time: Ticks) {
        let count = time.saturating_sub(self.start) / self.gap.max(1);
        self.count = count.clamp(1, u32::MAX.into()) as usize;
    }

    /// The first `count` releases, and the rest.
    pub(super) fn split(self, count: usize) -> [Self; 2] {
        let head = Self { count, ..self };
        [head, Self { start: head.end(), count: self.count - count, ..self }]
    }

    /// With `scale` applied to each length.
    pub(super) fn scaled(self, start: Ticks, scale: impl Fn(Ticks) -> Ticks) -> Self {
        let (size, gap) = (scale(self.size).max(1), scale(self.gap).max(1));
        Self { start, size, leeway: scale(self.leeway), gap, ..self }
    }
}

#[derive(Clone, PartialEq, Eq)]
pub(super) struct Genome(pub(super) Vec<Train>);

impl Genome {
    /// A handful of jobs and short trains, with sizes over three orders of magnitude.
    pub(super) fn random(rng: &mut impl Rng, machines: usize) -> Self {
        let trains = (0..rng.random_range(2..=6)).map(|_| {
            let size = rng.random_range(LARGE / 2..LARGE) >> rng.random_range(0..10);
            let copies = if rng.random() { machines } else { 1 };
            Train::back_to_back(rng.random_range(0..LARGE), size, rng.random_range(1..=3), copies)
        });
        Self(trains.collect())
    }

    /// The user's instance, in finer units: they leave room for shorter jobs and for small steps.
    pub(super) fn starting_from(
        start: &Instance,
        setting: &Setting,
        horizon: Ticks,
    ) -> Result<Self, InputError> {
        start.require_slack(&setting.epsilon)?;
        let last = start.jobs().iter().map(|job| job.deadline).fold(1, Ticks::max);
        let finer = (horizon / last / 1024).clamp(1, 1 << 20);
        let weights = match setting.objective {
            Objective::Weight => start.weights(Objective::Weight)?,
            _ => Weights::UNIT,
        };
        let heaviest = (0..start.jobs().len()).map(|row| weights.of(row)).fold(1, Weight::max);
        let heavier = (WEIGHT / heaviest).max(1);
        let jobs = (start.jobs().iter().enumerate())
            .filter_map(|(row, job)| Some((job.scaled(finer)?, weights.of(row) * heavier)));
        Ok(Self::of(jobs.collect(), &(&setting.epsilon + 1)))
    }

    /// Finds the trains among weighted jobs that have the slack `stretch` − 1.
    pub(super) fn of(mut jobs: Vec<(Job, Weight)>, stretch: &Rational) -> Self {
        jobs.retain(|(job, _)| job.processing > 0);
        jobs.sort_by_key(|(job, _)| job.release);
        let (mut trains, mut latest_alike) = (Vec::<Train>::new(), HashMap::new());
        for equal in jobs.chunk_by(|a, b| a == b) {
            let ((job, weight), copies) = (equal[0], equal.len());
            let leeway = job.window() - stretch.times_ceil(job.processing);
            let kind = (job.processing, leeway, copies, weight);
            let latest = latest_alike.entry(kind).or_insert(usize::MAX);
            match trains.get_mut(*latest) {
                Some(train) if train.end() == job.release => train.count += 1,
                _ => {
                    *latest = trains.len();
                    trains.push(Train {
                        leeway,
                        weight,
                        ..Train::back_to_back(job.release, job.processing, 1, copies)
                    });
                }
            }
        }
        Self(trains)
    }

    pub(super) fn job_count(&self) -> usize {
        self.0
            .iter()
            .fold(0, |jobs, train| jobs.saturating_add(train.count.saturating_mul(train.copies)))
    }

    /// The jobs in order of release, unless one ends after `horizon` or they weigh too much.
    pub(super) fn instance(
        &self,
        stretch: &Rational,
        horizon: Ticks,
        is_weighted: bool,
    ) -> Option<Instance> {
        let mut jobs = Vec::with_capacity(self.job_count());
        for train in &self.0 {
            let window = stretch.times_ceil(train.size).saturating_add(train.leeway);
            let last = Train { count: train.count.saturating_sub(1), ..*train }.end();
            if last.saturating_add(window) > horizon {
                return None;
            }
            for release in (0..train.count).map(|index| train.start + index as Ticks * train.gap) {
                let job = Job { release, processing: train.size, deadline: release + window };
                jobs.extend(std::iter::repeat_n((job, train.weight), train.copies));
            }
        }
        jobs.sort_by_key(|(job, _)| job.release);
        let instance = Instance::new(jobs.iter().map(|&(job, _)| job).collect(), 1).ok()?;
        if !is_weighted {
            return Some(instance);
        }
        let weights = Weights::new(jobs.iter().map(|&(_, weight)| weight).collect(), 1);
        instance.with_weights(weights.ok()?).ok()
    }

    /// Drops empty trains, orders the rest, and lets the first start at 0.
    pub(super) fn normalize(&mut self) {
        self.0.retain(|train| train.count > 0 && train.copies > 0);
        self.0.sort_by_key(|train| train.start);
        let first = self.0.first().map_or(0, |train| train.start);
        self.0.iter_mut().for_each(|train| train.start = train.start.saturating_sub(first));
    }
}
