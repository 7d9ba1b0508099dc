//! The state of m machines with migration: the least work that is left of each set of pending jobs.

use super::State;
use crate::LATEST;
use crate::instance::Whole;

const MOST_PLACES: usize = 12;

#[derive(Clone)]
pub(super) struct Pool {
    machines: usize,
    /// The latest deadline first.
    places: Vec<Place>,
    /// g(S), with bit i of S for place i.
    work: Vec<i128>,
}

#[derive(Clone, Copy, PartialEq)]
struct Place {
    /// The layer whose job made it.
    layer: usize,
    deadline: i128,
}

impl Pool {
    pub(super) fn empty(machines: usize) -> Self {
        Self { machines, places: Vec::new(), work: vec![0] }
    }

    /// For each set of places, the most work that it can get from `now` to `until`.
    fn capacities(&self, now: i128, until: i128) -> Vec<i128> {
        let mut all = Vec::with_capacity(self.work.len());
        all.push(0);
        for place in &self.places {
            let time = (place.deadline.min(until) - now).max(0);
            for set in 0..all.len() {
                all.push(
                    all[set] + if (set.count_ones() as usize) < self.machines { time } else { 0 },
                );
            }
        }
        all
    }

    fn remove(&mut self, place: usize) {
        self.places.remove(place);
        let without = (0..self.work.len()).filter(|set| set >> place & 1 == 0);
        self.work = without.map(|set| self.work[set]).collect();
    }
}

impl State for Pool {
    const HAS_HOSTS: bool = true;

    fn take(&self, jobs: &[Whole], layer: usize, _: usize) -> Option<Self> {
        let (job, mut next) = (jobs[layer], self.clone());
        if next.places.len() == MOST_PLACES {
            next.remove((0..MOST_PLACES).min_by_key(|place| self.work[1 << place]).unwrap_or(0));
        }
        let at = next.places.partition_point(|place| place.deadline >= job.deadline);
        next.places.insert(at, Place { layer, deadline: job.deadline });
        for without in std::mem::take(&mut next.work).chunks(1 << at) {
            next.work.extend(without);
            next.work.extend(without.iter().map(|work| work + job.size));
        }
        let capacities = next.capacities(job.release, LATEST);
        next.work.iter().zip(capacities).all(|(&work, most)| work <= most).then_some(next)
    }

    fn advance(&mut self, now: i128, until: i128) {
        let capacities = self.capacities(now, until);
        self.work.iter_mut().zip(capacities).for_each(|(work, done)| *work -= done);
        for place in (0..self.places.len()).rev() {
            let (is_due, mut is_idle) = (self.places[place].deadline <= until, true);
            for pair in self.work.chunks_mut(2 << place) {
                let (without, with) = pair.split_at_mut(1 << place);
                for (without, with) in without.iter_mut().zip(with) {
                    is_idle &= with <= without;
                    *with = (*with).max(*without);
                    if is_due {
                        *without = *with;
                    }
                }
            }
            if is_due || is_idle {
                self.remove(place);
            }
        }
    }

    fn merge(&mut self, guest: &Self) {
        let theirs = || 0..guest.places.len();
        let mut strangers = theirs().filter(|&at| !self.places.contains(&guest.places[at]));
        // For each set of places: the guest's that stand in for it, and by how much they end later.
        let mut images = vec![(0, 0)];
        for place in &self.places {
            let image =
                theirs().find(|&at| guest.places[at] == *place).or_else(|| strangers.next());
            let delay = |at: usize| (guest.places[at].deadline - place.deadline).max(0);
            let (bit, delay) = image.map_or((0, 0), |at| (1 << at, delay(at)));
            for set in 0..images.len() {
                images.push((images[set].0 | bit, images[set].1 + delay));
            }
        }
        for (work, (image, delay)) in self.work.iter_mut().zip(images) {
            *work = (guest.work[image] - delay).min(*work);
        }
    }

    fn size(&self) -> usize {
        self.work.capacity() + 2 * self.places.capacity()
    }
}
