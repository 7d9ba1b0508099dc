//! The profiles of a search, which keep only what matters to the jobs to come.
//!
//! That is how much work is due by each of their deadlines. Other times do not matter, so machines
//! with different jobs often have the same profile.

use std::cmp::Ordering;
use std::ops::Index;

use crate::problem::demand::{self, Breakpoint, finish_by};
use crate::problem::part::Job;
use crate::problem::time::Time;

/// The two ends of a profile, for quick comparisons. A profile sorts no later than one it is within.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Outline<T> {
    /// When all its work ends, or 0 if it has none.
    pub(crate) finish: T,
    /// For how long the machine could stay idle.
    pub(crate) laxity: T,
}

impl<T: Time> Outline<T> {
    pub(crate) fn of(profile: &[Breakpoint<T>]) -> Self {
        Self {
            finish: profile.last().map_or(T::ZERO, |point| point.finish),
            laxity: profile.first().map_or(T::NEVER, |point| point.laxity),
        }
    }

    /// All the work that is pending at `now`.
    pub(crate) fn work(&self, now: T) -> T {
        self.finish.max(now) - now
    }

    /// False only if [`demand::is_within`] is.
    pub(crate) fn may_be_within(&self, other: &Self) -> bool {
        (self.finish <= other.finish) & (self.laxity >= other.laxity)
    }
}

impl<T: Time> Ord for Outline<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.finish, other.laxity).cmp(&(other.finish, self.laxity))
    }
}

impl<T: Time> PartialOrd for Outline<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Deciding one job, and moving on to the next release.
pub(crate) struct Step<T> {
    pub(crate) job: Job<T>,
    pub(crate) next_release: T,
    /// The nearest deadlines of later jobs, on either side of this job's or equal to it.
    below: Option<T>,
    above: Option<T>,
}

/// The steps through `jobs`, which are in the order of their releases.
pub(crate) fn steps<T: Time>(jobs: &[Job<T>]) -> impl Iterator<Item = Step<T>> {
    const NONE: u32 = u32::MAX;
    let mut by_deadline: Vec<u32> = (0..jobs.len() as u32).collect();
    by_deadline.sort_by_key(|&job| jobs[job as usize].deadline);
    // A list in the order of deadlines, linked both ways, which each job leaves at its step.
    let mut neighbours = vec![[NONE; 2]; jobs.len()];
    for pair in by_deadline.windows(2) {
        neighbours[pair[0] as usize][1] = pair[1];
        neighbours[pair[1] as usize][0] = pair[0];
    }
    jobs.iter().enumerate().map(move |(index, &job)| {
        let [before, after] = neighbours[index];
        for (neighbour, side, other) in [(before, 1, after), (after, 0, before)] {
            if let Some(links) = neighbours.get_mut(neighbour as usize) {
                links[side] = other;
            }
        }
        let [below, above] = [before, after].map(|job| Some(jobs.get(job as usize)?.deadline));
        // Of equal deadlines the later job's is listed after this one's.
        let below = if above == Some(job.deadline) { above } else { below };
        Step { job, next_release: jobs.get(index + 1).unwrap_or(&job).release, below, above }
    })
}

/// Many profiles in one allocation, numbered from 0.
#[derive(Default)]
pub(crate) struct Profiles<T> {
    breakpoints: Vec<Breakpoint<T>>,
    ends: Vec<u32>,
}

impl<T: Time> Profiles<T> {
    pub(crate) fn clear(&mut self) {
        self.breakpoints.clear();
        self.ends.clear();
    }

    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.breakpoints[..]) + size_of_val(&self.ends[..])
    }

    pub(crate) fn push(&mut self, profile: &[Breakpoint<T>]) -> u32 {
        self.breakpoints.extend_from_slice(profile);
        self.close()
    }

    fn close(&mut self) -> u32 {
        self.ends.push(self.breakpoints.len() as u32);
        self.ends.len() as u32 - 1
    }

    /// Adds what `profile` is after `step`, unless it is to take the job and has no room for it.
    pub(crate) fn push_successor(
        &mut self,
        profile: &[Breakpoint<T>],
        step: &Step<T>,
        takes: bool,
    ) -> Option<u32> {
        let Step { job, next_release, below, above } = *step;
        let added = if takes { job.size } else { T::ZERO };
        let laxity = job.deadline - finish_by(profile, job.release, job.deadline) - added;
        if laxity < T::ZERO {
            return None;
        }
        let (first, mut busy_until) = (self.breakpoints.len(), next_release);
        let mut append = |deadline: T, finish: T| {
            if finish > busy_until {
                busy_until = finish;
                let point = Breakpoint { laxity: deadline - finish, finish };
                demand::push(&mut self.breakpoints, first, point);
            }
        };
        if let Some(below) = below {
            for point in profile.iter().take_while(|point| point.deadline() < below) {
                append(point.deadline(), point.finish);
            }
            append(below, finish_by(profile, job.release, below).max(below - laxity));
        }
        if let Some(above) = above {
            append(above, finish_by(profile, job.release, above) + added);
            for point in profile.iter().skip_while(|point| point.deadline() <= above) {
                append(point.deadline(), point.finish + added);
            }
        }
        Some(self.close())
    }

    /// Adds `profile` with `share` more work and that much less laxity.
    pub(crate) fn push_tightened(&mut self, profile: &[Breakpoint<T>], now: T, share: f64) -> u32 {
        self.breakpoints.extend(profile.iter().map(|&Breakpoint { laxity, finish }| Breakpoint {
            laxity: laxity - laxity.share(share),
            finish: finish + (finish - now).share(share),
        }));
        self.close()
    }
}

impl<T> Index<u32> for Profiles<T> {
    type Output = [Breakpoint<T>];

    fn index(&self, number: u32) -> &[Breakpoint<T>] {
        let first = number.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        &self.breakpoints[first as usize..self.ends[number as usize] as usize]
    }
}
