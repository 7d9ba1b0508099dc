//! The jobs of one machine during a local search.

use crate::problem::edf::{Edf, Miss};
use crate::problem::part::Job;
use crate::problem::time::Time;

#[derive(Clone, Copy)]
struct Entry<T> {
    /// Its origin is its index in the part.
    job: Job<T>,
    /// When the machine is done with this job and all before it.
    done: T,
    /// The latest deadline among them.
    reach: T,
}

/// A feasible set of jobs, in order.
///
/// A search moves through time, and changes the jobs near the end of `entries`. Later ones wait in
/// `future` until a test gets to them, so that a change costs the same however many there are.
#[derive(Clone)]
pub(crate) struct Machine<'a, T> {
    jobs: &'a [Job<T>],
    entries: Vec<Entry<T>>,
    /// The last comes first.
    future: Vec<u32>,
}

/// Memory for tests, and what they have cost since the caller last took it.
#[derive(Default)]
pub(crate) struct Scratch<T> {
    edf: Edf<T>,
    pub(crate) work: usize,
}

impl<'a, T: Time> Machine<'a, T> {
    /// `own` lists a feasible set of `jobs`, in order.
    pub(crate) fn new(jobs: &'a [Job<T>], mut own: Vec<u32>) -> Self {
        own.reverse();
        Self { jobs, entries: Vec::new(), future: own }
    }

    /// Looks ahead to all jobs before number `end`, as it must before any of them is changed.
    pub(crate) fn look_ahead(&mut self, end: u32) {
        while self.future.last().is_some_and(|&next| next < end) {
            self.load_next();
        }
    }

    /// Goes back to the beginning of time.
    pub(crate) fn rewind(&mut self) {
        self.future.extend(self.entries.drain(..).rev().map(|entry| entry.job.origin));
    }

    fn load_next(&mut self) -> bool {
        let Some(next) = self.future.pop() else { return false };
        self.entries.push(self.entry(next));
        self.refresh(self.entries.len() - 1);
        true
    }

    fn entry(&self, index: u32) -> Entry<T> {
        Entry {
            job: Job { origin: index, ..self.jobs[index as usize] },
            done: T::ZERO,
            reach: T::ZERO,
        }
    }

    fn place(&self, job: u32) -> usize {
        let mut near = 16;
        while near < self.entries.len() && self.entries[self.entries.len() - near].job.origin >= job
        {
            near *= 4;
        }
        let far = self.entries.len().saturating_sub(near);
        far + self.entries[far..].partition_point(|entry| entry.job.origin < job)
    }

    pub(crate) fn insert(&mut self, job: u32, scratch: &mut Scratch<T>) {
        let place = self.place(job);
        self.entries.insert(place, self.entry(job));
        scratch.work += 25 + self.entries.len() - place + self.refresh(place);
    }

    pub(crate) fn remove(&mut self, job: u32, scratch: &mut Scratch<T>) {
        let place = self.place(job);
        self.entries.remove(place);
        scratch.work += 25 + self.entries.len() - place + self.refresh(place);
    }

    /// Returns its work.
    fn refresh(&mut self, first: usize) -> usize {
        let before = first.checked_sub(1).map(|last| self.entries[last]);
        let (mut done, mut reach) =
            before.map_or((T::ZERO, T::ZERO), |entry| (entry.done, entry.reach));
        let mut work = 0;
        for entry in &mut self.entries[first..] {
            (done, reach) =
                (done.max(entry.job.release) + entry.job.size, reach.max(entry.job.deadline));
            if (done, reach) == (entry.done, entry.reach) {
                break;
            }
            (entry.done, entry.reach) = (done, reach);
            work += 2;
        }
        work
    }

    /// Whether there is room for job number `index`.
    pub(crate) fn admits(&mut self, index: u32, scratch: &mut Scratch<T>) -> bool {
        let (job, place) = (self.jobs[index as usize], self.place(index));
        scratch.work += 20;
        // Most refusals show in the work before the job and in the job after it.
        let (done, reach) = self.before(place);
        let (end, reach) = (done.max(job.release) + job.size, reach.max(job.deadline));
        let next = self.entries.get(place).map(|entry| entry.job);
        if end > reach
            || next.is_some_and(|next| end.max(next.release) + next.size > reach.max(next.deadline))
        {
            return false;
        }
        self.obstacle_at(place, job, scratch).is_none()
    }

    /// The first deadline that would be missed with job number `index`.
    pub(crate) fn obstacle(&mut self, index: u32, scratch: &mut Scratch<T>) -> Option<Miss<T>> {
        scratch.work += 15;
        self.obstacle_at(self.place(index), self.jobs[index as usize], scratch)
    }

    fn obstacle_at(
        &mut self,
        place: usize,
        job: Job<T>,
        scratch: &mut Scratch<T>,
    ) -> Option<Miss<T>> {
        self.replay(place, job.release, scratch);
        scratch.edf.add(job.deadline, job.size, ());
        self.go_on(place, scratch)
    }

    fn before(&self, place: usize) -> (T, T) {
        let last = place.checked_sub(1).map(|last| &self.entries[last]);
        last.map_or((T::ZERO, T::ZERO), |entry| (entry.done, entry.reach))
    }

    /// Runs the jobs before `place` up to `now`, which is no earlier than their releases.
    fn replay(&self, place: usize, now: T, scratch: &mut Scratch<T>) {
        // What is due by now matters only as a lump of work that comes first.
        let (mut first, mut start) = (place, now);
        while first > 0
            && self.entries[first - 1].reach > now
            && self.entries[first - 1].done > start
        {
            first -= 1;
            start = self.entries[first].job.release;
        }
        scratch.edf.reset(start);
        if self.before(first).0 > start {
            scratch.edf.add(now, self.before(first).0 - start, ());
        }
        for Entry { job, .. } in &self.entries[first..place] {
            scratch.edf.run_until(job.release);
            scratch.edf.add(job.deadline, job.size, ());
        }
        scratch.edf.run_until(now);
        scratch.work += 20 + 12 * (place - first);
    }

    /// Runs what is pending in `scratch` and the jobs from `place` on, until one is late or all is done.
    fn go_on(&mut self, mut place: usize, scratch: &mut Scratch<T>) -> Option<Miss<T>> {
        while place < self.entries.len() || self.load_next() {
            let next = &self.entries[place].job;
            scratch.work += 12;
            let miss = scratch.edf.run_until(next.release);
            if miss.is_some() || scratch.edf.is_idle() {
                return miss;
            }
            scratch.edf.add(next.deadline, next.size, ());
            place += 1;
        }
        scratch.edf.run_until(T::NEVER)
    }

    /// After `obstacle`: lists the jobs of the shortest interval that ends at `deadline` and that job
    /// number `index` would overload, and returns by how much.
    pub(crate) fn rivals(
        &self,
        index: u32,
        deadline: T,
        rivals: &mut Vec<u32>,
        scratch: &mut Scratch<T>,
    ) -> T {
        let job = &self.jobs[index as usize];
        let (mut load, mut start) = (job.size, job.release);
        rivals.clear();
        for Entry { job: other, .. } in self.entries.iter().rev() {
            if other.release < start && start + load > deadline {
                break;
            }
            scratch.work += 3;
            if other.deadline <= deadline {
                (load, start) = (load + other.size, start.min(other.release));
                rivals.push(other.origin);
            }
        }
        start + load - deadline
    }
}
