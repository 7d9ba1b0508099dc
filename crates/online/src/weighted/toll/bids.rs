//! The available jobs by falling density, in a treap.
//!
//! A job that is denser and heavier than one that can pay a toll can pay it too. So each subtree
//! knows its greatest weight, and a search skips those in which even the best case cannot pay.

use std::cmp::Reverse;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use slackline_model::{Rational, Ticks};

use crate::JobId;

/// A job that has not been admitted.
pub(super) struct Bid {
    pub(super) job: JobId,
    pub(super) size: Ticks,
    pub(super) weight: Rational,
    pub(super) rough_weight: f64,
    density: Rational,
    /// The last at which it is available.
    last_moment: Ticks,
}

impl Bid {
    pub(super) fn new(job: JobId, size: Ticks, weight: Rational, last_moment: Ticks) -> Self {
        let (rough_weight, density) = (weight.to_f64(), &weight / size);
        Self { job, size, weight, rough_weight, density, last_moment }
    }

    /// The size of a job of its density and this `weight`. Without weight, any size pays alike.
    fn size_at(&self, weight: f64) -> f64 {
        self.size as f64 * if weight > 0.0 { weight / self.rough_weight } else { 1.0 }
    }

    fn rank(&self) -> (Reverse<&Rational>, JobId) {
        (Reverse(&self.density), self.job)
    }
}

#[derive(Default)]
pub(super) struct Bids(Option<Box<Node>>);

struct Node {
    bid: Bid,
    left: Bids,
    right: Bids,
    /// A hash, which keeps the tree shallow. No node's is above its parent's.
    priority: u64,
    /// The greatest weight in this subtree.
    heaviest: f64,
}

impl Bids {
    pub(super) fn insert(&mut self, bid: Bid) {
        let priority = BuildHasherDefault::<DefaultHasher>::new().hash_one(bid.job);
        let [before, after] = std::mem::take(self).split(&bid);
        let (left, right, heaviest) = Default::default();
        let node = Box::new(Node { bid, left, right, priority, heaviest });
        *self = before.join(node.into_tree()).join(after);
    }

    /// Removes the densest bid that is available `now` and `can_pay`. `may_pay` takes a weight and
    /// a size, and is false only if such a job cannot.
    pub(super) fn take_densest(
        &mut self,
        now: Ticks,
        may_pay: impl Fn(f64, f64) -> bool,
        can_pay: impl Fn(&Bid) -> bool,
    ) -> Option<Bid> {
        let leaves = |bid: &Bid| bid.last_moment < now || can_pay(bid);
        std::iter::from_fn(|| self.take_first(None, &may_pay, &leaves))
            .find(|bid| bid.last_moment >= now)
    }

    /// No bid in here is denser than `densest`.
    fn take_first(
        &mut self,
        densest: Option<&Bid>,
        may_pay: &impl Fn(f64, f64) -> bool,
        leaves: &impl Fn(&Bid) -> bool,
    ) -> Option<Bid> {
        let node = self.0.as_mut()?;
        if densest.is_some_and(|densest| !may_pay(node.heaviest, densest.size_at(node.heaviest))) {
            return None;
        }
        let mut taken = node.left.take_first(densest, may_pay, leaves);
        if taken.is_none() && leaves(&node.bid) {
            let Node { bid, left, right, .. } = *self.0.take()?;
            *self = left.join(right);
            return Some(bid);
        }
        taken = taken.or_else(|| node.right.take_first(Some(&node.bid), may_pay, leaves));
        node.update();
        taken
    }

    /// Those before `bid`, and those after it.
    fn split(self, bid: &Bid) -> [Self; 2] {
        let Some(mut node) = self.0 else {
            return Default::default();
        };
        if node.bid.rank() < bid.rank() {
            let [before, after] = std::mem::take(&mut node.right).split(bid);
            node.right = before;
            [node.into_tree(), after]
        } else {
            let [before, after] = std::mem::take(&mut node.left).split(bid);
            node.left = after;
            [before, node.into_tree()]
        }
    }

    /// All of `after` come after all of these.
    fn join(self, after: Self) -> Self {
        match (self.0, after.0) {
            (Some(mut first), Some(second)) if first.priority >= second.priority => {
                first.right = std::mem::take(&mut first.right).join(Self(Some(second)));
                first.into_tree()
            }
            (Some(first), Some(mut second)) => {
                second.left = Self(Some(first)).join(std::mem::take(&mut second.left));
                second.into_tree()
            }
            (first, second) => Self(first.or(second)),
        }
    }
}

impl Node {
    fn update(&mut self) {
        let children = [&self.left, &self.right].into_iter().flat_map(|child| &child.0);
        self.heaviest = children.map(|child| child.heaviest).fold(self.bid.rough_weight, f64::max);
    }

    fn into_tree(mut self: Box<Self>) -> Bids {
        self.update();
        Bids(Some(self))
    }
}
