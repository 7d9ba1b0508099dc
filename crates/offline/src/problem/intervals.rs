//! Elementary intervals: time, cut into slots at releases and deadlines.

use std::ops::Range;

use crate::problem::part::Job;
use crate::problem::time::Time;

pub(crate) struct Intervals<T> {
    /// Slot k is `points[k]..points[k + 1]`.
    pub(crate) points: Vec<T>,
    /// The slots that each job's window meets.
    pub(crate) windows: Vec<Range<u32>>,
}

/// For each slot, the jobs whose windows meet it.
pub(crate) struct Cover {
    pub(crate) jobs: Vec<u32>,
    starts: Vec<usize>,
}

impl<T: Time> Intervals<T> {
    /// Cuts at every release and deadline.
    pub(crate) fn new(jobs: &[Job<T>]) -> Self {
        let times = |time: fn(&Job<T>) -> T| jobs.iter().map(time).zip(0_u32..);
        let mut events: Vec<_> =
            times(|job| job.release).chain(times(|job| job.deadline)).collect();
        // The releases are in order already, so the second sort only merges.
        events[jobs.len()..].sort_unstable_by_key(|&(time, _)| time);
        events.sort_by_key(|&(time, _)| time);
        let (mut points, mut windows) = (Vec::new(), vec![0..0; jobs.len()]);
        for (time, job) in events {
            if points.last() != Some(&time) {
                points.push(time);
            }
            // The release comes first and moves on to the start when the deadline follows.
            let window = &mut windows[job as usize];
            *window = window.end..points.len() as u32 - 1;
        }
        Self { points, windows }
    }

    /// Joins slots, so that they begin only where those numbered `starts` did. The first is 0.
    pub(crate) fn keep(&mut self, starts: &[u32]) {
        let mut joined = vec![0; self.slots()];
        starts[1..].iter().for_each(|&start| joined[start as usize] = 1);
        (1..joined.len()).for_each(|slot| joined[slot] += joined[slot - 1]);
        for window in &mut self.windows {
            *window = joined[window.start as usize]..joined[window.end as usize - 1] + 1;
        }
        let kept = starts.iter().map(|&start| start as usize).chain([self.slots()]);
        self.points = kept.map(|point| self.points[point]).collect();
    }

    pub(crate) fn slots(&self) -> usize {
        self.points.len() - 1
    }

    pub(crate) fn length(&self, slot: usize) -> T {
        self.points[slot + 1] - self.points[slot]
    }

    /// The number of pairs of a job and a slot that it meets.
    pub(crate) fn incidences(&self) -> usize {
        self.windows.iter().map(|window| window.len()).sum()
    }

    /// Lists the jobs of each slot as they come in `order`.
    pub(crate) fn cover(&self, order: impl DoubleEndedIterator<Item = u32>) -> Cover {
        let mut starts = vec![0; self.slots() + 1];
        self.windows.iter().cloned().flatten().for_each(|slot| starts[slot as usize] += 1);
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut jobs = vec![0; total];
        for job in order.rev() {
            for slot in self.windows[job as usize].clone() {
                starts[slot as usize] -= 1;
                jobs[starts[slot as usize]] = job;
            }
        }
        Cover { jobs, starts }
    }
}

impl Cover {
    /// Where the jobs of `slot` are in the list.
    pub(crate) fn range(&self, slot: usize) -> Range<usize> {
        self.starts[slot]..self.starts[slot + 1]
    }
}
