//! A graph with a path for every set of jobs that fits on one machine.
//!
//! It has a layer of profiles for each job, and each node has an arc without the job and perhaps one
//! with it. To stay small it merges similar nodes into one with the room of both. That adds paths
//! and loses none, so its longest path bounds a machine's best for any weights of the jobs.

use std::ops::Range;

use super::beam::Beam;
use super::prices::{Prices, Quote};
use super::profile::{self, Outline, Profiles, is_within};
use super::successors::{NO_ROOM, Successors};
use crate::budget::{Budget, MEMORY_CAP};
use crate::part::Job;
use crate::time::Time;

/// The weight 1 in whole numbers, in which paths are measured exactly.
pub(crate) const ONE: i64 = 1 << 24;
/// With what is kept for a node while the weights are tuned.
const NODE_BYTES: usize = 32;
const MOST_TOLERANCE: f64 = 0.9;
/// The share of the price of its pending work that counts towards a node's merit.
const CAUTION: f64 = 0.5;

pub(crate) struct Diagram {
    /// For each node, its successors without the job and with it, counted within the next layer.
    pub(crate) arcs: Vec<[u32; 2]>,
    /// Where each layer begins. The last layer has one node and no arcs.
    starts: Vec<usize>,
    /// The geometric mean of the tolerances that its layers were built with.
    pub(crate) tolerance: f64,
}

/// What a diagram is built for.
pub(crate) struct Blueprint<'a, T> {
    pub(crate) jobs: &'a [Job<T>],
    /// The nodes that matter least under these weights are merged.
    pub(crate) weights: &'a [f64],
    /// Given if the weights are going to change. A node with much less room than another is then
    /// kept apart even if its path is a little shorter, since that may not stay so.
    pub(crate) prices: Option<&'a Prices<T>>,
    /// How much merged nodes may differ: in jobs, and as a share of their times. It is raised
    /// where the budget or the memory would not last.
    pub(crate) tolerance: f64,
}

impl Diagram {
    pub(crate) fn build<T: Time>(blueprint: &Blueprint<T>, budget: &mut Budget) -> Option<Self> {
        let Blueprint { jobs, weights, prices, mut tolerance } = *blueprint;
        let mut diagram = Self { arcs: Vec::new(), starts: vec![0], tolerance: 1.0 };
        let (mut before, mut after) = (Successors::idle(), Successors::default());
        let (mut layer, mut merger) = (vec![Node { profile: 0, length: 0.0 }], Merger::default());
        let mut beam = Beam::new(jobs.len(), budget);
        for (job, step) in profile::steps(jobs).enumerate() {
            let room = (MEMORY_CAP / NODE_BYTES).checked_sub(diagram.arcs.len())?;
            let width = beam.width(job, layer.len(), budget).min(room / 100);
            tolerance *= if 2 * layer.len() > width { 1.5 } else { 0.85 };
            tolerance = tolerance.min(MOST_TOLERANCE).max(blueprint.tolerance);
            diagram.tolerance *= tolerance.powf(1.0 / jobs.len() as f64);

            after.follow(&before, layer.iter().map(|node| node.profile), &step);
            merger.measure(&layer, &after, weights[job]);
            let quote = prices.map(|prices| prices.at(step.next_release));
            let next = merger.merge(&mut after, step.next_release, quote, tolerance, budget)?;
            let renumber = |to: u32| merger.numbers.get(to as usize).copied().unwrap_or(NO_ROOM);
            let arcs = layer.iter().map(|node| after.arcs[node.profile as usize].map(renumber));
            diagram.arcs.extend(arcs);
            diagram.starts.push(diagram.arcs.len());
            layer = next;
            std::mem::swap(&mut before, &mut after);
        }
        Some(diagram)
    }

    /// The nodes that decide `job`. For the job after the last, that is the last node.
    pub(crate) fn layer(&self, job: usize) -> Range<usize> {
        self.starts[job]..self.starts.get(job + 1).map_or(self.arcs.len() + 1, |&end| end)
    }

