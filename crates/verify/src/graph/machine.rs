//! The states of one machine, and of a row of machines between which no job moves.

use super::State;
use crate::instance::Whole;

/// Pairs (f, l): the machine is busy until f with work that can wait for l. Both increase.
#[derive(Clone, Default)]
pub(super) struct Machine(Vec<(i128, i128)>);

impl Machine {
    /// Adds a pair, and drops those that say no more than it. Dropping is always sound.
    fn push(&mut self, (finish, laxity): (i128, i128)) {
        while self.0.pop_if(|last| last.0 <= finish && last.1 >= laxity).is_some() {}
        if self.0.last().is_none_or(|last| last.0 < finish) {
            self.0.push((finish, laxity));
        }
    }
}

impl State for Machine {
    fn take(&self, jobs: &[Whole], layer: usize, _: usize) -> Option<Self> {
        let Whole { release, size, deadline, .. } = jobs[layer];
        let limits = self.0.iter().map(|&(finish, laxity)| laxity.max(deadline - finish));
        let left = limits.fold(deadline - release, i128::min) - size;
        if left < 0 {
            return None;
        }
        let (early, late) = self.0.split_at(self.0.partition_point(|it| it.0 + it.1 <= deadline));
        let mut next = Self(Vec::with_capacity(self.0.len() + 1));
        next.0.extend(early);
        next.push((deadline - left, left));
        late.iter().for_each(|&(finish, laxity)| next.push((finish + size, laxity - size)));
        Some(next)
    }

    fn advance(&mut self, _: i128, until: i128) {
        self.0.drain(..self.0.partition_point(|&(finish, _)| finish <= until));
    }

    fn merge(&mut self, other: &Self) {
        let own = std::mem::replace(&mut self.0, Vec::with_capacity(other.0.len()));
        let (mut left, mut right) = (&own[..], &other.0[..]);
        while let (Some(a), Some(b)) = (left.first(), right.first()) {
            self.push((a.0.min(b.0), a.1.max(b.1)));
            (left, right) = (&left[usize::from(a.0 <= b.0)..], &right[usize::from(b.0 <= a.0)..]);
        }
    }

    fn size(&self) -> usize {
        2 + 2 * self.0.capacity()
    }
}

impl State for Vec<Machine> {
    fn take(&self, jobs: &[Whole], layer: usize, machine: usize) -> Option<Self> {
        let taken = self[machine].take(jobs, layer, 0)?;
        Some([&self[..machine], &[taken], &self[machine + 1..]].concat())
    }

    fn advance(&mut self, now: i128, until: i128) {
        self.iter_mut().for_each(|machine| machine.advance(now, until));
    }

    fn merge(&mut self, other: &Self) {
        self.iter_mut().zip(other).for_each(|(own, other)| own.merge(other));
    }

    fn size(&self) -> usize {
        self.iter().map(Machine::size).sum()
    }

    fn reorder(&mut self, order: &[usize]) {
        *self = order.iter().map(|&machine| std::mem::take(&mut self[machine])).collect();
    }
}
