//! A relaxed decision diagram (Bergman, Cire, van Hoeve and Hooker 2016): a graph with a path for
//! every set of jobs that fits on one machine.
//!
//! It has a layer of nodes for each job. A node has an arc without the job and one with it, and each
//! leads to the next job for which there is then room. To stay small it merges similar nodes into one
//! with the room of both. That adds paths and loses none, so its longest path bounds a machine's best
//! for any multipliers.

use std::ops::Range;

use super::merge::{Layer, Merger, Tolerance};
use crate::certificate::arcs::{Arcs, CUT};
use crate::lagrangian::tuning::configurations::{FARTHEST, MOST_TOLERANCE};
use crate::portfolio::budget::Budget;
use crate::problem::demand::{self, Breakpoint};
use crate::problem::part::Job;
use crate::problem::time::Time;

/// In place of the arc with the job, if there is no room for it.
pub(super) const NO_ROOM: u32 = u32::MAX;
/// No arc passes a layer whose number is a multiple of this, so that waiting states get merged too.
pub(super) const LONGEST_ARC: usize = 128;
/// With what is kept for a node while the multipliers are tuned.
const NODE_BYTES: usize = 24;
/// About the work for an arc that arrives at a layer.
const ARRIVAL_WORK: f64 = 300.0;

pub(crate) struct Diagram {
    /// For each node but the last, its successors without the job and with it.
    pub(super) arcs: Vec<[u32; 2]>,
    /// Where each layer begins. After the last job comes the last node.
    starts: Vec<u32>,
    /// The geometric mean of the tolerances that its layers were built with.
    pub(super) tolerance: f64,
}

/// What a diagram is built for.
pub(crate) struct Blueprint<'a, T> {
    pub(crate) jobs: &'a [Job<T>],
    /// The nodes that matter least under these multipliers are merged.
    pub(crate) multipliers: &'a [f64],
    /// For each job, about how much time is worth an average job where it runs.
    pub(crate) scales: &'a [T],
    /// How much merged nodes may differ, as a share of their times or of the scale. It is raised
    /// where the budget or the memory would not last.
    pub(crate) tolerance: f64,
    /// By how much the multipliers may yet change.
    pub(crate) margin: f64,
    /// In bytes.
    pub(crate) memory: usize,
}

impl Diagram {
    pub(crate) fn build<T: Time>(blueprint: &Blueprint<T>, budget: &mut Budget) -> Option<Self> {
        let Blueprint { jobs, multipliers, scales, memory, .. } = *blueprint;
        let (mut arcs, mut starts) = (Vec::<[u32; 2]>::new(), vec![0]);
        // The layers up to the next multiple of the longest arc, by their numbers modulo its length.
        let mut ahead: Vec<_> =
            (0..LONGEST_ARC.min(jobs.len() + 1)).map(|_| Layer::default()).collect();
        let (mut layer, mut merger, mut taken) = (Layer::default(), Merger::default(), Vec::new());
        let mut throttle = Throttle::new(blueprint.tolerance);
        ahead[0].push(&[], 0.0, u32::MAX);
        for (index, job) in jobs.iter().enumerate() {
            layer.clear();
            std::mem::swap(&mut layer, &mut ahead[index % LONGEST_ARC]);
            let nodes_left = (memory / NODE_BYTES).checked_sub(arcs.len())?;
            let share =
                throttle.tolerance(index, jobs.len(), layer.arrivals.len(), nodes_left, budget);
            // When it must be coarser it is so mostly for the long jobs, which earn least in a tick.
            let coarsening = share / blueprint.tolerance;
            let tolerance = Tolerance {
                now: job.release,
                share: (0.4 * share * coarsening).min(MOST_TOLERANCE),
                least: scales[index].share(share),
                margin: blueprint.margin / coarsening,
            };
            let first = arcs.len() as u32;
            let connect = |arc: u32, node| {
                if let Some(end) = arcs.as_flattened_mut().get_mut(arc as usize) {
                    *end = first + node;
                }
            };
            merger.merge(&mut layer, tolerance, connect, budget)?;

            let mut work = 0;
            for node in &merger.nodes {
                let (state, arc) = (layer.state(node), 2 * arcs.len() as u32);
                work += forward(state, node.length, arc, jobs, index, &mut ahead);
                if take(state, job, &jobs[index + 1..], &mut taken) {
                    work += 40
                        + forward(
                            &taken,
                            node.length + multipliers[index],
                            arc + 1,
                            jobs,
                            index,
                            &mut ahead,
                        );
                }
                arcs.push([NO_ROOM; 2]);
            }
            budget.spend(work);
            starts.push(arcs.len() as u32);
        }
        let last = arcs.len() as u32;
        for arrival in ahead[jobs.len() % LONGEST_ARC].arrivals.iter().filter(|_| last > 0) {
            arcs.as_flattened_mut()[arrival.arc as usize] = last;
        }
        Some(Self { arcs, starts, tolerance: throttle.mean(jobs.len()) })
    }

