//! Solutions of parts, and their way from and to a whole schedule.

use slackline_model::{Instance, Piece, Schedule, Ticks};

use crate::problem::part::{Job, Part, total_weight};
use crate::problem::time::Time;
use crate::problem::value::Value;

/// The machine of each job of a part, if it has one. Each machine runs earliest deadline first.
pub(crate) type Assignment = Vec<Option<u16>>;

/// The same assignment, for the list of `count` jobs that `jobs` were taken from.
pub(crate) fn by_origin<T>(jobs: &[Job<T>], assignment: &Assignment, count: usize) -> Assignment {
    let mut original = vec![None; count];
    for (job, &machine) in jobs.iter().zip(assignment) {
        original[job.origin as usize] = machine;
    }
    original
}

/// A solution of one part.
#[derive(Clone, Debug)]
pub(crate) enum Solution {
    Assigned(Assignment),
    /// The pieces name jobs as the instance does, and `scale` of their ticks make one of its.
    Migrating {
        taken: Vec<bool>,
        pieces: Vec<Piece>,
        scale: Ticks,
    },
}

impl Solution {
    /// From pieces in the part's own time, which name jobs as the part does.
    pub(crate) fn migrating<T: Time>(
        part: &Part<T>,
        taken: Vec<bool>,
        mut pieces: Vec<Piece>,
    ) -> Self {
        for piece in &mut pieces {
            piece.job = part.jobs[piece.job].origin as usize;
            if let Some(mirror) = part.mirror.map(T::into) {
                (piece.start, piece.end) = (mirror - piece.end, mirror - piece.start);
            }
        }
        Self::Migrating { taken, pieces, scale: 1 }
    }

    /// From a solution for only the `members` of a part that has so many `jobs`.
    pub(crate) fn among(mut self, members: &[usize], jobs: usize) -> Self {
        fn spread<I: Copy + Default>(own: &mut Vec<I>, members: &[usize], jobs: usize) {
            let own_only = std::mem::replace(own, vec![I::default(); jobs]);
            members.iter().zip(own_only).for_each(|(&job, item)| own[job] = item);
        }
        match &mut self {
            Self::Assigned(machines) => spread(machines, members, jobs),
            Self::Migrating { taken, .. } => spread(taken, members, jobs),
        }
        self
    }

    /// How many of its ticks make one of the instance's.
    pub(crate) fn scale(&self) -> Ticks {
        match self {
            Self::Assigned(_) => 1,
            Self::Migrating { scale, .. } => *scale,
        }
    }

    pub(crate) fn bytes(&self) -> usize {
        match self {
            Self::Assigned(machines) => size_of_val(&machines[..]),
            Self::Migrating { taken, pieces, .. } => taken.len() + size_of_val(&pieces[..]),
        }
    }

    pub(crate) fn completed(&self) -> usize {
        match self {
            Self::Assigned(machines) => machines.iter().flatten().count(),
            Self::Migrating { taken, .. } => taken.iter().filter(|&&taken| taken).count(),
        }
    }

    /// The weight of those of its part's `jobs` that it completes.
    pub(crate) fn value<T: Time>(&self, jobs: &[Job<T>]) -> Value {
        match self {
            Self::Assigned(machines) => value_of(jobs, machines.iter().map(Option::is_some)),
            Self::Migrating { taken, .. } => value_of(jobs, taken.iter().copied()),
        }
    }
}

/// The weight of those `jobs` that are `taken`.
pub(crate) fn value_of<T: Time>(jobs: &[Job<T>], taken: impl Iterator<Item = bool>) -> Value {
    total_weight(jobs.iter().zip(taken).filter_map(|(job, taken)| taken.then_some(job))).into()
}

/// Joins the solutions of all parts.
pub(crate) fn join<'a, T: Time>(
    instance: &Instance,
    solutions: impl Iterator<Item = (Part<'a, T>, Solution)>,
) -> Schedule {
    let (mut assigned, mut migrating) = (Vec::new(), Vec::new());
    for (part, solution) in solutions {
        match solution {
            Solution::Assigned(machines) => assigned.extend(
                (part.jobs.iter().zip(machines))
                    .filter_map(|(job, machine)| Some((job.origin as usize, machine?.into()))),
            ),
            Solution::Migrating { pieces, scale, .. } => migrating.push((pieces, scale)),
        }
    }
    let mut schedule = Schedule::earliest_deadline_first(instance, assigned);
    // Only the one start has a scale above 1, so the largest is a multiple of the others.
    let finest = migrating.iter().map(|&(_, scale)| scale).max().unwrap_or(1);
    schedule.ticks_per_unit *= finest;
    refine(&mut schedule.pieces, finest);
    for (mut pieces, scale) in migrating {
        refine(&mut pieces, finest / scale);
        schedule.pieces.append(&mut pieces);
    }
    schedule
}

fn refine(pieces: &mut [Piece], factor: Ticks) {
    if factor > 1 {
        for piece in pieces {
            (piece.start, piece.end) = (piece.start * factor, piece.end * factor);
        }
    }
}

/// The jobs that a valid schedule completes on time, ready to be cut into solutions.
pub(crate) struct Start {
    /// Sorted by job.
    pieces: Vec<Piece>,
    /// Where the pieces of each job of the instance are. Empty unless it is completed.
    ranges: Vec<std::ops::Range<usize>>,
    scale: Ticks,
}

impl Start {
    pub(crate) fn new(instance: &Instance, schedule: &Schedule) -> Self {
        let scale = schedule.ticks_per_unit / instance.ticks_per_unit();
        let mut pieces = schedule.pieces.clone();
        pieces.sort_unstable_by_key(|piece| piece.job);
        let mut ranges = vec![0..0; instance.jobs().len()];
        let mut first = 0;
        for run in pieces.chunk_by(|a, b| a.job == b.job) {
            let job = instance.jobs()[run[0].job];
            let work: Ticks = run.iter().map(|piece| piece.end - piece.start).sum();
            let on_time = run.iter().all(|piece| piece.end <= job.deadline * scale);
            if on_time && work == job.processing * scale {
                ranges[run[0].job] = first..first + run.len();
            }
            first += run.len();
        }
        Self { pieces, ranges, scale }
    }

    pub(crate) fn solution<T>(&self, part: &Part<T>) -> Solution {
        let runs =
            || part.jobs.iter().map(|job| &self.pieces[self.ranges[job.origin as usize].clone()]);
        let stays = |run: &[Piece]| run.iter().all(|piece| piece.machine == run[0].machine);
        if runs().all(stays) {
            return Solution::Assigned(
                runs().map(|run| Some(run.first()?.machine as u16)).collect(),
            );
        }
        Solution::Migrating {
            taken: runs().map(|run| !run.is_empty()).collect(),
            pieces: runs().flatten().copied().collect(),
            scale: self.scale,
        }
    }
}
