//! The pending work of many machines side by side, so that a job can look at all of them at once.
//! It is in floats, which only propose a machine.

use super::tuning::COST_OF_INTERRUPTING;
use crate::problem::edf::Edf;
use crate::problem::part::Job;
use crate::problem::time::Time;

/// Row k has the k-th pending job of each machine, as of the last change to that machine. A job that
/// has ended since then is in no one's way.
pub(super) struct Outlines<T> {
    /// Times count from here, which keeps them small.
    origin: T,
    rows: Vec<Row>,
    /// For each machine, the rows that it uses.
    depths: Vec<usize>,
    scratch: [Vec<f64>; 3],
}

struct Row {
    used: usize,
    finishes: Vec<f64>,
    deadlines: Vec<f64>,
}

/// The finish in a place that is not used, and its deadline.
const NONE: f64 = f64::MIN;

impl<T: Time> Outlines<T> {
    pub(super) fn new(machines: usize, origin: T) -> Self {
        let scratch = std::array::from_fn(|_| vec![0.0; machines]);
        Self { origin, rows: Vec::new(), depths: vec![0; machines], scratch }
    }

    /// That of a look at all machines.
    pub(super) fn work(&self) -> usize {
        (self.rows.len() + 1) * (8 + self.depths.len() / 2)
    }

    /// `machine` has run up to `now`.
    pub(super) fn update<J: Copy>(&mut self, number: usize, machine: &Edf<T, J>, now: T) {
        let (depth, count) = (machine.queue().len(), self.depths.len());
        while self.rows.len() < depth {
            self.rows.push(Row {
                used: 0,
                finishes: vec![NONE; count],
                deadlines: vec![NONE; count],
            });
        }
        let (before, mut finish) = (std::mem::replace(&mut self.depths[number], depth), now);
        for (row, pending) in self.rows.iter_mut().zip(machine.queue()) {
            finish += pending.left;
            row.finishes[number] = (finish - self.origin).float();
            row.deadlines[number] = (pending.deadline - self.origin).float();
        }
        self.rows[before.min(depth)..depth].iter_mut().for_each(|row| row.used += 1);
        for row in &mut self.rows[depth..before.max(depth)] {
            (row.used, row.finishes[number], row.deadlines[number]) = (row.used - 1, NONE, NONE);
        }
        while self.rows.pop_if(|row| row.used == 0).is_some() {}
    }

    fn times(&self, job: &Job<T>) -> [f64; 3] {
        [job.release - self.origin, job.size, job.deadline - self.origin].map(T::float)
    }

    /// Of the machines with room for `job`, the one on which it waits least and leaves those that it
    /// interrupts most to spare.
    pub(super) fn roomiest(&mut self, job: &Job<T>) -> Option<usize> {
        let [release, size, deadline] = self.times(job);
        let [starts, spares, _] = &mut self.scratch;
        starts.fill(release);
        spares.fill(f64::MAX);
        for row in &self.rows {
            let (pending, machines) = (row.pending(), starts.iter_mut().zip(spares.iter_mut()));
            for ((finish, due), (start, spare)) in pending.zip(machines) {
                let is_behind = (due > deadline) & (finish > release);
                *start = most(*start, if is_behind { NONE } else { finish });
                *spare = least(*spare, if is_behind { due - finish } else { f64::MAX });
            }
        }
        let weight = COST_OF_INTERRUPTING * size * size;
        for (start, &spare) in starts.iter_mut().zip(&*spares) {
            let fits = (*start + size <= deadline) & (spare >= size);
            let harm = *start - release + weight / spare;
            *start = if fits { harm } else { f64::MAX };
        }
        first_of_least(starts, f64::MAX)
    }

    /// The machine on which the job that could make room for `job` has most work left, if that is
    /// more than `job` has.
    pub(super) fn fullest(&mut self, job: &Job<T>) -> Option<usize> {
        let [release, size, deadline] = self.times(job);
        let [starts, limits, gains] = &mut self.scratch;
        starts.fill(release);
        limits.fill(f64::MAX);
        gains.fill(0.0);
        for row in &self.rows {
            let machines = starts.iter_mut().zip(limits.iter_mut()).zip(gains.iter_mut());
            for ((finish, due), ((start, limit), gain)) in row.pending().zip(machines) {
                // A job is of no help if it is due after a deadline that would be missed.
                let due = most(due, deadline);
                *gain =
                    least(*gain, if due <= *limit { *start - most(finish, release) } else { 0.0 });
                *limit = least(*limit, if due - finish < size { due } else { f64::MAX });
                *start = most(*start, finish);
            }
        }
        first_of_least(gains, -size)
    }
}

impl Row {
    fn pending(&self) -> impl Iterator<Item = (f64, f64)> {
        self.finishes.iter().copied().zip(self.deadlines.iter().copied())
    }
}

/// The place of the least of `values`, if it is below `limit`.
fn first_of_least(values: &[f64], limit: f64) -> Option<usize> {
    let best = values.iter().copied().fold(limit, least);
    (best < limit).then(|| values.iter().position(|&value| value == best))?
}

// `min` and `max` take care of NaN, which is slow.

fn least(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

fn most(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}
