//! The search over any kind of labels. If all that are not dominated can be kept, its result is
//! optimal. Otherwise the most promising go on, as a beam search.

use super::beam::Beam;
use super::predecessors::{Link, Predecessors};
use crate::certificate::arcs::Arcs;
use crate::portfolio::budget::{Budget, MEMORY_CAP};
use crate::portfolio::method::Turn;
use crate::problem::part::{Part, total_weight};
use crate::problem::solution::Assignment;
use crate::problem::time::Time;
use crate::problem::value::Value;

/// What a search is to do.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a, T> {
    pub(crate) part: Part<'a, T>,
    /// Only schedules with this value or more are of interest.
    pub(crate) wanted: Value,
    /// Whether it goes on when it can no longer be exact.
    pub(crate) may_drop: bool,
    /// Whether it keeps its arcs for a certificate.
    pub(crate) records: bool,
}

impl<'a, T: Time> Task<'a, T> {
    /// To find a better schedule than the best so far, or to prove that there is none.
    pub(crate) fn to_beat(turn: &Turn<'a, T>) -> Self {
        let wanted = turn.bounds.lower() + 1;
        Self { part: *turn.part, wanted, may_drop: false, records: turn.records }
    }
}

/// The labels that are alive between two jobs.
pub(super) trait Labels<T> {
    fn len(&self) -> usize;

    /// Replaces them by those with and without the next job, as far as they are not dominated and
    /// the beam has room. It returns nothing if the budget or the memory runs out.
    fn extend(&mut self, stage: &mut Stage<T>, budget: &mut Budget) -> Option<()>;

    /// For each label, the weight of its jobs and the last of them.
    fn paths(&mut self) -> impl Iterator<Item = (T, &mut Link)>;
}

/// Where a search stands.
pub(super) struct Stage<T> {
    /// The job to decide.
    pub(super) job: usize,
    /// A label with less value after this job cannot reach what is wanted.
    pub(super) needed: T,
    pub(super) beam: Beam,
    pub(super) predecessors: Predecessors,
    /// From each label to those that it became or that dominate these, while that is recorded.
    pub(super) arcs: Option<Arcs>,
}

/// What a search came to, if it got to the end.
pub(crate) struct Outcome {
    /// The best label's jobs, and their value. That may be less than was wanted.
    pub(crate) best: Option<Assignment>,
    pub(crate) found: Value,
    /// What it proves, if it dropped no label for lack of room.
    pub(crate) bound: Option<Value>,
    pub(crate) arcs: Option<Arcs>,
}

pub(super) fn search<T: Time>(
    mut labels: impl Labels<T>,
    task: &Task<T>,
    budget: &mut Budget,
) -> Option<Outcome> {
    let jobs = task.part.jobs;
    let mut stage = Stage {
        job: 0,
        needed: T::from_ticks(task.wanted) - total_weight(jobs),
        beam: Beam::new(jobs.len(), budget),
        predecessors: Predecessors::default(),
        arcs: task.records.then(Arcs::default),
    };
    for (index, job) in jobs.iter().enumerate() {
        (stage.job, stage.needed) = (index, stage.needed + job.weight);
        if labels.len() == 0 {
            stage.arcs.iter_mut().for_each(|arcs| arcs.begin_layer(0, 0));
            continue;
        }
        labels.extend(&mut stage, budget)?;
        stage.arcs.take_if(|_| !stage.beam.is_exact);
        let bytes = stage.predecessors.bytes() + stage.arcs.as_ref().map_or(0, Arcs::bytes);
        if !(stage.beam.is_exact || task.may_drop) || bytes > MEMORY_CAP / 2 {
            return None;
        } else if stage.predecessors.is_cluttered() {
            stage.predecessors.tidy(labels.paths().map(|(_, link)| link).collect());
        }
    }
    let best = labels.paths().max_by_key(|&(value, _)| value);
    let found = best.as_ref().map_or(0, |&(value, _)| value.into());
    Some(Outcome {
        best: best.map(|(_, link)| stage.predecessors.assignment(*link, jobs.len())),
        found,
        bound: stage.beam.is_exact.then(|| found.max(task.wanted - 1)),
        arcs: stage.arcs,
    })
}