    /// The longest path from each node to the end.
    pub(crate) fn longest_paths(&self, weights: &[i64]) -> Vec<i64> {
        let mut longest = vec![0; self.arcs.len() + 1];
        for (job, weight) in weights.iter().enumerate().rev() {
            let layer = self.layer(job);
            let (here, next) = longest[layer.start..].split_at_mut(layer.len());
            for (length, &[skip, take]) in here.iter_mut().zip(&self.arcs[layer]) {
                let taking = next.get(take as usize).map_or(i64::MIN, |length| length + weight);
                *length = next[skip as usize].max(taking);
            }
        }
        longest
    }
}

#[derive(Clone, Copy)]
struct Node {
    profile: u32,
    /// The longest path to it.
    length: f64,
}

/// The profile that founded a node. Others are compared with it, so that a node cannot drift.
#[derive(Clone, Copy)]
struct Host<T> {
    merit: f64,
    outline: Outline<T>,
    profile: u32,
    node: u32,
}

/// Turns the profiles after a step into the nodes of a layer.
#[derive(Default)]
struct Merger<T> {
    /// For each profile, the longest path to it and then its node.
    lengths: Vec<f64>,
    numbers: Vec<u32>,
    order: Vec<u32>,
    /// In the order of their merits.
    hosts: Vec<Host<T>>,
    burdened: Profiles<T>,
}

impl<T: Time> Merger<T> {
    fn measure(&mut self, layer: &[Node], after: &Successors<T>, weight: f64) {
        self.lengths.clear();
        self.lengths.resize(after.outlines.len(), f64::MIN);
        for node in layer {
            for (to, gain) in after.arcs[node.profile as usize].into_iter().zip([0.0, weight]) {
                if let Some(longest) = self.lengths.get_mut(to as usize) {
                    *longest = longest.max(node.length + gain);
                }
            }
        }
    }

    /// Likely hosts come first: those with less work and, of about equal work, the longer paths.
    fn arrange(&mut self, outlines: &[Outline<T>], tolerance: f64) {
        self.order.clear();
        while let Some(first) = outlines.get(self.order.len()) {
            let (start, most) = (self.order.len(), first.work + first.work.share(tolerance));
            let count = outlines[start..].iter().take_while(|outline| outline.work <= most).count();
            self.order.extend(start as u32..(start + count) as u32);
            let length = |profile: u32| self.lengths[profile as usize];
            self.order[start..].sort_by(|&a, &b| length(b).total_cmp(&length(a)));
        }
    }

    fn merge(
        &mut self,
        after: &mut Successors<T>,
        now: T,
        quote: Option<Quote<T>>,
        tolerance: f64,
        budget: &mut Budget,
    ) -> Option<Vec<Node>> {
        self.arrange(&after.outlines, tolerance);
        self.hosts.clear();
        self.numbers.resize(self.order.len(), 0);
        let (profiles, mut nodes) = (&mut after.profiles, Vec::<Node>::new());
        let caution = CAUTION;
        for &profile in &self.order {
            let length = self.lengths[profile as usize];
            let price = quote.as_ref().map_or(0.0, |quote| quote.profile(&profiles[profile]));
            let merit = length + caution * price;
            self.burdened.clear();
            self.burdened.push_burdened(&profiles[profile], now, tolerance);
            let (burdened, limits) = (&self.burdened[0], Outline::of(&self.burdened[0]));
            let mut work = 300;
            let host = (self.hosts.iter().rev().take_while(|host| host.merit >= merit - tolerance))
                .inspect(|_| work += 3)
                .find(|host| {
                    host.outline.may_be_within(&limits)
                        && is_within(&profiles[host.profile], burdened)
                });
            let node = host.map_or(nodes.len() as u32, |host| host.node);
            self.numbers[profile as usize] = node;
            if let Some(node) = nodes.get_mut(node as usize) {
                node.length = node.length.max(length);
                if !is_within(&profiles[node.profile], &profiles[profile]) {
                    node.profile = profiles.push_meet([node.profile, profile]);
                }
            } else {
                nodes.push(Node { profile, length });
                let place = self.hosts.partition_point(|host| host.merit <= merit);
                work += self.hosts.len() - place;
                let outline = after.outlines[profile as usize];
                self.hosts.insert(place, Host { merit, outline, profile, node });
            }
            budget.spend(work).then_some(())?;
        }
        Some(nodes)
    }
}
