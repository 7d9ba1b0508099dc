//! An instance as a few trains of equal jobs, so that one move can change many jobs alike.

use std::collections::HashMap;

use rand::{Rng, RngExt};
use slackline_model::{Job, Rational, Ticks};

/// The longest job of a random instance. It leaves room to grow and to nest.
pub(super) const LARGE: Ticks = 1 << 40;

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
}

impl Train {
    pub(super) fn back_to_back(start: Ticks, size: Ticks, count: usize, copies: usize) -> Self {
        Self { start, size, leeway: 0, gap: size, count, copies }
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

    /// Finds the trains among jobs that have the slack `stretch` − 1.
    pub(super) fn of(jobs: &[Job], stretch: &Rational) -> Self {
        let mut jobs: Vec<Job> = jobs.iter().copied().filter(|job| job.processing > 0).collect();
        jobs.sort_by_key(|job| job.release);
        let (mut trains, mut latest_alike) = (Vec::<Train>::new(), HashMap::new());
        for equal in jobs.chunk_by(|a, b| a == b) {
            let (job, copies) = (equal[0], equal.len());
            let leeway = job.window() - stretch.times_ceil(job.processing);
            let latest = latest_alike.entry((job.processing, leeway, copies)).or_insert(usize::MAX);
            match trains.get_mut(*latest) {
                Some(train) if train.end() == job.release => train.count += 1,
                _ => {
                    *latest = trains.len();
                    trains.push(Train {
                        leeway,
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

    /// The jobs in order of release, unless one ends after `horizon`.
    pub(super) fn jobs(&self, stretch: &Rational, horizon: Ticks) -> Option<Vec<Job>> {
        let mut jobs = Vec::with_capacity(self.job_count());
        for train in &self.0 {
            let window = stretch.times_ceil(train.size).saturating_add(train.leeway);
            let last = Train { count: train.count.saturating_sub(1), ..*train }.end();
            if last.saturating_add(window) > horizon {
                return None;
            }
            for release in (0..train.count).map(|index| train.start + index as Ticks * train.gap) {
                let job = Job { release, processing: train.size, deadline: release + window };
                jobs.extend(std::iter::repeat_n(job, train.copies));
            }
        }
        jobs.sort_by_key(|job| job.release);
        Some(jobs)
    }

    /// Drops empty trains, orders the rest, and lets the first start at 0.
    pub(super) fn normalize(&mut self) {
        self.0.retain(|train| train.count > 0 && train.copies > 0);
        self.0.sort_by_key(|train| train.start);
        let first = self.0.first().map_or(0, |train| train.start);
        self.0.iter_mut().for_each(|train| train.start = train.start.saturating_sub(first));
    }
}
