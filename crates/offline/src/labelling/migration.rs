//! The labels for several machines with migration. They can be exact while few jobs are pending.

use std::cmp::Reverse;

use super::backlog::{Backlog, MOST_PENDING};
use super::predecessors::Link;
use super::search::{self, Labels, Outcome, Stage, Task};
use super::tuning::relaxed::{MOST_LAG, MOST_TOLERANCE, TOLERANCE};
use crate::certificate::arcs::{Arcs, CUT};
use crate::portfolio::budget::{Budget, MEMORY_CAP};
use crate::portfolio::prices::{Prices, flat_rate};
use crate::problem::part::{Job, Part};
use crate::problem::time::Time;

/// What becomes of the labels when there are too many.
#[derive(Clone, Copy)]
enum Surplus<'a, T> {
    /// The worst at these prices are dropped, or at this flat rate for a tick if there are none.
    Dropped(Option<&'a Prices<T>>, f64),
    /// Those that nearly dominate each other are merged, so the best may not be feasible.
    Merged,
}

struct State<T> {
    backlog: Backlog<T>,
    value: T,
    score: f64,
    /// Twice its parent's number, plus 1 if it took the latest job, which `link` does not show yet.
    arc: usize,
    link: Link,
}

/// What rules out most pairs of states in a test of dominance.
#[derive(Clone, Copy)]
struct Key<T> {
    value: T,
    work: T,
    latest_start: T,
}

struct Migration<'a, T> {
    part: &'a Part<'a, T>,
    surplus: Surplus<'a, T>,
    states: Vec<State<T>>,
    /// Those of the states, and the memory that they will need at the next step.
    keys: Vec<Key<T>>,
    bytes: usize,
    /// For each arc of this step, the state that it leads to.
    targets: Vec<u32>,
}

/// The outcome puts all its jobs on machine 0.
pub(super) fn search<T: Time>(
    task: &Task<T>,
    prices: Option<&Prices<T>>,
    budget: &mut Budget,
) -> Option<Outcome> {
    let surplus = Surplus::Dropped(prices, flat_rate(&task.part));
    search::search(Migration::new(&task.part, surplus), task, budget)
}

/// Only the bound of its outcome counts.
pub(super) fn relaxed_search<T: Time>(task: &Task<T>, budget: &mut Budget) -> Option<Outcome> {
    search::search(Migration::new(&task.part, Surplus::Merged), task, budget)
}

impl<T: Time> Labels<T> for Migration<'_, T> {
    fn len(&self) -> usize {
        self.states.len()
    }

    fn extend(&mut self, stage: &mut Stage<T>, budget: &mut Budget) -> Option<()> {
        let (Part { jobs, machines, .. }, index) = (*self.part, stage.job);
        let width = stage.beam.width(index, self.states.len(), budget);
        let (now, until) =
            (jobs[index].release, jobs.get(index + 1).unwrap_or(&jobs[index]).release);
        let mut candidates = self.branch(stage, budget)?;
        for state in &mut candidates {
            state.backlog.advance(now, until, jobs, machines);
            budget.spend(300 + 12 * state.backlog.subsets()).then_some(())?;
        }
        self.keys.clear();
        self.bytes = stage.predecessors.bytes();
        if let Surplus::Dropped(prices, flat_rate) = self.surplus {
            let quote = prices.map(|prices| prices.at(until));
            let price = |(job, work): (u32, T)| match &quote {
                Some(quote) => quote.work(work, jobs[job as usize].deadline),
                None => flat_rate * work.float(),
            };
            for state in &mut candidates {
                let pending: f64 = state.backlog.shares().map(price).sum();
                state.score = self.part.average.jobs(state.value) - pending;
            }
            candidates.sort_by(|a, b| b.score.total_cmp(&a.score));
            self.select(candidates, stage, width, budget)?;
        } else {
            self.merge(candidates, until, stage, budget)?;
        }
        stage.arcs.iter_mut().for_each(|arcs| self.record(arcs));
        Some(())
    }

    fn paths(&mut self) -> impl Iterator<Item = (T, &mut Link)> {
        self.states.iter_mut().map(|state| (state.value, &mut state.link))
    }
}

impl<'a, T: Time> Migration<'a, T> {
    fn new(part: &'a Part<'a, T>, surplus: Surplus<'a, T>) -> Self {
        let backlog = Backlog::empty();
        let idle = State { backlog, value: T::ZERO, score: 0.0, arc: 0, link: Link::START };
        Self { part, surplus, states: vec![idle], keys: Vec::new(), bytes: 0, targets: Vec::new() }
    }

    /// Each state with the job and without it.
    fn branch(&mut self, stage: &mut Stage<T>, budget: &mut Budget) -> Option<Vec<State<T>>> {
        let Part { jobs, machines, .. } = *self.part;
        let mut candidates = Vec::with_capacity(2 * self.states.len());
        self.targets.clear();
        self.targets.resize(2 * self.states.len(), CUT);
        for (parent, state) in self.states.drain(..).enumerate() {
            budget.spend(100 + 8 * state.backlog.subsets()).then_some(())?;
            let with_job = |backlog: &Backlog<T>| backlog.with(stage.job as u32, jobs, machines);
            let backlog = match self.surplus {
                _ if state.backlog.jobs.len() < MOST_PENDING => with_job(&state.backlog),
                Surplus::Merged => with_job(&state.backlog.without_least()),
                Surplus::Dropped(..) => {
                    stage.beam.is_exact = false;
                    None
                }
            };
            let (value, arc) = (state.value + jobs[stage.job].weight, 2 * parent + 1);
            candidates.extend(backlog.map(|backlog| State { backlog, value, arc, ..state }));
            candidates.push(State { arc: 2 * parent, ..state });
        }
        candidates.retain(|state| state.value >= stage.needed);
        Some(candidates)
    }

