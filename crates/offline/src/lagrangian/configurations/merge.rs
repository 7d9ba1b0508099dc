//! The merge operator: turns the arcs that arrive at a layer into few nodes.

use std::ops::Range;

use crate::portfolio::budget::Budget;
use crate::problem::demand::{self, Breakpoint};
use crate::problem::time::Time;

/// The end of an arc, or a node.
#[derive(Clone)]
pub(super) struct Arrival {
    /// The longest path to it.
    pub(super) length: f64,
    /// Twice the node that the arc leaves, plus 1 if it takes that node's job.
    pub(super) arc: u32,
    state: Range<u32>,
}

/// States in one allocation.
#[derive(Default)]
pub(super) struct Layer<T> {
    pub(super) arrivals: Vec<Arrival>,
    breakpoints: Vec<Breakpoint<T>>,
}

impl<T: Time> Layer<T> {
    pub(super) fn clear(&mut self) {
        self.arrivals.clear();
        self.breakpoints.clear();
    }

    pub(super) fn push(&mut self, state: &[Breakpoint<T>], length: f64, arc: u32) {
        let state = self.store(state);
        self.arrivals.push(Arrival { length, arc, state });
    }

    fn store(&mut self, state: &[Breakpoint<T>]) -> Range<u32> {
        let first = self.breakpoints.len() as u32;
        self.breakpoints.extend_from_slice(state);
        first..self.breakpoints.len() as u32
    }

    pub(super) fn state(&self, arrival: &Arrival) -> &[Breakpoint<T>] {
        &self.breakpoints[arrival.state.start as usize..arrival.state.end as usize]
    }
}

/// How much merged states may differ.
#[derive(Clone, Copy)]
pub(super) struct Tolerance<T> {
    pub(super) now: T,
    /// Times may be off by this `share` of how far ahead they are, or by `least`.
    pub(super) share: f64,
    pub(super) least: T,
    /// A state with much less room than a node joins it only if its path is shorter by this much.
    /// Otherwise a small change of the multipliers would make use of the room that it gains.
    pub(super) margin: f64,
}

impl<T: Time> Tolerance<T> {
    fn grain(&self, time: T) -> T {
        (time - self.now).share(self.share).max(self.least).low_bits()
    }
}

/// The first arrival of a node. Others are compared with it, so that a node cannot drift.
#[derive(Clone, Copy)]
struct Representative<T> {
    /// When all of its work ends, and the laxity of the first.
    outline: Breakpoint<T>,
    arrival: u32,
    node: u32,
}

#[derive(Default)]
pub(super) struct Merger<T> {
    /// In the order in which they finish.
    representatives: Vec<Representative<T>>,
    pub(super) nodes: Vec<Arrival>,
    scratch: Vec<Breakpoint<T>>,
}

impl<T: Time> Merger<T> {
    /// Lets each arrival join the fullest node with a longer path and nearly all its room, or found
    /// one. `connect` is told each arc's node. The nodes' states are in `layer`.
    pub(super) fn merge(
        &mut self,
        layer: &mut Layer<T>,
        tolerance: Tolerance<T>,
        mut connect: impl FnMut(u32, u32),
        budget: &mut Budget,
    ) -> Option<()> {
        self.representatives.clear();
        self.nodes.clear();
        layer
            .arrivals
            .sort_unstable_by(|a, b| b.length.total_cmp(&a.length).then(a.arc.cmp(&b.arc)));
        let (now, grain) = (tolerance.now, |time| tolerance.grain(time));
        for index in 0..layer.arrivals.len() {
            let arrival = layer.arrivals[index].clone();
            let own = layer.state(&arrival);
            let finish = own.last().map_or(now, |last| last.finish);
            let laxity = own.first().map_or(T::NEVER, |first| first.laxity);
            let (widest, mut work) = (grain(finish), 90);
            let end = self
                .representatives
                .partition_point(|representative| representative.outline.finish <= finish | widest);
            let host = self.representatives[..end].iter().rev().find(|representative| {
                work += 2;
                if representative.outline.laxity | widest < laxity
                    && representative.outline.finish > now | widest
                {
                    return false;
                }
                let theirs = &layer.arrivals[representative.arrival as usize];
                let is_ahead = theirs.length >= arrival.length + tolerance.margin;
                if !is_ahead && representative.outline.finish | widest < finish {
                    return false;
                }
                work += 15;
                let theirs = layer.state(theirs);
                demand::is_nearly_within(theirs, own, now, grain)
                    && (is_ahead || demand::is_nearly_within(own, theirs, now, grain))
            });
            let node = host.map_or(self.nodes.len() as u32, |host| host.node);
            connect(arrival.arc, node);
            if let Some(node) = self.nodes.get_mut(node as usize) {
                if !demand::is_within(layer.state(node), own) {
                    demand::meet(layer.state(node), own, &mut self.scratch);
                    node.state = layer.store(&self.scratch);
                }
            } else {
                let place = self.representatives[..end]
                    .partition_point(|representative| representative.outline.finish <= finish);
                let outline = Breakpoint { finish, laxity };
                self.representatives
                    .insert(place, Representative { outline, arrival: index as u32, node });
                self.nodes.push(arrival);
                work += (self.representatives.len() - place) / 2;
            }
            budget.spend(work).then_some(())?;
        }
        Some(())
    }
}
