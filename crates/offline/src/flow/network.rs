//! A schedule with migration, as a flow of work from jobs to slots of time.
//!
//! A set of jobs is feasible if and only if all its work can flow, when a slot takes m times its
//! length and at most its length from one job (Horn, 1974).

use std::ops::Range;

use super::wrap_around::WrapAround;
use crate::portfolio::budget::{Budget, MEMORY_CAP};
use crate::problem::intervals::{Cover, Intervals};
use crate::problem::part::Part;
use crate::problem::solution::{Assignment, Solution};
use crate::problem::time::Time;

pub(crate) struct Network<'a, T> {
    part: Part<'a, T>,
    pub(crate) intervals: Intervals<T>,
    cover: Cover,
    /// The work of job j in slot k is at `offsets[j] + k`, wrapping.
    offsets: Vec<usize>,
    flows: Vec<T>,
    spare: Vec<T>,
    /// The jobs, slots and amounts that were added since the last `commit`.
    journal: Vec<(u32, u32, T)>,
    search: Search<T>,
    /// A search for room gives up after so many jobs. Only without a limit is a failure a proof.
    pub(crate) patience: usize,
    /// What has been done since the caller last took it, in the units of a budget.
    pub(crate) work: usize,
}

/// The tree of the last search for room.
struct Search<T> {
    jobs: Vec<u32>,
    slots: Vec<u32>,
    /// For each job, the slot that it is to give way in, and all its work in the slots reached.
    job_links: Vec<(u32, T)>,
    /// For each slot, the job that reached it.
    slot_links: Vec<u32>,
}

const UNREACHED: u32 = u32::MAX;

impl<'a, T: Time> Network<'a, T> {
    /// An empty schedule, unless it would be too large for the memory or for the budget.
    pub(crate) fn new(part: &Part<'a, T>, budget: &mut Budget) -> Option<Self> {
        let intervals = Intervals::new(part.jobs);
        let size = intervals.incidences();
        if size > MEMORY_CAP / 64 || 50.0 * size as f64 > budget.work_left() {
            return None;
        }
        budget.spend(10 * size + 100 * part.jobs.len());
        let mut total = 0_usize;
        let offset = |window: &Range<u32>| {
            total += window.len();
            total.wrapping_sub(window.end as usize)
        };
        let machines = T::from(part.machines as u16);
        Some(Self {
            part: *part,
            cover: intervals.cover(0..part.jobs.len() as u32),
            offsets: intervals.windows.iter().map(offset).collect(),
            flows: vec![T::ZERO; size],
            spare: (0..intervals.slots()).map(|slot| intervals.length(slot) * machines).collect(),
            journal: Vec::new(),
            search: Search {
                jobs: Vec::new(),
                slots: Vec::new(),
                job_links: vec![(UNREACHED, T::ZERO); part.jobs.len()],
                slot_links: vec![UNREACHED; intervals.slots()],
            },
            patience: usize::MAX,
            intervals,
            work: 0,
        })
    }

    fn place(&self, job: u32, slot: u32) -> usize {
        self.offsets[job as usize].wrapping_add(slot as usize)
    }

    fn flow(&self, job: u32, slot: u32) -> T {
        self.flows[self.place(job, slot)]
    }

    fn add(&mut self, job: u32, slot: u32, amount: T) {
        let place = self.place(job, slot);
        self.flows[place] += amount;
        self.spare[slot as usize] -= amount;
        self.journal.push((job, slot, amount));
        self.work += 8;
    }

    pub(crate) fn commit(&mut self) {
        self.journal.clear();
    }

    /// Goes back to the last `commit`.
    pub(crate) fn undo(&mut self) {
        while let Some((job, slot, amount)) = self.journal.pop() {
            self.add(job, slot, T::ZERO - amount);
            self.journal.pop();
        }
    }

    pub(crate) fn remove(&mut self, job: u32) {
        for slot in self.intervals.windows[job as usize].clone() {
            self.add(job, slot, T::ZERO - self.flow(job, slot));
        }
    }

    /// Adds the job if it fits whole, for good.
    pub(crate) fn admit(&mut self, job: u32, budget: &mut Budget) -> bool {
        let fits = self.push(job, self.part.jobs[job as usize].size, budget) == T::ZERO;
        if fits {
            self.commit()
        } else {
            self.undo()
        }
        fits
    }

    /// Finds room for as much as it can of `work` more of `job`, and returns what is left over.
    pub(crate) fn push(&mut self, job: u32, mut work: T, budget: &mut Budget) -> T {
        loop {
            let left = self.search_from(job, work);
            let is_left = budget.spend(std::mem::take(&mut self.work));
            if left == T::ZERO || left == work || !is_left {
                return left;
            }
            work = left;
        }
    }

    /// After a `push` that left work over: the jobs in its way, each with the room it would free.
    pub(crate) fn rivals(&self) -> impl Iterator<Item = (u32, T)> {
        self.search.jobs[1..].iter().map(|&job| (job, self.search.job_links[job as usize].1))
    }

