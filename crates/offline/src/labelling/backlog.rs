//! All that the future needs to know about m machines with migration.
//!
//! Which job should run now depends on the jobs to come, so no single schedule will do. A backlog
//! holds, for every subset of the pending jobs, the least work that any schedule leaves of it.
//! `docs/certificates.md` proves that each step here keeps every feasible future.

use crate::problem::part::Job;
use crate::problem::time::Time;

/// A backlog doubles with each job.
pub(super) const MOST_PENDING: usize = 12;

/// For each job of one backlog: the bit of the job in whose place it runs in another, or 0, and the
/// work that it may lose there.
type Places<T> = [(usize, T); MOST_PENDING];

#[derive(Clone)]
pub(crate) struct Backlog<T> {
    /// The pending jobs, the latest deadline first.
    pub(crate) jobs: Vec<u32>,
    /// By subset, with bit i for `jobs[i]`.
    least_work: Vec<T>,
}

impl<T: Time> Backlog<T> {
    pub(crate) fn empty() -> Self {
        Self { jobs: Vec::new(), least_work: vec![T::ZERO] }
    }

    pub(crate) fn subsets(&self) -> usize {
        self.least_work.len()
    }

    /// What each job adds to the least work of those with earlier deadlines.
    pub(crate) fn shares(&self) -> impl Iterator<Item = (u32, T)> {
        let from = |bit: usize| self.least_work[(self.subsets() - 1) >> bit << bit];
        self.jobs.iter().enumerate().map(move |(bit, &job)| (job, from(bit) - from(bit + 1)))
    }

    /// The backlog with the job `index`, at its release, if all deadlines can then be met.
    pub(crate) fn with(&self, index: u32, jobs: &[Job<T>], machines: usize) -> Option<Self> {
        let job = jobs[index as usize];
        let place =
            self.jobs.partition_point(|&other| jobs[other as usize].deadline >= job.deadline);
        let mut least_work = Vec::with_capacity(2 * self.subsets());
        for without in self.least_work.chunks_exact(1 << place) {
            least_work.extend_from_slice(without);
            least_work.extend(without.iter().map(|&work| work + job.size));
        }
        let with = Self {
            jobs: [&self.jobs[..place], &[index], &self.jobs[place..]].concat(),
            least_work,
        };
        with.clone().expire(job.release, T::NEVER, jobs, machines).map(|_| with)
    }

    /// Lets the time from `now` to `until` pass.
    pub(crate) fn advance(&mut self, now: T, until: T, jobs: &[Job<T>], machines: usize) {
        if let Some(now) = self.expire(now, until, jobs, machines) {
            self.run(until - now, machines);
        }
        for bit in (0..self.jobs.len()).rev() {
            let mut is_done = true;
            // A set has no less work left than its subsets.
            for pair in self.least_work.chunks_exact_mut(2 << bit) {
                let (without, with) = pair.split_at_mut(1 << bit);
                for (&without, with) in without.iter().zip(with) {
                    is_done &= *with <= without;
                    *with = without.max(*with);
                }
            }
            if is_done {
                self.remove(bit);
            }
        }
    }

    fn remove(&mut self, bit: usize) {
        self.jobs.remove(bit);
        let mut subsets = 0_usize..;
        self.least_work.retain(|_| subsets.next().is_some_and(|subset| subset >> bit & 1 == 0));
    }

    /// As if the job with the least work left were done, which only adds room.
    pub(crate) fn without_least(&self) -> Self {
        let mut rest = self.clone();
        rest.remove((0..self.jobs.len()).min_by_key(|bit| self.least_work[1 << bit]).unwrap_or(0));
        rest
    }

    /// Runs through the deadlines up to `until`. Returns the last of them, unless one is missed.
    fn expire(&mut self, mut now: T, until: T, jobs: &[Job<T>], machines: usize) -> Option<T> {
        while let Some(job) = self.jobs.pop_if(|job| jobs[*job as usize].deadline <= until) {
            self.run(jobs[job as usize].deadline - now, machines);
            now = jobs[job as usize].deadline;
            // What is left of a set with this job is now left of the others.
            let (without, with) = self.least_work.split_at_mut(1 << self.jobs.len());
            without
                .iter_mut()
                .zip(&*with)
                .for_each(|(without, &with)| *without = with.max(*without));
            self.least_work.truncate(1 << self.jobs.len());
            if self.least_work[0] > T::ZERO {
                return None;
            }
        }
        Some(now)
    }

    fn run(&mut self, time: T, machines: usize) {
        for (subset, work) in self.least_work.iter_mut().enumerate() {
            *work -= time * T::from((subset.count_ones() as usize).min(machines) as u16);
        }
    }

    /// The least work left of all its jobs together.
    pub(crate) fn work(&self) -> T {
        self.least_work[self.subsets() - 1]
    }

