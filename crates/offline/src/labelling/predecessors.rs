//! The decisions behind the labels of a search, as a tree in which they share their pasts.

use crate::problem::solution::Assignment;

/// The last job that a state took.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Link(u32);

impl Link {
    /// No job yet.
    pub(crate) const START: Self = Self(u32::MAX);
}

#[derive(Clone, Copy)]
struct Decision {
    before: Link,
    job: u32,
    machine: u16,
}

#[derive(Default)]
pub(crate) struct Predecessors {
    decisions: Vec<Decision>,
    /// How many were left after the last tidying.
    alive: usize,
}

impl Predecessors {
    pub(crate) fn extend(&mut self, before: Link, job: usize, machine: u16) -> Link {
        self.decisions.push(Decision { before, job: job as u32, machine });
        Link(self.decisions.len() as u32 - 1)
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.decisions[..])
    }

    pub(crate) fn assignment(&self, mut link: Link, jobs: usize) -> Assignment {
        let mut assignment = vec![None; jobs];
        while let Some(decision) = self.decisions.get(link.0 as usize) {
            assignment[decision.job as usize] = Some(decision.machine);
            link = decision.before;
        }
        assignment
    }

    pub(crate) fn is_cluttered(&self) -> bool {
        self.decisions.len() >= 4 * self.alive + (1 << 16)
    }

    /// Forgets the decisions that lead to none of `links`.
    pub(crate) fn tidy(&mut self, links: Vec<&mut Link>) {
        let mut moved = vec![Link::START; self.decisions.len()];
        for link in &links {
            let mut at = **link;
            while moved.get(at.0 as usize) == Some(&Link::START) {
                moved[at.0 as usize] = at;
                at = self.decisions[at.0 as usize].before;
            }
        }
        let follow = |moved: &[Link], old: Link| *moved.get(old.0 as usize).unwrap_or(&old);
        self.alive = 0;
        for old in 0..moved.len() {
            if moved[old] != Link::START {
                let decision = self.decisions[old];
                self.decisions[self.alive] =
                    Decision { before: follow(&moved, decision.before), ..decision };
                moved[old] = Link(self.alive as u32);
                self.alive += 1;
            }
        }
        self.decisions.truncate(self.alive);
        for link in links {
            *link = follow(&moved, *link);
        }
    }
}
