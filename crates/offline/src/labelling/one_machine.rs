//! The labels for one machine.
//!
//! A label that has no more value than another, and no more room, is dropped. Few remain unless many
//! windows overlap. The search then gives up, unless it is [`relaxed`](super::relaxed).

use std::cmp::Reverse;

use super::predecessors::Link;
use super::profiles::{self, Outline, Profiles, Step};
use super::search::{self, Labels, Outcome, Stage, Task};
use super::tuning::exact::{LAG, LAYERS_LIKE_IT};
use super::tuning::relaxed::{FEW, MOST_TOLERANCE, REGROWTH, SCARCE_WORK};
use crate::certificate::arcs::CUT;
use crate::portfolio::budget::{Budget, MEMORY_CAP};
use crate::problem::demand::is_within;
use crate::problem::part::Part;
use crate::problem::time::Time;

/// What becomes of a label that another nearly dominates.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Similar {
    Kept,
    /// The other gets its room too, so the best label may not be feasible.
    Merged,
}

#[derive(Clone, Copy)]
struct Label<T> {
    value: T,
    outline: Outline<T>,
    profile: u32,
    /// Twice its parent's number, plus 1 if it took the latest job, which `link` does not show yet.
    arc: u32,
    link: Link,
}

#[derive(Default)]
struct Layer<T> {
    labels: Vec<Label<T>>,
    profiles: Profiles<T>,
    /// For each arc into this layer, the label that it leads to. Empty unless arcs are recorded.
    targets: Vec<u32>,
}

struct OneMachine<'a, T, S> {
    part: &'a Part<'a, T>,
    steps: S,
    similar: Similar,
    layer: Layer<T>,
    /// The fewest labels since the last merge.
    fewest: usize,
    /// Scratch space.
    next: Layer<T>,
    earliest: Vec<T>,
    originals: Vec<(Outline<T>, u32)>,
    hosts: Vec<u32>,
    tightened: Profiles<T>,
}

/// Looks for jobs that fit on one machine, however many the part has.
pub(super) fn search<T: Time>(
    task: &Task<T>,
    similar: Similar,
    budget: &mut Budget,
) -> Option<Outcome> {
    let mut layer = Layer::default();
    let (profile, outline) = (layer.profiles.push(&[]), Outline::of(&[]));
    layer.labels.push(Label { value: T::ZERO, outline, profile, arc: 0, link: Link::START });
    let labels = OneMachine {
        part: &task.part,
        steps: profiles::steps(task.part.jobs),
        similar,
        layer,
        fewest: 1,
        next: Layer::default(),
        earliest: Vec::new(),
        originals: Vec::new(),
        hosts: Vec::new(),
        tightened: Profiles::default(),
    };
    search::search(labels, task, budget)
}

impl<T: Time, S: Iterator<Item = Step<T>>> Labels<T> for OneMachine<'_, T, S> {
    fn len(&self) -> usize {
        self.layer.labels.len()
    }

    fn extend(&mut self, stage: &mut Stage<T>, budget: &mut Budget) -> Option<()> {
        let step = self.steps.next()?;
        self.next.branch(&self.layer, &step, stage);
        let work = 50 * self.next.labels.len() + self.next.profiles.bytes() / 2;
        (self.can_afford(work, stage.job, budget) && budget.spend(work)).then_some(())?;
        self.next.drop_dominated(&mut self.earliest, budget)?;
        let labels = self.next.labels.len();
        self.fewest = self.fewest.min(labels);
        if self.similar == Similar::Merged && labels > FEW.max(self.fewest + self.fewest / REGROWTH)
        {
            self.merge(step.next_release, self.tolerance(stage.job, budget), budget)?;
            self.fewest = self.next.labels.len();
        }
        let next = &mut self.next;
        for label in next.labels.iter_mut().filter(|label| label.arc % 2 == 1) {
            label.link = stage.predecessors.extend(label.link, stage.job, 0);
        }
        if let Some(arcs) = &mut stage.arcs {
            arcs.begin_layer(self.layer.labels.len(), 2);
            next.targets.iter().enumerate().for_each(|(arc, &target)| arcs.push(arc % 2, target));
        }
        std::mem::swap(&mut self.layer, next);
        Some(())
    }

    fn paths(&mut self) -> impl Iterator<Item = (T, &mut Link)> {
        self.layer.labels.iter_mut().map(|label| (label.value, &mut label.link))
    }
}

