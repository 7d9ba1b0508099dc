//! The checker. It shares no code with the algorithms or the solvers.

use std::borrow::Cow;

use crate::{Instance, Job, Piece, Rational, Schedule, Ticks, Weight, Weights};

/// When a scheduler promises to complete a job that it takes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Commitment {
    /// Never: it may drop a job or finish it late. Such a job does not count.
    None,
    /// When it admits or starts the job.
    UponAdmission,
    /// δ-commitment: when it admits the job, and that is no later than d − (1 + δ)p.
    Delta(Rational),
    /// At the job's release.
    UponArrival,
}

/// What a schedule is held to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rules {
    /// m
    pub machines: usize,
    /// Whether a job may run on more than one machine, one after the other.
    pub migration: bool,
    /// The promise that the scheduler claims to keep.
    pub commitment: Commitment,
}

impl Rules {
    /// The rules for an online algorithm.
    pub fn online(machines: usize, migration: bool, commitment: Commitment) -> Self {
        Self { machines, migration, commitment }
    }

    /// The rules for an offline schedule, which completes all that it starts.
    pub fn offline(machines: usize, migration: bool) -> Self {
        Self::online(machines, migration, Commitment::UponAdmission)
    }
}

/// What the checker counted in a valid schedule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Checked {
    /// Jobs that were finished by their deadlines: the throughput.
    pub completed: usize,
    /// Jobs that were started and missed their deadlines.
    pub late: usize,
    /// The weight of the completed jobs, in units.
    pub weight: Weight,
}

/// Why a schedule is invalid. Each string is a job's name.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Violation {
    /// The schedule's ticks are not a refinement of the instance's within exact time.
    #[error("the schedule's ticks do not fit the instance's")]
    Ticks,
    /// An algorithm in another process failed before the schedule was whole. This says how.
    #[error("the algorithm failed: {0}")]
    Unfinished(String),
    /// A second run on the same instance gave another schedule.
    #[error(
        "the algorithm is not deterministic: a second run on the same instance gave another \
         schedule. Declare it as randomised, and draw only from the generator or seed that it is given"
    )]
    NotRepeatable,
    /// An index is past the instance's jobs.
    #[error("job number {0} does not exist")]
    UnknownJob(usize),
    /// A job is on a machine past m.
    #[error("job {0} is on a machine that does not exist")]
    UnknownMachine(String),
    /// A piece does not end after it starts.
    #[error("job {0} has a piece that does not end after it starts")]
    EmptyPiece(String),
    /// A job is admitted or runs before its release.
    #[error("job {0} is taken before its release")]
    BeforeRelease(String),
    /// Two pieces overlap on a machine.
    #[error("job {0} runs on a machine that is busy")]
    MachineOverlap(String),
    /// Two pieces of a job overlap.
    #[error("job {0} runs on two machines at once")]
    JobOverlap(String),
    /// A job changes its machine although the rules forbid it.
    #[error("job {0} migrates")]
    Migration(String),
    /// A job is processed for longer than its size.
    #[error("job {0} runs for longer than its size")]
    TooMuchWork(String),
    /// A job is admitted twice.
    #[error("job {0} is admitted twice")]
    AdmittedTwice(String),
    /// A job runs before its admission, or lacks one that the commitment model needs.
    #[error("job {0} runs before it is admitted")]
    NotAdmitted(String),
    /// A job is admitted later than the commitment model allows.
    #[error("{prefix}: job {0} is admitted too late", prefix = Violation::COMMITMENT)]
    LateCommitment(String),
    /// A job that was promised misses its deadline.
    #[error("{prefix}: job {0} misses its deadline", prefix = Violation::COMMITMENT)]
    BrokenCommitment(String),
}

impl Violation {
    /// The words with which every message about a commitment starts.
    pub const COMMITMENT: &str = "broken commitment";
}

#[derive(Clone, Copy, Default)]
struct Progress {
    work: Ticks,
    /// The end of the last piece, or the admission before there is one.
    busy_until: Ticks,
    machine: Option<u32>,
    admitted: bool,
}

struct Checker<'a> {
    instance: &'a Instance,
    rules: &'a Rules,
    factor: Ticks,
    progress: Vec<Progress>,
}

/// Checks windows, overlaps, migration, work done and the commitment, and counts the throughput.
pub fn check(
    instance: &Instance,
    schedule: &Schedule,
    rules: &Rules,
) -> Result<Checked, Violation> {
    check_weighted(instance, schedule, rules, &Weights::UNIT)
}

