//! Why a run has no result, in enough detail to debug the algorithm.

use std::collections::BTreeMap;
use std::fmt;

use slackline_model::text::quoted;
use slackline_model::{InputError, Instance, Piece, Rational, Schedule, Ticks, Violation};

/// How many of the jobs that ran in a late job's place a message names.
const NAMED_JOBS: usize = 5;

/// Why there is no [`Run`](crate::Run).
#[derive(Clone, Debug, thiserror::Error)]
pub enum RunError {
    /// The instance or the setting does not suit the algorithm.
    #[error(transparent)]
    Input(#[from] InputError),
    /// The checker refused the algorithm's schedule.
    #[error(transparent)]
    Violation(#[from] Violation),
}

/// A [`RunError`] with its evidence.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Failure {
    /// What went wrong.
    pub error: RunError,
    /// The schedule that the checker refused, with the sizes that the algorithm saw.
    pub schedule: Option<Schedule>,
    /// The job that was promised and missed its deadline.
    pub late: Option<LateJob>,
    /// Which trial of a randomised algorithm it was, from 1.
    pub trial: Option<usize>,
}

/// A job whose commitment was broken. Times are in the user's unit.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LateJob {
    /// Its index in the instance.
    pub job: usize,
    /// r
    pub release: Rational,
    /// p, as the algorithm saw it.
    pub processing: Rational,
    /// d
    pub deadline: Rational,
    /// When it was admitted.
    pub admitted: Rational,
    /// The machine that it was admitted to, counted from 0.
    pub machine: usize,
    /// The processing that it still needed at its deadline.
    pub lacking: Rational,
    /// When it finished, if it did.
    pub finished: Option<Rational>,
    /// The other jobs on its machine from its admission to its deadline, each with its name and the
    /// time that it took there, the longest first.
    pub ran_instead: Vec<(String, Rational)>,
}

impl Failure {
    pub(super) fn refused(violation: Violation, seen: &Instance, schedule: Schedule) -> Box<Self> {
        let is_broken = matches!(violation, Violation::BrokenCommitment(_));
        let late = is_broken.then(|| LateJob::first(seen, &schedule)).flatten();
        Box::new(Self { error: violation.into(), schedule: Some(schedule), late, trial: None })
    }
}

impl From<RunError> for Box<Failure> {
    fn from(error: RunError) -> Self {
        Box::new(Failure { error, schedule: None, late: None, trial: None })
    }
}

impl From<InputError> for Box<Failure> {
    fn from(error: InputError) -> Self {
        RunError::from(error).into()
    }
}

impl LateJob {
    /// The first in the order of the rows, which is the one that the checker names.
    fn first(instance: &Instance, schedule: &Schedule) -> Option<Self> {
        let factor = schedule.ticks_per_unit / instance.ticks_per_unit();
        let jobs: Vec<_> =
            instance.jobs().iter().map(|it| it.scaled(factor)).collect::<Option<_>>()?;
        let within = |piece: &Piece, from: Ticks, to: Ticks| {
            (piece.end.min(to) - piece.start.max(from)).max(0)
        };
        let mut lacking: Vec<Ticks> = jobs.iter().map(|job| job.processing).collect();
        for piece in &schedule.pieces {
            lacking[piece.job] -= within(piece, 0, jobs[piece.job].deadline);
        }
        let broken = schedule.admissions.iter().filter(|admission| lacking[admission.job] > 0);
        let admission = broken.min_by_key(|admission| admission.job)?;
        let (index, job) = (admission.job, jobs[admission.job]);

        let own = || schedule.pieces.iter().filter(|piece| piece.job == index);
        let is_whole = own().map(|piece| piece.end - piece.start).sum::<Ticks>() == job.processing;
        let mut others = BTreeMap::<usize, Ticks>::new();
        for piece in schedule.pieces.iter().filter(|piece| piece.machine == admission.machine) {
            let length = within(piece, admission.time, job.deadline);
            if piece.job != index && length > 0 {
                *others.entry(piece.job).or_default() += length;
            }
        }
        let mut others = Vec::from_iter(others);
        others.sort_by_key(|&(_, length)| -length);
        let time = |ticks| schedule.time(ticks);
        Some(Self {
            job: index,
            release: time(job.release),
            processing: time(job.processing),
            deadline: time(job.deadline),
            admitted: time(admission.time),
            machine: admission.machine,
            lacking: time(lacking[index]),
            finished: own().map(|piece| piece.end).max().filter(|_| is_whole).map(time),
            ran_instead: (others.into_iter())
                .map(|(other, length)| (instance.id(other).into_owned(), time(length)))
                .collect(),
        })
    }
}

impl fmt::Display for LateJob {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [release, size, deadline, admitted, lacking] =
            [&self.release, &self.processing, &self.deadline, &self.admitted, &self.lacking]
                .map(Rational::to_decimal);
        let end = (self.finished.as_ref())
            .map_or("never finished".into(), |time| format!("finished at {}", time.to_decimal()));
        write!(
            f,
            "It has the release {release}, the size {size} and the deadline {deadline}, and was \
             admitted at {admitted} to machine {}. At its deadline it lacked {lacking}, and it {end}. ",
            self.machine + 1
        )?;
        if self.ran_instead.is_empty() {
            return f.write_str("No other job ran in its place");
        }
        let named = self.ran_instead.iter().take(NAMED_JOBS);
        let named: Vec<_> =
            named.map(|(id, time)| format!("{} for {}", quoted(id), time.to_decimal())).collect();
        write!(f, "In its place ran {}", named.join(", "))?;
        match self.ran_instead.len() - named.len() {
            0 => Ok(()),
            more => write!(f, " and {more} more"),
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.error.fmt(f)?;
        if let Some(trial) = self.trial {
            write!(f, " (in trial {trial})")?;
        }
        self.late.iter().try_for_each(|late| write!(f, ". {late}"))
    }
}

impl std::error::Error for Failure {}