impl<T: Time, S> OneMachine<'_, T, S> {
    /// Whether the search is likely to get to its end, when the layer of `job` takes so much `work`.
    fn can_afford(&self, work: usize, job: usize, budget: &Budget) -> bool {
        let jobs = self.part.jobs.len();
        let is_hopeless = (work * (jobs - job).min(LAYERS_LIKE_IT)) as f64 > budget.work_left();
        // A search that merges can catch up.
        let lag = (LAG.0 / (jobs as f64).sqrt()).min(LAG.1);
        let is_behind =
            self.similar == Similar::Kept && budget.progress() > lag + job as f64 / jobs as f64;
        let bytes = 8 * (size_of_val(&self.next.labels[..]) + self.next.profiles.bytes());
        !is_hopeless && !is_behind && bytes < MEMORY_CAP
    }

    /// By which share two profiles may differ and be merged. It grows with the number of labels,
    /// which keeps their peaks low, and as the work that is left for each job shrinks.
    fn tolerance(&self, job: usize, budget: &Budget) -> f64 {
        let scarcity = SCARCE_WORK * (self.part.jobs.len() - job) as f64 / budget.work_left();
        (self.next.labels.len() as f64 * scarcity * scarcity.sqrt()).min(MOST_TOLERANCE)
    }

    /// Merges each label into one that is less than an average job ahead, and that would dominate it
    /// if it had `tolerance` less room. That is judged by the other's original profile, so that
    /// merges do not add up.
    fn merge(&mut self, now: T, tolerance: f64, budget: &mut Budget) -> Option<()> {
        let Self { next: Layer { labels, profiles, targets }, originals, hosts, .. } = self;
        originals.clear();
        hosts.clear();
        let (mut first_peer, reach) = (0, T::from_ticks(self.part.average.weight()));
        for index in 0..labels.len() {
            let label = labels[index];
            while first_peer < originals.len() && labels[first_peer].value >= label.value + reach {
                first_peer += 1;
            }
            self.tightened.clear();
            let limit = self.tightened.push_tightened(&profiles[label.profile], now, tolerance);
            let (limit, outline) = (&self.tightened[limit], Outline::of(&self.tightened[limit]));
            let host = (first_peer..originals.len()).rfind(|&peer| {
                let (other, profile) = originals[peer];
                other.may_be_within(&outline) && is_within(&profiles[profile], limit)
            });
            hosts.push(host.unwrap_or(originals.len()) as u32);
            let compared = originals.len() - host.unwrap_or(first_peer);
            if let Some(host) = host.map(|host| &mut labels[host]) {
                host.profile = profiles.push_meet([host.profile, label.profile]);
                host.outline = Outline::of(&profiles[host.profile]);
            } else {
                labels[originals.len()] = label;
                originals.push((label.outline, label.profile));
            }
            budget.spend(90 + 4 * compared).then_some(())?;
        }
        labels.truncate(originals.len());
        for target in targets {
            *target = hosts.get(*target as usize).copied().unwrap_or(CUT);
        }
        Some(())
    }
}

impl<T: Time> Layer<T> {
    /// Becomes the successors of `before` that have the value that is needed.
    fn branch(&mut self, before: &Self, step: &Step<T>, stage: &Stage<T>) {
        self.labels.clear();
        self.profiles.clear();
        self.targets.clear();
        self.targets.resize(if stage.arcs.is_some() { 2 * before.labels.len() } else { 0 }, CUT);
        for (takes, gain) in [(false, T::ZERO), (true, step.job.weight)] {
            for (label, number) in before.labels.iter().zip(0..) {
                let (value, from) = (label.value + gain, &before.profiles[label.profile]);
                if value >= stage.needed
                    && let Some(profile) = self.profiles.push_successor(from, step, takes)
                {
                    let (outline, arc) =
                        (Outline::of(&self.profiles[profile]), 2 * number + u32::from(takes));
                    self.labels.push(Label { value, outline, profile, arc, link: label.link });
                }
            }
        }
    }

    /// `earliest` is scratch space, for the earliest finish among the labels up to each.
    fn drop_dominated(&mut self, earliest: &mut Vec<T>, budget: &mut Budget) -> Option<()> {
        // The skips and the takes are each nearly in order, which a merge sort makes use of.
        self.labels.sort_by_key(|label| (Reverse(label.value), label.outline));
        earliest.clear();
        for index in 0..self.labels.len() {
            let label = self.labels[index];
            let (finish, kept) = (label.outline.finish, earliest.len());
            let mut compared = 0;
            let is_dominated = (self.labels[..kept].iter().zip(&*earliest).rev())
                .take_while(|&(_, &earliest)| earliest <= finish)
                .inspect(|_| compared += 1)
                .any(|(other, _)| {
                    other.outline.may_be_within(&label.outline)
                        && is_within(&self.profiles[other.profile], &self.profiles[label.profile])
                });
            if let Some(target) = self.targets.get_mut(label.arc as usize) {
                *target = (if is_dominated { kept - compared } else { kept }) as u32;
            }
            if !is_dominated {
                self.labels[kept] = label;
                earliest.push(earliest.last().map_or(finish, |&earliest| earliest.min(finish)));
            }
            budget.spend(4 * compared).then_some(())?;
        }
        self.labels.truncate(earliest.len());
        Some(())
    }
}
