//! The rule of graphs. The file gives only arcs; the states are worked out here, layer by layer.

mod machine;
mod pool;

use std::collections::btree_map::{BTreeMap, Entry};

use num_bigint::BigInt;

use crate::instance::Whole;
use crate::part::Row;
use crate::words::{Refusal, Words};
use crate::{MOST, Setting};
use machine::Machine;
use pool::Pool;

/// The numbers that the states of a graph may hold at one time: 512 MiB.
const MOST_HELD: usize = 1 << 25;
/// As so many numbers count a node's value and its place in the map.
const NODE: usize = 8;
const MOST_IN_A_ROW: usize = 64;
const MOST_NODES: usize = u32::MAX as usize;

/// What some decisions leave for the jobs to come. It may have more room than they, and never less.
trait State: Clone {
    /// Whether an arc names the order of the machines.
    const IS_ROW: bool = false;
    /// Whether it matters which arc is the first to arrive at a node.
    const HAS_HOSTS: bool = false;

    /// The state with the job of `layer` on `machine`, at the job's release, if it fits.
    fn take(&self, jobs: &[Whole], layer: usize, machine: usize) -> Option<Self>;
    fn advance(&mut self, now: i128, until: i128);
    /// Gives it the room of `other` too.
    fn merge(&mut self, other: &Self);
    /// How many numbers it holds.
    fn size(&self) -> usize;
    fn reorder(&mut self, _order: &[usize]) {}
}

pub(crate) fn add(
    words: &mut Words,
    setting: &Setting,
    part: &[Whole],
    row: &mut Row,
) -> Result<(), Refusal> {
    let kind = words.one_of(&["one", "fast", "row", "pool"].map(|kind| (kind, kind)))?;
    let m = setting.machines;
    let is_sound = matches!(kind, "fast" | "pool") || !setting.migration || m == 1;
    words.require(is_sound, || format!("the kind `{kind}` is unsound with migration"))?;
    let problem = || format!("a row has at most {MOST_IN_A_ROW} machines");
    words.require(kind != "row" || m <= MOST_IN_A_ROW, problem)?;
    let (multiplier, longest) = (words.big()?, words.number(0..=MOST)?);

    let list = words.list(part.len())?;
    let has_own_weights = words.one_of(&[("own", true), ("weights", false)])?;
    let speed = if kind == "fast" { m as i128 } else { 1 };
    let (mut jobs, mut total) = (Vec::new(), 0);
    for index in list {
        let Whole { release, size, deadline, weight } = part[index];
        let weight = if has_own_weights { weight } else { words.number(0..=MOST - total)? };
        total += weight;
        row.costs[index] += &multiplier * weight;
        jobs.push(Whole { release: release * speed, size, deadline: deadline * speed, weight });
    }
    let problem = || "the jobs are not in the order of their releases".into();
    words.require(jobs.is_sorted_by_key(|job| job.release), problem)?;
    row.budget += multiplier * BigInt::from(longest) * if kind == "one" { m } else { 1 };

    match kind {
        "row" => walk(words, &jobs, longest, m, vec![Machine::default(); m]),
        "pool" => walk(words, &jobs, longest, 1, Pool::empty(m)),
        _ => walk(words, &jobs, longest, 1, Machine::default()),
    }
}

/// A layer, and a number in it.
type Name = (usize, usize);

/// The nodes that arcs have reached and that are still to be read, each with its value and state.
struct Frontier<S> {
    nodes: BTreeMap<Name, (i128, S)>,
    /// What has arrived ahead of a node's host.
    guests: Vec<(Name, i128, S)>,
    held: usize,
}

/// An arc that is not cut.
struct Arc {
    target: Name,
    is_host: bool,
    order: Vec<usize>,
}

