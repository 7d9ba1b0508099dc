//! One machine that runs the earliest deadline first.

use crate::problem::part::Job;
use crate::problem::time::Time;

/// `J` is what the caller wants to know of a pending job.
#[derive(Clone, Default)]
pub(crate) struct Edf<T, J = ()> {
    now: T,
    /// The earliest deadline comes last. Few jobs are pending, unless windows are wide.
    pending: Vec<Pending<T, J>>,
}

#[derive(Clone, Copy)]
pub(crate) struct Pending<T, J> {
    pub(crate) deadline: T,
    pub(crate) left: T,
    pub(crate) job: J,
}

/// A job that ends after its deadline.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Miss<T> {
    pub(crate) lateness: T,
    pub(crate) deadline: T,
}

impl<T: Time, J: Copy> Edf<T, J> {
    pub(crate) fn reset(&mut self, now: T) {
        self.now = now;
        self.pending.clear();
    }

    pub(crate) fn add(&mut self, deadline: T, left: T, job: J) {
        let pending = Pending { deadline, left, job };
        if self.pending.last().is_none_or(|earliest| deadline < earliest.deadline) {
            return self.pending.push(pending);
        }
        let place = self.pending.partition_point(|other| other.deadline > deadline);
        self.pending.insert(place, pending);
    }

    /// The pending jobs in the order in which they will run.
    pub(crate) fn queue(&self) -> impl ExactSizeIterator<Item = &Pending<T, J>> {
        self.pending.iter().rev()
    }

    /// Takes the job at `place` out of the [`queue`](Self::queue).
    pub(crate) fn remove(&mut self, place: usize) -> Pending<T, J> {
        self.pending.remove(self.pending.len() - 1 - place)
    }

    pub(crate) fn is_idle(&self) -> bool {
        self.pending.is_empty()
    }

    /// Runs up to `time`, but stops at the end of a job that is late.
    pub(crate) fn run_until(&mut self, time: T) -> Option<Miss<T>> {
        while let Some(first) = self.pending.last_mut() {
            let Pending { deadline, left, .. } = *first;
            if self.now + left > time {
                first.left -= time - self.now;
                break;
            }
            self.pending.pop();
            self.now += left;
            if self.now > deadline {
                return Some(Miss { lateness: self.now - deadline, deadline });
            }
        }
        self.now = time;
        None
    }
}

impl<T: Time> Edf<T> {
    /// The deadline that is missed by most in each busy period. The jobs are in order, and their
    /// sizes have a sum that is a time.
    pub(crate) fn worst_misses(&mut self, jobs: impl Iterator<Item = Job<T>>) -> Vec<T> {
        let (mut deadlines, mut worst) = (Vec::new(), None);
        for job in jobs.map(Some).chain([None]) {
            while let Some(miss) = self.run_until(job.map_or(T::NEVER, |job| job.release)) {
                worst = worst.max(Some(miss));
            }
            if self.is_idle() {
                deadlines.extend(worst.take().map(|miss| miss.deadline));
            }
            if let Some(job) = job {
                self.add(job.deadline, job.size, ());
            }
        }
        deadlines
    }
}
