//! A graph with a path for every set of jobs that fits on one machine.
//!
//! It has a layer of profiles for each job, and each node has an arc without the job and perhaps one
//! with it. To stay small it merges a node into one with more room. That adds paths and loses none,
//! so its longest path bounds a machine's best for any weights of the jobs.

use std::ops::Range;

use super::beam::Beam;
use super::prices::Prices;
use super::profile::{self, Outline};
use super::successors::{NO_ROOM, Successors};
use crate::budget::{Budget, MEMORY_CAP};
use crate::part::Job;
use crate::time::Time;

/// The weight 1 in whole numbers, in which paths are measured exactly.
pub(crate) const ONE: i64 = 1 << 24;
/// With what is kept for a node while the weights are tuned.
const NODE_BYTES: usize = 32;

pub(crate) struct Diagram {
    /// For each node, its successors without the job and with it, counted within the next layer.
    pub(crate) arcs: Vec<[u32; 2]>,
    /// Where each layer begins. The last layer has one node and no arcs.
    starts: Vec<usize>,
    pub(crate) widest: usize,
}

/// A node of the layer that is being built.
#[derive(Clone, Copy)]
struct Node<T> {
    /// The longest path to it, and a share of the price of its pending work.
    merit: f64,
    outline: Outline<T>,
    profile: u32,
    number: u32,
}

impl Diagram {
    /// Merges the nodes that matter least under `weights`.
    pub(crate) fn build<T: Time>(
        jobs: &[Job<T>],
        weights: &[f64],
        prices: &Prices<T>,
        budget: &mut Budget,
    ) -> Option<Self> {
        let mut diagram = Self { arcs: Vec::new(), starts: vec![0], widest: 1 };
        let (mut before, mut after) = (Successors::idle(), Successors::default());
        // The profile of each node, and the longest path to it.
        let mut layer = vec![(0, 0.0)];
        let (mut lengths, mut numbers, mut by_merit) =
            (Vec::new(), Vec::new(), Vec::<Node<T>>::new());
        let mut beam = Beam::new(jobs.len(), budget);
        beam.is_exact = false;
        let (alpha, floor) = (0.8_f64, 1e-5_f64);
        let mut tolerance = 1e-4_f64;
        for (job, step) in profile::steps(jobs).enumerate() {
            let room =
                (MEMORY_CAP / NODE_BYTES).saturating_sub(diagram.arcs.len()) / (jobs.len() - job);
            let width = beam.width(job, layer.len(), budget).min(room / 2).max(1);
            tolerance *= (layer.len() as f64 / width as f64).max(0.3).powf(0.1);
            tolerance = tolerance.clamp(floor, 1.0);

            after.follow(&before, layer.iter().map(|&(profile, _)| profile), &step);
            lengths.clear();
            lengths.resize(after.outlines.len(), f64::MIN);
            for &(from, length) in &layer {
                for (to, gain) in after.arcs[from as usize].into_iter().zip([0.0, weights[job]]) {
                    if let Some(longest) = lengths.get_mut(to as usize) {
                        *longest = longest.max(length + gain);
                    }
                }
            }

            let mut next: Vec<(u32, f64)> = Vec::with_capacity(layer.len());
            let now = prices.until(step.next_release);
            numbers.clear();
            by_merit.clear();
            for ((&outline, &length), profile) in after.outlines.iter().zip(&lengths).zip(0..) {
                let merit = length + alpha * (prices.until(step.next_release + outline.work) - now);
                let least = if next.len() < 10 * width { merit - tolerance } else { f64::MIN };
                let mut compared = 0;
                let host = (by_merit.iter().rev().take_while(|host| host.merit >= least))
                    .inspect(|_| compared += 1)
                    .find(|host| {
                        host.outline.may_be_within(&outline)
                            && profile::is_within(
                                &after.profiles[host.profile],
                                &after.profiles[profile],
                            )
                    });
                if let Some(&Node { number, .. }) = host {
                    numbers.push(number);
                    next[number as usize].1 = next[number as usize].1.max(length);
                } else {
                    let number = next.len() as u32;
                    numbers.push(number);
                    next.push((profile, length));
                    let place = by_merit.partition_point(|node| node.merit <= merit);
                    by_merit.insert(place, Node { merit, outline, profile, number });
                }
                if !budget.spend(120 + 2 * compared) {
                    return None;
                }
            }
            let renumber = |to: u32| numbers.get(to as usize).copied().unwrap_or(NO_ROOM);
            diagram
                .arcs
                .extend(layer.iter().map(|&(from, _)| after.arcs[from as usize].map(renumber)));
            diagram.starts.push(diagram.arcs.len());
            diagram.widest = diagram.widest.max(next.len());
            layer = next;
            std::mem::swap(&mut before, &mut after);
        }
        Some(diagram)
    }

    /// The nodes that decide `job`.
    pub(crate) fn layer(&self, job: usize) -> Range<usize> {
        self.starts[job]..self.starts[job + 1]
    }

    /// The longest path from each node to the end, which is the last node.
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
