//! The rule of graphs. The file gives only arcs; the states are worked out here, layer by layer.

mod machine;
mod pool;

use std::collections::btree_map::{BTreeMap, Entry};
use std::ops::Range;

use crate::instance::Whole;
use crate::part::Row;
use crate::words::{Checked, Words};
use crate::{MOST, Setting};
use machine::Machine;
use pool::Pool;

/// The numbers that the states of a graph may hold at one time: 512 MiB.
const MOST_HELD: usize = 1 << 25;
/// As so many numbers count a node's value and its place in the map.
const NODE: usize = 8;
const WIDEST_ROW: usize = 64;
const MOST_NODES: usize = u32::MAX as usize;

/// What some decisions leave for the jobs to come. It may have more room than they, and never less.
trait State: Clone {
    /// Whether it matters which arc is the first to arrive at a node.
    const HAS_HOSTS: bool = false;

    /// The state with the job of `layer` on `machine`, at the job's release, if it fits.
    fn take(&self, jobs: &[Whole], layer: usize, machine: usize) -> Option<Self>;
    fn advance(&mut self, now: i128, until: i128);
    /// Gives it the room of `other` too.
    fn merge(&mut self, other: &Self);
    /// How many numbers it holds.
    fn size(&self) -> usize;
    /// How many machines it tells apart. An arc names their order.
    fn machines(&self) -> usize {
        0
    }
    fn reorder(&mut self, _order: &[usize]) {}
}

pub(crate) fn add(
    words: &mut Words,
    setting: &Setting,
    part: &[Whole],
    row: &mut Row,
) -> Checked<()> {
    let kind = words.one_of(&["one", "fast", "row", "pool"].map(|kind| (kind, kind)))?;
    let m = setting.machines;
    let is_sound = matches!(kind, "fast" | "pool") || !setting.migration || m == 1;
    require!(words, is_sound, "the kind `{kind}` is unsound with migration");
    require!(words, kind != "row" || m <= WIDEST_ROW, "a row has at most {WIDEST_ROW} machines");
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
    let is_sorted = jobs.is_sorted_by_key(|job| job.release);
    require!(words, is_sorted, "the jobs are not in the order of their releases");
    row.budget += multiplier * longest * if kind == "one" { m } else { 1 };

    match kind {
        "row" => walk(words, &jobs, longest, vec![Machine::default(); m]),
        "pool" => walk(words, &jobs, longest, Pool::empty(m)),
        _ => walk(words, &jobs, longest, Machine::default()),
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

/// Requires that no path is worth more than `longest`.
fn walk<S: State>(words: &mut Words, jobs: &[Whole], longest: i128, empty: S) -> Checked<()> {
    let (machines, ways) = (empty.machines(), empty.machines().max(1));
    let mut frontier = Frontier { nodes: BTreeMap::new(), guests: Vec::new(), held: 0 };
    frontier.arrive((0, 0), 0, empty);
    let mut later: i128 = jobs.iter().map(|job| job.weight).sum();
    for (layer, job) in jobs.iter().enumerate() {
        later -= job.weight;
        let mut last_targets = vec![0; 1 + ways];
        for number in 0..words.below(MOST_NODES)? {
            let node = frontier.leave((layer, number));
            for (choice, last) in last_targets.iter_mut().enumerate() {
                let arc = arc(words, layer..jobs.len(), last, machines)?;
                let Some((value, state)) = &node else { continue };
                let (value, state) = match choice {
                    0 => (*value, Some(state.clone())),
                    _ => (value + job.weight, state.take(jobs, layer, choice - 1)),
                };
                let Some(mut state) = state else { continue };
                let Some(Arc { target, is_host, order }) = arc else {
                    require!(words, value + later <= longest, "a cut is worth {}", value + later);
                    continue;
                };
                for next in layer + 1..jobs.len().min(target.0 + 1) {
                    state.advance(jobs[next - 1].release, jobs[next].release);
                    let fits = |way| state.take(jobs, next, way).is_some();
                    let is_valid = next == target.0 || !(0..ways).any(fits);
                    require!(words, is_valid, "an arc passes over layer {next}, whose job fits");
                }
                state.reorder(&order);
                if target.0 == jobs.len() {
                    require!(words, value <= longest, "a path is worth {value}, not {longest}");
                } else if S::HAS_HOSTS && !is_host && !frontier.nodes.contains_key(&target) {
                    frontier.held += NODE + state.size();
                    frontier.guests.push((target, value, state));
                } else {
                    frontier.arrive(target, value, state);
                }
                require!(words, frontier.held <= MOST_HELD, "its states hold more than 512 MiB");
            }
        }
        for (target, value, state) in std::mem::take(&mut frontier.guests) {
            frontier.held -= NODE + state.size();
            frontier.arrive(target, value, state);
        }
        let (first, number) = frontier.nodes.keys().next().copied().unwrap_or((jobs.len(), 0));
        require!(words, first > layer, "layer {layer} lacks node {number}, which is reached");
    }
    Ok(())
}

/// The next arc of the first of the layers that are `left`, or none for a cut.
fn arc(words: &mut Words, left: Range<usize>, last: &mut usize, m: usize) -> Checked<Option<Arc>> {
    if words.accept("x")? {
        return Ok(None);
    }
    let passed = if words.accept(">")? { words.below(left.len())? } else { 0 };
    let is_host = words.accept("*")?;
    let target = (left.start + 1 + passed, words.after(last, MOST_NODES)?);
    let order = (0..m).map(|_| words.below(m)).collect::<Checked<Vec<_>>>()?;
    require!(words, (0..m).all(|it| order.contains(&it)), "an arc names a machine twice");
    Ok(Some(Arc { target, is_host, order }))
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
