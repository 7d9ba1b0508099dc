//! The rule of graphs. The file gives only arcs; the states are worked out here, layer by layer.

mod machine;
mod pool;

use std::collections::btree_map::{BTreeMap, Entry};

use crate::instance::Whole;
use crate::part::Part;
use crate::{Checked, MOST, Setting, Words};
use machine::Machine;

/// The numbers that the nodes of a graph may hold at one time: 1 GiB.
const MOST_HELD: usize = 1 << 26;
/// As so many numbers count a node's value and its place in the map.
const NODE: usize = 10;
const WIDEST_ROW: usize = 64;
const MOST_NODES: usize = u32::MAX as usize;

/// What some decisions leave for the jobs to come. It may have more room than they, and never less.
trait State: Clone {
    /// Whether it matters which of two states is merged into the other.
    const HAS_HOSTS: bool = false;

    /// The state with the job of `layer` on `machine`, at the job's release, if it fits.
    fn take(&self, jobs: &[Whole], layer: usize, machine: usize) -> Option<Self>;
    fn advance(&mut self, now: i128, until: i128);
    /// Gives it the room of `other` too.
    fn merge(&mut self, other: &Self);
    /// How many numbers it holds.
    fn size(&self) -> usize;
    fn reorder(&mut self, _machines: &[usize]) {}
}

pub(crate) fn add(words: &mut Words, setting: &Setting, part: &mut Part) -> Checked<()> {
    let (kind, m) = (words.one_of(&["one", "fast", "row", "pool"])?, setting.machines);
    let is_sound = matches!(kind, "fast" | "pool") || !setting.migration || m == 1;
    require!(is_sound, "the kind `{kind}` is unsound with migration");
    require!(kind != "row" || m <= WIDEST_ROW, "a row has at most {WIDEST_ROW} machines");
    let (multiplier, longest) = (words.big()?, words.number(0..=MOST)?);

    let list = words.list(part.jobs.len())?;
    let has_own_weights = words.one_of(&["own", "weights"])? == "own";
    let speed = if kind == "fast" { m as i128 } else { 1 };
    let (mut jobs, mut total) = (Vec::new(), 0);
    for index in list {
        let Whole { release, size, deadline, weight } = part.jobs[index];
        let weight = if has_own_weights { weight } else { words.number(0..=MOST - total)? };
        total += weight;
        part.costs[index] += &multiplier * weight;
        jobs.push(Whole { release: release * speed, size, deadline: deadline * speed, weight });
    }
    let is_sorted = jobs.is_sorted_by_key(|job| job.release);
    require!(is_sorted, "the jobs are not in the order of their releases");
    part.budget += multiplier * longest * if kind == "one" { m } else { 1 };

    match kind {
        "row" => walk(words, &jobs, longest, vec![Machine::default(); m], m),
        "pool" => walk(words, &jobs, longest, pool::Pool::empty(m), 0),
        _ => walk(words, &jobs, longest, Machine::default(), 0),
    }
}

/// Requires that no path is worth more than `longest`. Each arc names the order of `m` machines.
fn walk(
    words: &mut Words,
    jobs: &[Whole],
    longest: i128,
    empty: impl State,
    m: usize,
) -> Checked<()> {
    let mut frontier = Frontier { nodes: BTreeMap::new(), guests: 0, held: 0 };
    frontier.arrive((0, 0), true, 0, empty);
    let (mut later, ways) = (jobs.iter().map(|job| job.weight).sum::<i128>(), m.max(1));
    for (layer, job) in jobs.iter().enumerate() {
        later -= job.weight;
        let mut last_targets = vec![0; 1 + ways];
        for number in 0..words.below(MOST_NODES)? {
            let node = frontier.leave((layer, number));
            for (choice, last) in last_targets.iter_mut().enumerate() {
                let chosen = node.as_ref().and_then(|(value, state)| match choice {
                    0 => Some((*value, state.clone())),
                    _ => Some((value + job.weight, state.take(jobs, layer, choice - 1)?)),
                });
                if words.accept("x")? {
                    let most = chosen.map_or(0, |(value, _)| value + later);
                    require!(most <= longest, "a cut is worth {most}, not {longest}");
                    continue;
                }
                let passed = if words.accept(">")? { words.below(jobs.len() - layer)? } else { 0 };
                let is_host = words.accept("*")?;
                let target = (layer + 1 + passed, words.after(last, MOST_NODES)?);
                let order = (0..m).map(|_| words.below(m)).collect::<Checked<Vec<_>>>()?;
                require!((0..m).all(|it| order.contains(&it)), "an arc names a machine twice");

                let Some((value, mut state)) = chosen else { continue };
                for next in layer + 1..jobs.len().min(target.0 + 1) {
                    state.advance(jobs[next - 1].release, jobs[next].release);
                    let fits = |way| state.take(jobs, next, way).is_some();
                    let is_valid = next == target.0 || !(0..ways).any(fits);
                    require!(is_valid, "an arc passes over layer {next}, whose job fits");
                }
                require!(value <= longest, "a path is worth {value}, not {longest}");
                if target.0 < jobs.len() {
                    state.reorder(&order);
                    frontier.arrive(target, is_host, value, state);
                    require!(frontier.held <= MOST_HELD, "its states hold more than 1 GiB");
                }
            }
        }
        if let Some(&((first, number), _)) = frontier.nodes.keys().next() {
            require!(first > layer, "layer {layer} lacks node {number}, which is reached");
        }
    }
    Ok(())
}

/// A layer, and a number in it.
type Name = (usize, usize);

/// The nodes that arcs have reached and that are still to be read, each with its value and state.
struct Frontier<S> {
    /// A guest may arrive ahead of its host, so it waits under a serial number. Hosts have 0.
    nodes: BTreeMap<(Name, u64), (i128, S)>,
    guests: u64,
    held: usize,
}

impl<S: State> Frontier<S> {
    fn arrive(&mut self, name: Name, is_host: bool, value: i128, state: S) {
        self.guests += 1;
        match self.nodes.entry((name, if is_host || !S::HAS_HOSTS { 0 } else { self.guests })) {
            Entry::Vacant(entry) => self.held += NODE + entry.insert((value, state)).1.size(),
            Entry::Occupied(mut entry) => {
                self.held -= entry.get().1.size();
                Self::merge(entry.get_mut(), (value, state));
                self.held += entry.get().1.size();
            }
        }
    }

    fn leave(&mut self, name: Name) -> Option<(i128, S)> {
        let next = || Some(self.nodes.first_entry().filter(|it| it.key().0 == name)?.remove());
        let mut arrivals = std::iter::from_fn(next).inspect(|it| self.held -= NODE + it.1.size());
        let mut node = arrivals.next()?;
        arrivals.for_each(|guest| Self::merge(&mut node, guest));
        Some(node)
    }

    fn merge(node: &mut (i128, S), (value, state): (i128, S)) {
        node.0 = value.max(node.0);
        node.1.merge(&state);
    }
}
