//! The labels for one machine.
//!
//! A label that has no more value than another, and no more room, is dropped. Few remain unless many
//! windows overlap. The search then gives up, unless it is [`relaxed`](super::relaxed).

use std::cmp::Reverse;

use super::likeness::Likeness;
use super::marks::{Marks, Scale};
use super::predecessors::Link;
use super::profiles::{self, Outline, Profiles, Step};
use super::search::{self, Labels, Outcome, Stage, Task};
use super::tuning::exact::{LAG, LAYERS_LIKE_IT};
use super::tuning::relaxed::{FEW, MOST_REACH, RESERVE, SCARCE_WORK};
use crate::certificate::arcs::CUT;
use crate::portfolio::budget::{Budget, MEMORY_CAP};
use crate::problem::demand::{self, Breakpoint, is_within};
use crate::problem::part::Part;
use crate::problem::time::Time;
use crate::problem::value::Value;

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
    /// Set if similar labels are merged.
    likeness: Option<Likeness<'a, T>>,
    scale: Scale,
    layer: Layer<T>,
    next: Layer<T>,
    sieve: Sieve<T>,
}

/// What is known of the labels of a layer that have been kept so far.
#[derive(Default)]
struct Sieve<T> {
    /// For each, the earliest finish among the labels up to it.
    earliest: Vec<T>,
    /// Its marks, and its profile before any merge. Others are compared with that, so that merges
    /// do not add up.
    marks: Vec<Marks>,
    originals: Vec<u32>,
    scratch: Vec<Breakpoint<T>>,
}

/// Looks for jobs that fit on one machine, however many the part has.
pub(super) fn search<T: Time>(
    task: &Task<T>,
    similar: Similar,
    budget: &mut Budget,
) -> Option<Outcome> {
    let (mut layer, jobs) = (Layer::default(), task.part.jobs);
    let (profile, outline) = (layer.profiles.push(&[]), Outline::of(&[]));
    layer.labels.push(Label { value: T::ZERO, outline, profile, arc: 0, link: Link::START });
    let labels = OneMachine {
        part: &task.part,
        steps: profiles::steps(jobs),
        likeness: (similar == Similar::Merged).then(|| Likeness::new(jobs)),
        scale: Scale::new(jobs),
        layer,
        next: Layer::default(),
        sieve: Sieve::default(),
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
        let is_crowded = self.next.labels.len() > FEW;
        let mut reach = self.part.average.weight();
        if is_crowded && self.likeness.is_some() {
            let scarcity = self.scarcity(stage.job, budget);
            let labels = self.layer.labels.len();
            self.likeness.as_mut()?.prepare(stage.job + 1, step.next_release, labels, scarcity);
            reach *= scarcity.clamp(1.0, MOST_REACH) as Value;
        }
        self.sift(step.next_release, is_crowded.then_some(T::from_ticks(reach)), budget)?;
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
            self.likeness.is_none() && budget.progress() > lag + job as f64 / jobs as f64;
        let bytes = 8 * (size_of_val(&self.next.labels[..]) + self.next.profiles.bytes());
        !is_hopeless && !is_behind && bytes < MEMORY_CAP
    }

    /// It grows as the work that is left for each job shrinks.
    fn scarcity(&self, job: usize, budget: &Budget) -> f64 {
        let jobs = self.part.jobs.len();
        SCARCE_WORK * (jobs - job + jobs / RESERVE) as f64 / budget.work_left()
    }

    /// Drops the labels that are dominated. A relaxed search also merges each label into one that
    /// is like it and less than `reach` ahead. Without a `reach` they are so few that it does not pay.
    fn sift(&mut self, now: T, reach: Option<T>, budget: &mut Budget) -> Option<()> {
        let Layer { labels, profiles, targets } = &mut self.next;
        let Sieve { earliest, marks, originals, scratch } = &mut self.sieve;
        let likeness = self.likeness.as_ref().zip(reach);
        let marks_of = |profile: &[Breakpoint<T>]| {
            reach.map_or_else(Marks::default, |_| self.scale.marks(profile, now))
        };
        // The skips and the takes are each nearly in order, which a merge sort makes use of.
        labels.sort_by_key(|label| (Reverse(label.value), label.outline));
        earliest.clear();
        marks.clear();
        originals.clear();
        let mut first_peer = 0;
        for index in 0..labels.len() {
            let (label, kept) = (labels[index], marks.len());
            let (own, finish) = (&profiles[label.profile], label.outline.finish);
            let own_marks = marks_of(own);
            let first = earliest.partition_point(|&earliest| earliest > finish);
            let mut work = 0;
            let mut host = last_within(&marks[first..], &own_marks, &mut work, |other| {
                is_within(&profiles[labels[first + other].profile], own)
            })
            .map(|other| first + other);
            if let Some((likeness, reach)) = likeness.filter(|_| host.is_none()) {
                while first_peer < kept && labels[first_peer].value >= label.value + reach {
                    first_peer += 1;
                }
                likeness.tighten(own, scratch);
                work += 40 + 12 * own.len();
                host = last_within(&marks[first_peer..], &marks_of(scratch), &mut work, |other| {
                    is_within(&profiles[originals[first_peer + other]], scratch)
                })
                .map(|other| first_peer + other);
                if let Some(host) = host.map(|host| &mut labels[host]) {
                    demand::meet(&profiles[host.profile], own, scratch);
                    host.profile = profiles.push(scratch);
                    work += 80;
                }
            }
            if let Some(target) = targets.get_mut(label.arc as usize) {
                *target = host.unwrap_or(kept) as u32;
            }
            if host.is_none() {
                labels[kept] = label;
                earliest.push(earliest.last().map_or(finish, |&earliest| earliest.min(finish)));
                marks.push(own_marks);
                originals.push(label.profile);
            }
            budget.spend(work).then_some(())?;
        }
        labels.truncate(marks.len());
        if let Some((likeness, _)) = likeness {
            for label in labels {
                likeness.simplify(&profiles[label.profile], scratch);
                label.profile = profiles.push(scratch);
            }
        }
        Some(())
    }
}

/// The last of `all` that may be within `limit`, and `is_within` indeed.
fn last_within(
    all: &[Marks],
    limit: &Marks,
    work: &mut usize,
    is_within: impl Fn(usize) -> bool,
) -> Option<usize> {
    let mut end = all.len();
    let found = loop {
        let Some(at) = all[..end].iter().rposition(|marks| marks.may_be_within(limit)) else {
            break None;
        };
        *work += 15;
        if is_within(at) {
            break Some(at);
        }
        end = at;
    };
    *work += (all.len() - found.unwrap_or(0)) / 2;
    found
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
}