/// Requires that no path is worth more than `longest`. A job can be taken in so many `ways`.
fn walk<S: State>(
    words: &mut Words,
    jobs: &[Whole],
    longest: i128,
    ways: usize,
    empty: S,
) -> Result<(), Refusal> {
    let mut frontier = Frontier { nodes: BTreeMap::new(), guests: Vec::new(), held: 0 };
    frontier.arrive((0, 0), 0, empty);
    let mut later: i128 = jobs.iter().map(|job| job.weight).sum();
    for (layer, job) in jobs.iter().enumerate() {
        later -= job.weight;
        let mut last_targets = vec![0; 1 + ways];
        for number in 0..words.below(MOST_NODES)? {
            let node = frontier.leave((layer, number));
            for (choice, last) in last_targets.iter_mut().enumerate() {
                let arc = Arc::read::<S>(words, layer, jobs.len(), last, ways)?;
                let Some((value, state)) = &node else { continue };
                let (value, state) = match choice {
                    0 => (*value, Some(state.clone())),
                    _ => (value + job.weight, state.take(jobs, layer, choice - 1)),
                };
                let Some(mut state) = state else { continue };
                let ends = |value: i128| {
                    let problem = || format!("a path is worth {value}, which exceeds {longest}");
                    words.require(value <= longest, problem)
                };
                let Some(Arc { target, is_host, order }) = arc else {
                    ends(value + later)?;
                    continue;
                };
                for next in layer + 1..jobs.len().min(target.0 + 1) {
                    state.advance(jobs[next - 1].release, jobs[next].release);
                    let is_full = || (0..ways).all(|way| state.take(jobs, next, way).is_none());
                    let problem = || format!("an arc passes over layer {next}, whose job fits");
                    words.require(next == target.0 || is_full(), problem)?;
                }
                state.reorder(&order);
                if target.0 == jobs.len() {
                    ends(value)?;
                } else if S::HAS_HOSTS && !is_host && !frontier.nodes.contains_key(&target) {
                    frontier.held += NODE + state.size();
                    frontier.guests.push((target, value, state));
                } else {
                    frontier.arrive(target, value, state);
                }
                let problem = || format!("its states hold more than {MOST_HELD} numbers");
                words.require(frontier.held <= MOST_HELD, problem)?;
            }
        }
        for (target, value, state) in std::mem::take(&mut frontier.guests) {
            frontier.held -= NODE + state.size();
            frontier.arrive(target, value, state);
        }
        if let Some((_, number)) = frontier.nodes.keys().next().filter(|name| name.0 == layer) {
            return Err(
                words.refuse(format!("layer {layer} lacks node {number}, which is reached"))
            );
        }
    }
    Ok(())
}

impl Arc {
    /// The next arc of `layer`, or none for a cut.
    fn read<S: State>(
        words: &mut Words,
        layer: usize,
        layers: usize,
        last: &mut usize,
        machines: usize,
    ) -> Result<Option<Self>, Refusal> {
        if words.accept("x")? {
            return Ok(None);
        }
        let passed = if words.accept(">")? { words.below(layers - layer)? } else { 0 };
        let is_host = words.accept("*")?;
        let target = (layer + 1 + passed, words.after(last, MOST_NODES)?);
        let mut order = Vec::new();
        while S::IS_ROW && order.len() < machines {
            let machine = words.below(machines)?;
            words.require(!order.contains(&machine), || "an arc names a machine twice".into())?;
            order.push(machine);
        }
        Ok(Some(Self { target, is_host, order }))
    }
}

impl<S: State> Frontier<S> {
    fn arrive(&mut self, name: Name, value: i128, state: S) {
        match self.nodes.entry(name) {
            Entry::Vacant(entry) => self.held += NODE + entry.insert((value, state)).1.size(),
            Entry::Occupied(entry) => {
                let (best, merged) = entry.into_mut();
                *best = value.max(*best);
                self.held -= merged.size();
                merged.merge(&state);
                self.held += merged.size();
            }
        }
    }

    fn leave(&mut self, name: Name) -> Option<(i128, S)> {
        self.nodes.remove(&name).inspect(|(_, state)| self.held -= NODE + state.size())
    }
}
