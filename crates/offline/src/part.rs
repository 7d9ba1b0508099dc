//! Splits an instance at the times that no window crosses.

use slackline_model::Instance;

use crate::time::Time;

/// A job that takes time and fits its window. Jobs are ordered by release, then by deadline.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Job<T> {
    pub(crate) release: T,
    pub(crate) deadline: T,
    pub(crate) size: T,
    /// Its index in the list that it was taken from.
    pub(crate) origin: u32,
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
}

/// The jobs about which there is something to decide, in order.
pub(crate) fn contenders<T: Time>(instance: &Instance) -> Vec<Job<T>> {
    let mut jobs = Vec::with_capacity(instance.jobs().len());
    for (job, origin) in instance.jobs().iter().zip(0..) {
        if 0 < job.processing && job.processing <= job.window() {
            let [release, deadline, size] =
                [job.release, job.deadline, job.processing].map(T::from_ticks);
            jobs.push(Job { release, deadline, size, origin });
        }
    }
    jobs.sort_unstable();
    jobs
}

/// The parts of `jobs`, which are in order.
pub(crate) fn split<T: Time>(
    mut jobs: &[Job<T>],
    machines: usize,
    migration: bool,
) -> impl Iterator<Item = Part<'_, T>> {
    std::iter::from_fn(move || {
        let mut horizon = jobs.first()?.deadline;
        let overlaps = |job: &&Job<T>| {
            let overlaps = job.release < horizon;
            horizon = horizon.max(job.deadline);
            overlaps
        };
        let length = jobs.iter().take_while(overlaps).count();
        let machines = machines.min(length);
        let jobs = jobs.split_off(..length)?;
        Some(Part { jobs, machines, migration: migration && machines > 1 })
    })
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

/// The same problem with time running backwards.
pub(crate) fn mirrored<T: Time>(jobs: &[Job<T>]) -> Vec<Job<T>> {
    let end = horizon(jobs);
    transformed(jobs, |job| Job { release: end - job.deadline, deadline: end - job.release, ..job })
}