    /// The nodes that decide `job`.
    pub(super) fn layer(&self, job: usize) -> Range<usize> {
        self.starts[job] as usize..self.starts[job + 1] as usize
    }

    /// Where a path is after `job`, if it was at `node` before and `takes` it or not.
    pub(super) fn after(&self, node: u32, job: usize, takes: bool) -> u32 {
        if self.layer(job).contains(&(node as usize)) {
            self.arcs[node as usize][usize::from(takes)]
        } else {
            node
        }
    }

    /// The longest path from each node to the end.
    pub(crate) fn longest_paths(&self, multipliers: &[i64]) -> Vec<i64> {
        let mut longest = vec![0; self.arcs.len() + 1];
        for (job, multiplier) in multipliers.iter().enumerate().rev() {
            for node in self.layer(job) {
                let [skip, take] = self.arcs[node];
                let taking =
                    longest.get(take as usize).map_or(i64::MIN, |length| length + multiplier);
                longest[node] = longest[skip as usize].max(taking);
            }
        }
        longest
    }

    pub(super) fn record(&self) -> Arcs {
        let mut arcs = Arcs::default();
        for job in 0..self.starts.len() - 1 {
            arcs.begin_layer(self.layer(job).len(), 2);
            for (arc, &node) in self.arcs[self.layer(job)].as_flattened().iter().enumerate() {
                if node == NO_ROOM {
                    arcs.push(arc % 2, CUT);
                } else {
                    let passed =
                        self.starts[job + 2..].iter().take_while(|&&at| at <= node).count();
                    arcs.pass_over(passed);
                    arcs.push(arc % 2, node - self.starts[job + 1 + passed]);
                }
            }
        }
        arcs
    }
}

/// Sets `next` to `state` with `job`, if there is room. A laxity that none of the `later` jobs can
/// use becomes 0, so that more states are alike.
fn take<T: Time>(
    state: &[Breakpoint<T>],
    job: &Job<T>,
    later: &[Job<T>],
    next: &mut Vec<Breakpoint<T>>,
) -> bool {
    let Some(own) = demand::room(state, job) else { return false };
    let (ahead, behind) =
        state.split_at(state.iter().take_while(|point| point.deadline() <= job.deadline).count());
    next.clear();
    next.extend_from_slice(ahead);
    for point in [own].into_iter().chain(behind.iter().map(|point| point.delayed(job.size))) {
        let early = later.iter().take_while(|job| job.release < point.finish);
        let is_of_use = early.enumerate().any(|(index, job)| {
            (job.size <= point.laxity) & (job.deadline < point.deadline()) | (index == FARTHEST)
        });
        let laxity = if is_of_use { point.laxity } else { T::ZERO };
        demand::push(next, 0, Breakpoint { laxity, ..point });
    }
    true
}

/// Sends an arc on to the first job after number `index` that `state` has room for. Returns the work.
fn forward<T: Time>(
    state: &[Breakpoint<T>],
    length: f64,
    arc: u32,
    jobs: &[Job<T>],
    index: usize,
    ahead: &mut [Layer<T>],
) -> usize {
    let last = (index + 1).next_multiple_of(LONGEST_ARC).min(jobs.len());
    let next =
        (index + 1..last).find(|&next| demand::room(state, &jobs[next]).is_some()).unwrap_or(last);
    let now = jobs.get(next).map_or(T::NEVER, |job| job.release);
    ahead[next % LONGEST_ARC].push(demand::at(state, now), length, arc);
    25 + 3 * (next - index)
}

/// Raises the tolerance while the layers are larger than can be afforded.
struct Throttle {
    least: f64,
    tolerance: f64,
    /// A moving average of the arcs that arrive at a layer.
    arrivals: f64,
    sum_of_logarithms: f64,
}

impl Throttle {
    fn new(least: f64) -> Self {
        Self { least, tolerance: least, arrivals: 0.0, sum_of_logarithms: 0.0 }
    }

    fn tolerance(
        &mut self,
        layer: usize,
        layers: usize,
        arrivals: usize,
        nodes_left: usize,
        budget: &Budget,
    ) -> f64 {
        self.arrivals += 0.1 * (arrivals as f64 - self.arrivals);
        let affordable = (0.9 * budget.work_left() / ARRIVAL_WORK).min(nodes_left as f64)
            / (layers - layer + 1) as f64;
        // Large layers come in bursts, which may spend ahead as long as that is made up for.
        let lead = 0.1 + 0.85 * layer as f64 / layers as f64 - budget.progress();
        let allowed = affordable * (1.0 + 5.0 * lead).max(0.5);
        let change = (self.arrivals / allowed).clamp(0.0, 10.0) - 1.0;
        self.tolerance =
            (self.tolerance * (1.0 + 0.05 * change)).min(MOST_TOLERANCE).max(self.least);
        self.sum_of_logarithms += libm::log(self.tolerance);
        self.tolerance
    }

    fn mean(&self, layers: usize) -> f64 {
        libm::exp(self.sum_of_logarithms / layers.max(1) as f64)
    }
}
