//! The distinct profiles that a set of profiles leads to in one step.

use crate::labelling::profiles::{Outline, Profiles, Step};
use crate::portfolio::budget::MEMORY_CAP;
use crate::problem::time::Time;

/// Where a profile goes if it cannot take the job.
pub(crate) const NO_ROOM: u32 = u32::MAX;

#[derive(Default)]
pub(crate) struct Successors<T> {
    /// Each once, in the order of their outlines.
    pub(crate) profiles: Profiles<T>,
    pub(crate) outlines: Vec<Outline<T>>,
    /// For each profile before the step, what it becomes without the job and with it.
    pub(crate) arcs: Vec<[u32; 2]>,
    unsorted: Profiles<T>,
    /// An outline, its profile in `unsorted`, and the arc that leads there.
    found: Vec<(Outline<T>, u32, u32, bool)>,
}

impl<T: Time> Successors<T> {
    /// Only the empty profile, as before the first step.
    pub(crate) fn idle() -> Self {
        let mut idle = Self { outlines: vec![Outline::of(&[])], ..Self::default() };
        idle.profiles.push(&[]);
        idle
    }

    /// What it has cost to make and to price these profiles, unless they take too much memory.
    pub(crate) fn work(&self) -> Option<usize> {
        let bytes = self.unsorted.bytes();
        (16 * bytes < MEMORY_CAP).then_some(150 * self.found.len() + 3 * bytes)
    }

    /// Becomes the successors of the profiles of `before` with the numbers `live`.
    pub(crate) fn follow(
        &mut self,
        before: &Self,
        live: impl Iterator<Item = u32> + Clone,
        step: &Step<T>,
    ) {
        self.unsorted.clear();
        self.found.clear();
        for takes in [false, true] {
            for from in live.clone() {
                if let Some(to) = self.unsorted.push_successor(&before.profiles[from], step, takes)
                {
                    self.found.push((Outline::of(&self.unsorted[to]), to, from, takes));
                }
            }
        }
        let unsorted = &self.unsorted;
        self.found.sort_by(|a, b| a.0.cmp(&b.0).then_with(|| unsorted[b.1].cmp(&unsorted[a.1])));

        self.profiles.clear();
        self.outlines.clear();
        self.arcs.clear();
        self.arcs.resize(before.profiles.len(), [NO_ROOM; 2]);
        for same in self.found.chunk_by(|a, b| a.0 == b.0 && unsorted[a.1] == unsorted[b.1]) {
            let number = self.profiles.push(&unsorted[same[0].1]);
            self.outlines.push(same[0].0);
            for &(_, _, from, takes) in same {
                self.arcs[from as usize][usize::from(takes)] = number;
            }
        }
    }
}
