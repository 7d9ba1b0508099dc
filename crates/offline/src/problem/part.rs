//! Jobs as the solver sees them, and the parts of an instance that it solves one by one.

use std::ops::Range;

use crate::problem::time::Time;
use crate::problem::value::{Average, Value};

/// Smaller parts are easy in either direction.
const WORTH_MIRRORING: usize = 40;
/// The direction is judged by runs of so many jobs, and by no more runs than the second.
const SAMPLE: (usize, usize) = (2_048, 16);
/// A part is wide if so many windows are open at a time, and this share of all. Its deadlines are
/// then too many for plain labelling, and its queues too long for a walk through them.
const WIDE: (f64, f64) = (20.0, 0.1);
/// With this share of their sizes as slack, jobs fit on a machine in too many ways for a diagram.
const LOOSE: f64 = 0.7;

/// A job that takes time and fits its window. Jobs are ordered by release, then by deadline.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Job<T> {
    pub(crate) release: T,
    pub(crate) deadline: T,
    pub(crate) size: T,
    /// At least 1.
    pub(crate) weight: T,
    /// Its index in the list that it was taken from.
    pub(crate) origin: u32,
}

impl<T: Time> Job<T> {
    /// For how long it can wait.
    pub(crate) fn slack(&self) -> T {
        self.deadline - self.release - self.size
    }

    /// The work that it cannot do outside `interval`.
    pub(crate) fn work_within(&self, interval: &Range<T>) -> T {
        let overlap = self.deadline.min(interval.end) - self.release.max(interval.start);
        (overlap - self.slack()).max(T::ZERO)
    }

    pub(crate) fn mirrored(self, end: T) -> Self {
        Self { release: end - self.deadline, deadline: end - self.release, ..self }
    }
}

/// Jobs that compete with each other and with no others. A job is known by its index here.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Part<'a, T> {
    /// In order, and never empty.
    pub(crate) jobs: &'a [Job<T>],
    /// No more than there are jobs.
    pub(crate) machines: usize,
    /// Never true of one machine, where it makes no difference.
    pub(crate) migration: bool,
    /// Set if time runs backwards here: the time t in this part is `mirror` − t in the instance.
    pub(crate) mirror: Option<T>,
    pub(crate) average: Average,
    /// Whether its weights differ.
    pub(crate) is_weighted: bool,
    /// So many of the instance's units of weight make one here.
    pub(crate) divisor: Value,
}

impl<'a, T: Time> Part<'a, T> {
    pub(crate) fn new(jobs: &'a [Job<T>], machines: usize, migration: bool) -> Self {
        let machines = machines.min(jobs.len());
        Self {
            jobs,
            machines,
            migration: migration && machines > 1,
            mirror: None,
            average: Average::new(total_weight(jobs).into(), jobs.len()),
            is_weighted: jobs.iter().any(|job| job.weight != jobs[0].weight),
            divisor: 1,
        }
    }

    /// Mirrors `jobs` in time if that suits labelling, and returns their `mirror`. Its states grow
    /// with the deadlines that they must tell apart, and in logs it is the releases that come in bursts.
    pub(super) fn turn_round_if_better(jobs: &mut [Job<T>]) -> Option<T> {
        let is_better = jobs.len() >= WORTH_MIRRORING
            && scatter(jobs, |job| job.release) < scatter(jobs, |job| job.deadline);
        let end = is_better.then(|| horizon(jobs))?;
        jobs.iter_mut().for_each(|job| *job = job.mirrored(end));
        jobs.sort_unstable();
        Some(end)
    }

    pub(crate) fn total_weight(&self) -> Value {
        total_weight(self.jobs).into()
    }

    /// The weight of job number `index`, in average jobs.
    pub(crate) fn worth(&self, index: usize) -> f64 {
        self.average.jobs(self.jobs[index].weight)
    }

    /// Whether most jobs could wait for nearly as long as they run. Migration then gains little.
    pub(crate) fn is_loose(&self) -> bool {
        let is_loose = |job: &&Job<T>| job.slack() >= job.size.share(LOOSE);
        2 * self.jobs.iter().filter(is_loose).count() > self.jobs.len()
    }

    /// Whether a large share of all windows is open at a time.
    pub(crate) fn is_wide(&self) -> bool {
        let windows: f64 = self.jobs.iter().map(|job| (job.deadline - job.release).float()).sum();
        let open = windows / (horizon(self.jobs) - self.jobs[0].release).float();
        open > WIDE.0 && open > WIDE.1 * self.jobs.len() as f64
    }
}

/// About how many of the jobs' times are far apart, as measured by their sizes.
fn scatter<T: Time>(jobs: &[Job<T>], time: impl Fn(&Job<T>) -> T) -> f64 {
    let runs = jobs.chunks(SAMPLE.0).step_by(jobs.len().div_ceil(SAMPLE.0 * SAMPLE.1));
    let mut times: Vec<_> = runs.flatten().map(|job| (time(job), job.size)).collect();
    times.sort_unstable();
    let gap = |pair: &[(T, T)]| (pair[1].0 - pair[0].0).float() / pair[0].1.min(pair[1].1).float();
    times.windows(2).map(|pair| gap(pair).min(1.0)).sum()
}

pub(crate) fn total_weight<'a, T: Time>(jobs: impl IntoIterator<Item = &'a Job<T>>) -> T {
    jobs.into_iter().fold(T::ZERO, |sum, job| sum + job.weight)
}

/// The latest deadline.
pub(crate) fn horizon<T: Time>(jobs: &[Job<T>]) -> T {
    jobs.iter().map(|job| job.deadline).max().unwrap_or(T::ZERO)
}

/// `change` of each job, in order again. Their origins are their indices in `jobs`.
pub(crate) fn transformed<T: Time>(
    jobs: &[Job<T>],
    change: impl Fn(Job<T>) -> Job<T>,
) -> Vec<Job<T>> {
    let mut changed: Vec<_> =
        jobs.iter().zip(0..).map(|(&job, origin)| Job { origin, ..change(job) }).collect();
    changed.sort_unstable();
    changed
}