    /// Keeps the first `width` candidates that are not dominated.
    fn select(
        &mut self,
        candidates: Vec<State<T>>,
        stage: &mut Stage<T>,
        width: usize,
        budget: &mut Budget,
    ) -> Option<()> {
        for state in candidates {
            if self.is_dominated(&state, budget)? {
                continue;
            } else if self.states.len() >= width || !self.keep(state, stage) {
                stage.beam.is_exact = false;
                break;
            }
        }
        Some(())
    }

    /// Merges each candidate into one that is less than an average job ahead, and that would
    /// dominate it if each job were spared a share of the time to its deadline. The share grows as
    /// the budget shrinks.
    fn merge(
        &mut self,
        mut candidates: Vec<State<T>>,
        now: T,
        stage: &mut Stage<T>,
        budget: &mut Budget,
    ) -> Option<()> {
        let jobs = self.part.jobs;
        (budget.progress() <= MOST_LAG + stage.job as f64 / jobs.len() as f64).then_some(())?;
        let work = |state: &State<T>| 400 + 20 * state.backlog.subsets() + 10 * candidates.len();
        let work = candidates.iter().map(work).sum::<usize>() as f64;
        let scarcity = work * (jobs.len() - stage.job) as f64 / budget.work_left();
        let tolerance = (TOLERANCE * scarcity).min(MOST_TOLERANCE);
        let spared = |job: u32| (jobs[job as usize].deadline - now).share(tolerance);

        candidates.sort_by_key(|state| (Reverse(state.value), state.backlog.work()));
        let (mut guests, reach) = (Vec::new(), T::from_ticks(self.part.average.weight()));
        for state in candidates {
            if self.is_dominated(&state, budget)? {
                continue;
            }
            let mut work = 0;
            let host = (self.states.iter().enumerate().rev())
                .take_while(|(_, peer)| peer.value < state.value + reach)
                .inspect(|_| work += 80)
                .find(|(_, peer)| peer.backlog.is_within(&state.backlog, jobs, spared));
            match host {
                Some((host, _)) => {
                    self.targets[state.arc] = host as u32;
                    guests.push((host, state.backlog));
                }
                None => self.keep(state, stage).then_some(())?,
            }
            budget.spend(work).then_some(())?;
        }
        // Only now, so that merges do not add up within a step.
        for (host, guest) in guests {
            self.states[host].backlog.absorb(&guest, jobs);
            budget.spend(4 * self.states[host].backlog.subsets());
        }
        Some(())
    }

    /// Leads its arc to a state that dominates it. Returns nothing if the budget runs out.
    fn is_dominated(&mut self, state: &State<T>, budget: &mut Budget) -> Option<bool> {
        let (jobs, own) = (self.part.jobs, state.key(self.part.jobs));
        let mut work = 30 + 3 * self.keys.len() / 2;
        let stronger = (self.keys.iter().enumerate())
            .filter(|(_, key)| {
                (key.value >= own.value)
                    & (key.work <= own.work)
                    & (key.latest_start >= own.latest_start)
            })
            .inspect(|_| work += 40)
            .map(|(other, _)| other)
            .find(|&other| self.states[other].backlog.is_within(&state.backlog, jobs, |_| T::ZERO));
        self.targets[state.arc] = stronger.map_or(CUT, |other| other as u32);
        budget.spend(work).then_some(stronger.is_some())
    }

    fn record(&self, arcs: &mut Arcs) {
        arcs.begin_layer(self.targets.len() / 2, 2);
        for (arc, &target) in self.targets.iter().enumerate() {
            if self.states.get(target as usize).is_some_and(|state| state.arc == arc) {
                arcs.mark_host();
            }
            arcs.push(arc % 2, target);
        }
    }

    /// Returns false if there is no memory for it.
    fn keep(&mut self, mut state: State<T>, stage: &mut Stage<T>) -> bool {
        // At the next step it has two successors, one of twice its size.
        self.bytes += 4 * (128 + state.backlog.subsets() * size_of::<T>());
        if self.bytes > MEMORY_CAP && !self.states.is_empty() {
            return false;
        }
        if state.arc % 2 == 1 {
            state.link = stage.predecessors.extend(state.link, stage.job, 0);
        }
        self.targets[state.arc] = self.states.len() as u32;
        self.keys.push(state.key(self.part.jobs));
        self.states.push(state);
        true
    }
}

impl<T: Time> State<T> {
    fn key(&self, jobs: &[Job<T>]) -> Key<T> {
        let Self { value, backlog, .. } = self;
        Key { value: *value, work: backlog.work(), latest_start: backlog.latest_start(jobs) }
    }
}