    /// After a `push` that left work over: the stretches of time that are overloaded together.
    pub(crate) fn bottleneck(&self) -> Vec<Range<T>> {
        let mut slots = self.search.slots.clone();
        slots.sort_unstable();
        let point = |slot: u32| self.intervals.points[slot as usize];
        let runs = slots.chunk_by(|a, b| a + 1 == *b);
        runs.map(|run| point(run[0])..point(run[run.len() - 1] + 1)).collect()
    }

    /// After a `push` that left work over: the slots that are full for good, unless a job is removed.
    /// No later search enters them.
    pub(super) fn seal(&mut self) -> impl Iterator<Item = u32> {
        self.search.slots.drain(..)
    }

    /// One breadth-first search, which uses all room that it meets.
    fn search_from(&mut self, source: u32, mut work: T) -> T {
        let Search { jobs, slots, job_links, slot_links } = &mut self.search;
        jobs.drain(..).for_each(|job| job_links[job as usize] = (UNREACHED, T::ZERO));
        slots.drain(..).for_each(|slot| slot_links[slot as usize] = UNREACHED);
        jobs.push(source);
        job_links[source as usize].0 = 0;
        let (mut next_job, mut next_slot) = (0, 0);
        while work > T::ZERO && next_job < self.patience {
            if let Some(&job) = self.search.jobs.get(next_job) {
                next_job += 1;
                work = self.reach_slots(job, work);
            } else if let Some(&slot) = self.search.slots.get(next_slot) {
                next_slot += 1;
                self.reach_jobs(slot);
            } else {
                break;
            }
        }
        work
    }

    fn reach_slots(&mut self, job: u32, mut work: T) -> T {
        let window = self.intervals.windows[job as usize].clone();
        self.work += 10 + window.len();
        for slot in window {
            if self.search.slot_links[slot as usize] == UNREACHED
                && self.flow(job, slot) < self.intervals.length(slot as usize)
            {
                self.search.slot_links[slot as usize] = job;
                self.search.slots.push(slot);
                if self.spare[slot as usize] > T::ZERO && work > T::ZERO {
                    work -= self.augment(slot, work);
                }
            }
        }
        work
    }

    fn reach_jobs(&mut self, slot: u32) {
        let range = self.cover.range(slot as usize);
        self.work += 10 + 3 * range.len();
        for &job in &self.cover.jobs[range] {
            let flow = self.flow(job, slot);
            let link = &mut self.search.job_links[job as usize];
            link.1 += flow;
            if link.0 == UNREACHED && flow > T::ZERO {
                link.0 = slot;
                self.search.jobs.push(job);
            }
        }
    }

    /// The job that reached `slot`, and the slot that it leaves for it unless it is the source.
    fn hop(&self, slot: u32) -> (u32, Option<u32>) {
        let job = self.search.slot_links[slot as usize];
        (job, (job != self.search.jobs[0]).then(|| self.search.job_links[job as usize].0))
    }

    /// Shifts at most `work` along the tree into `end`, and returns how much.
    fn augment(&mut self, end: u32, work: T) -> T {
        let mut amount = work.min(self.spare[end as usize]);
        let mut at = Some(end);
        while let Some(slot) = at.filter(|_| amount > T::ZERO) {
            let job;
            (job, at) = self.hop(slot);
            amount = amount.min(self.intervals.length(slot as usize) - self.flow(job, slot));
            amount = at.map_or(amount, |left| amount.min(self.flow(job, left)));
            self.work += 8;
        }
        at = Some(end);
        while let Some(slot) = at.filter(|_| amount > T::ZERO) {
            let job;
            (job, at) = self.hop(slot);
            self.add(job, slot, amount);
            if let Some(left) = at {
                self.add(job, left, T::ZERO - amount);
            }
        }
        amount
    }

    /// The schedule, when all jobs that have any flow have it all.
    pub(crate) fn solution(&self) -> Solution {
        let mut wrap_around = WrapAround::new(&self.part);
        for (slot, ends) in self.intervals.points.windows(2).enumerate() {
            let jobs = self.cover.jobs[self.cover.range(slot)].iter();
            let shares = jobs.map(|&job| (job as usize, self.flow(job, slot as u32).into()));
            wrap_around.add_slot(ends[0].into()..ends[1].into(), shares);
        }
        wrap_around.into_solution()
    }
}

/// The schedule with migration of as many of the `chosen` jobs as fit.
pub(crate) fn solution_of<T: Time>(
    part: &Part<T>,
    chosen: &Assignment,
    budget: &mut Budget,
) -> Option<Solution> {
    let mut network = Network::new(part, budget)?;
    for (_, job) in chosen.iter().zip(0..).filter(|(machine, _)| machine.is_some()) {
        if !network.admit(job, budget) && !budget.is_left() {
            return None;
        }
    }
    Some(network.solution())
}