/// Like [`check`], and adds up the `weights` of the completed jobs.
pub fn check_weighted(
    instance: &Instance,
    schedule: &Schedule,
    rules: &Rules,
    weights: &Weights,
) -> Result<Checked, Violation> {
    let factor = schedule.ticks_per_unit / instance.ticks_per_unit();
    if factor < 1 || schedule.ticks_per_unit % instance.ticks_per_unit() != 0 {
        return Err(Violation::Ticks);
    }
    let progress = vec![Progress::default(); instance.jobs().len()];
    let mut checker = Checker { instance, rules, factor, progress };
    checker.admissions(schedule)?;
    checker.pieces(&schedule.pieces)?;
    checker.count(weights)
}

impl Checker<'_> {
    fn job(&self, index: usize) -> Result<Job, Violation> {
        let job = self.instance.jobs().get(index).ok_or(Violation::UnknownJob(index + 1))?;
        job.scaled(self.factor).ok_or(Violation::Ticks)
    }

    fn require(
        &self,
        holds: bool,
        kind: fn(String) -> Violation,
        job: usize,
    ) -> Result<(), Violation> {
        if holds { Ok(()) } else { Err(kind(self.instance.id(job).into_owned())) }
    }

    fn admissions(&mut self, schedule: &Schedule) -> Result<(), Violation> {
        for admission in &schedule.admissions {
            let (index, job) = (admission.job, self.job(admission.job)?);
            let latest = match &self.rules.commitment {
                Commitment::None | Commitment::UponAdmission => Ticks::MAX,
                Commitment::Delta(delta) => {
                    (job.deadline - job.processing).saturating_sub(delta.times_ceil(job.processing))
                }
                Commitment::UponArrival => job.release,
            };
            self.require(
                admission.machine < self.rules.machines,
                Violation::UnknownMachine,
                index,
            )?;
            self.require(!self.progress[index].admitted, Violation::AdmittedTwice, index)?;
            self.require(admission.time >= job.release, Violation::BeforeRelease, index)?;
            self.require(admission.time <= latest, Violation::LateCommitment, index)?;
            self.progress[index].admitted = true;
            self.progress[index].busy_until = admission.time;
        }
        Ok(())
    }

    fn pieces(&mut self, pieces: &[Piece]) -> Result<(), Violation> {
        // In the order of their ends, pieces are disjoint if each starts after the last one.
        let mut pieces = Cow::Borrowed(pieces);
        if !pieces.is_sorted_by_key(|piece| piece.end) {
            pieces.to_mut().sort_by_key(|piece| piece.end);
        }
        let needs_admission =
            matches!(self.rules.commitment, Commitment::Delta(_) | Commitment::UponArrival);
        let mut machine_busy_until = vec![0; self.rules.machines];
        for &Piece { job: index, machine, start, end } in pieces.iter() {
            let (job, so_far) = (self.job(index)?, self.progress[index]);
            self.require(machine < self.rules.machines, Violation::UnknownMachine, index)?;
            self.require(start < end, Violation::EmptyPiece, index)?;
            self.require(start >= job.release, Violation::BeforeRelease, index)?;
            self.require(start >= machine_busy_until[machine], Violation::MachineOverlap, index)?;
            self.require(so_far.admitted || !needs_admission, Violation::NotAdmitted, index)?;
            let too_early =
                if so_far.work > 0 { Violation::JobOverlap } else { Violation::NotAdmitted };
            self.require(start >= so_far.busy_until, too_early, index)?;
            let stays = so_far.machine.is_none_or(|last| last as usize == machine);
            self.require(stays || self.rules.migration, Violation::Migration, index)?;
            self.require(
                end - start <= job.processing - so_far.work,
                Violation::TooMuchWork,
                index,
            )?;
            machine_busy_until[machine] = end;
            self.progress[index] = Progress {
                work: so_far.work + (end - start),
                busy_until: end,
                machine: Some(machine as u32),
                ..so_far
            };
        }
        Ok(())
    }

    fn count(&self, weights: &Weights) -> Result<Checked, Violation> {
        let mut checked = Checked { completed: 0, late: 0, weight: 0 };
        for (index, progress) in self.progress.iter().enumerate() {
            let job = self.job(index)?;
            let on_time = progress.work == job.processing && progress.busy_until <= job.deadline;
            if on_time || job.processing == 0 {
                checked.completed += 1;
                checked.weight += weights.of(index);
            } else if progress.admitted || progress.work > 0 {
                let unpromised = self.rules.commitment == Commitment::None;
                self.require(unpromised, Violation::BrokenCommitment, index)?;
                checked.late += usize::from(progress.work > 0);
            }
        }
        Ok(checked)
    }
}
