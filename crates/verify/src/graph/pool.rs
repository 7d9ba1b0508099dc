//! The state of m machines with migration: the least work that is left of each set of pending jobs.

use super::State;
use crate::LATEST;
use crate::instance::Whole;

const MOST_PLACES: usize = 12;

#[derive(Clone)]
pub(super) struct Pool {
    machines: usize,
    /// The deadline and the layer of each pending job, the latest deadline first.
    places: Vec<(i128, usize)>,
    /// g(S), with bit i of S for place i.
    work: Vec<i128>,
}

impl Pool {
    pub(super) fn empty(machines: usize) -> Self {
        Self { machines, places: Vec::new(), work: vec![0] }
    }

    /// For each set of places, the most work that it can get from `now` to `until`.
    fn capacities(&self, now: i128, until: i128) -> Vec<i128> {
        let mut all = vec![0; self.work.len()];
        for (place, &(deadline, _)) in self.places.iter().enumerate() {
            let time = (deadline.min(until) - now).max(0);
            for set in 0..1_usize << place {
                let has_machine = (set.count_ones() as usize) < self.machines;
                all[set | 1 << place] = all[set] + if has_machine { time } else { 0 };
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
        let at = next.places.partition_point(|&(deadline, _)| deadline >= job.deadline);
        next.places.insert(at, (job.deadline, layer));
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
            let (is_due, mut is_idle) = (self.places[place].0 <= until, true);
            for pair in self.work.chunks_mut(2 << place) {
                let (without, with) = pair.split_at_mut(1 << place);
                for (without, with) in without.iter_mut().zip(with) {
                    is_idle &= with <= without;
                    *with = (*with).max(*without);
                    *without = if is_due { *with } else { *without };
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
            let own = theirs().find(|&at| guest.places[at] == *place);
            let lag = |at: usize| (guest.places[at].0 - place.0).max(0);
            let (bit, lag) =
                own.or_else(|| strangers.next()).map_or((0, 0), |at| (1 << at, lag(at)));
            for set in 0..images.len() {
                images.push((images[set].0 | bit, images[set].1 + lag));
            }
        }
        for (work, (image, lag)) in self.work.iter_mut().zip(images) {
            *work = (guest.work[image] - lag).min(*work);
        }
    }

    fn size(&self) -> usize {
        self.work.capacity() + 2 * self.places.capacity()
    }
}