    /// When the most urgent job must run.
    pub(crate) fn latest_start(&self, jobs: &[Job<T>]) -> T {
        let start =
            |(bit, &job): (usize, &u32)| jobs[job as usize].deadline - self.least_work[1 << bit];
        self.jobs.iter().enumerate().map(start).min().unwrap_or(T::NEVER)
    }

    /// Whether it has room for all that `other` has, if each of its jobs is spared some work.
    pub(crate) fn is_within(
        &self,
        other: &Self,
        jobs: &[Job<T>],
        spared: impl Fn(u32) -> T,
    ) -> bool {
        let mut places = self.places(other, jobs);
        places.iter_mut().zip(&self.jobs).for_each(|((_, delay), &job)| *delay -= spared(job));
        other.limits(places, self.subsets()).all(|(subset, most)| self.least_work[subset] <= most)
    }

    /// Gives it the room of `other` too.
    pub(crate) fn absorb(&mut self, other: &Self, jobs: &[Job<T>]) {
        for (subset, most) in other.limits(self.places(other, jobs), self.subsets()) {
            self.least_work[subset] = self.least_work[subset].min(most);
        }
    }

    /// A job takes its own place in `other`, or else that of the next job that only the other has. If
    /// that one's deadline is later by some time, then so much of its work may come too late to be of use.
    fn places(&self, other: &Self, jobs: &[Job<T>]) -> Places<T> {
        let mut strangers =
            (0..other.jobs.len()).filter(|&bit| !self.jobs.contains(&other.jobs[bit]));
        let mut places = [(0, T::ZERO); MOST_PENDING];
        for (place, job) in places.iter_mut().zip(&self.jobs) {
            let own = other.jobs.iter().position(|other| other == job);
            if let Some(bit) = own.or_else(|| strangers.next()) {
                let delay = jobs[other.jobs[bit] as usize].deadline - jobs[*job as usize].deadline;
                *place = (1 << bit, delay.max(T::ZERO));
            }
        }
        places
    }

    /// For each subset of the jobs that take these `places`, the most work that can run in them.
    fn limits(&self, places: Places<T>, subsets: usize) -> impl Iterator<Item = (usize, T)> {
        // In the order of a Gray code, each subset differs from the last by one job.
        let (mut subset, mut theirs, mut delays) = (0, 0, T::ZERO);
        (1..subsets).map(move |step| {
            let bit = step.trailing_zeros() as usize;
            (subset, theirs) = (subset ^ 1 << bit, theirs ^ places[bit].0);
            delays += if subset >> bit & 1 == 1 { places[bit].1 } else { T::ZERO - places[bit].1 };
            (subset, self.least_work[theirs] - delays)
        })
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;

    /// Adds the `chosen` of the jobs in `range`, unless one does not fit.
    fn after(
        mut backlog: Backlog<i64>,
        jobs: &[Job<i64>],
        range: std::ops::Range<usize>,
        chosen: u32,
    ) -> Option<Backlog<i64>> {
        for index in range {
            if chosen >> index & 1 == 1 {
                backlog = backlog.with(index as u32, jobs, 2)?;
            }
            let until = jobs.get(index + 1).unwrap_or(&jobs[index]).release;
            backlog.advance(jobs[index].release, until, jobs, 2);
        }
        Some(backlog)
    }

    #[test]
    fn a_merged_backlog_takes_every_future_that_either_takes() {
        let (mut rng, mut gained) = (ChaCha8Rng::seed_from_u64(1), 0);
        for _ in 0..4_000 {
            let mut release = 0;
            let job = |origin| {
                release += rng.random_range(0..4);
                let size = rng.random_range(1..16);
                Job {
                    release,
                    deadline: release + size + rng.random_range(0..12),
                    size,
                    weight: 1,
                    origin,
                }
            };
            let jobs: &Vec<_> = &(0..11).map(job).collect();
            let past = |_| after(Backlog::empty(), jobs, 0..6, rng.random());
            let [Some(host), Some(guest)] = [0, 1].map(past) else { continue };
            let mut merged = host.clone();
            merged.absorb(&guest, jobs);
            let is_within = host.is_within(&guest, jobs, |_| 0);
            let lighter = if guest.jobs.is_empty() { guest.clone() } else { guest.without_least() };
            for future in 0..32 {
                let [host, guest, merged, lighter] = [&host, &guest, &merged, &lighter]
                    .map(|backlog| after(backlog.clone(), jobs, 6..11, future << 6).is_some());
                assert!((merged || !(host || guest)) && (lighter || !guest), "{jobs:?}");
                assert!(host || !(guest && is_within), "{jobs:?}");
                gained += usize::from(merged && !host);
            }
        }
        assert!(gained > 1_000, "{gained}");
    }
}
