use std::borrow::Cow;
use std::ops::Range;

use num_integer::Integer;
use sha2::{Digest, Sha256};

use crate::limits::{MAX_JOBS, MAX_TICKS};
use crate::text::{hexadecimal, quoted};
use crate::{InputError, Objective, Rational, Weights};

/// A time or a length, as a whole number of the smallest steps that a run needs.
pub type Ticks = i128;

/// A job completes if it is processed for `processing` ticks within `[release, deadline)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Job {
    /// r
    pub release: Ticks,
    /// p
    pub processing: Ticks,
    /// d
    pub deadline: Ticks,
}

impl Job {
    /// d − r
    pub fn window(&self) -> Ticks {
        self.deadline - self.release
    }

    /// The same job in ticks that are `factor` times finer, if exact time holds it.
    pub fn scaled(&self, factor: Ticks) -> Option<Job> {
        let scale = |time: Ticks| time.checked_mul(factor).filter(|&time| time <= MAX_TICKS);
        Some(Job {
            release: scale(self.release)?,
            processing: scale(self.processing)?,
            deadline: scale(self.deadline)?,
        })
    }

    fn times(&self) -> [Ticks; 3] {
        [self.release, self.processing, self.deadline]
    }
}

/// Jobs in the order of their rows. A job is known by its index.
///
/// Every time lies in `0..=MAX_TICKS` and no deadline precedes its release. A job may be too long
/// for its window.
#[derive(Clone, Debug)]
pub struct Instance {
    jobs: Vec<Job>,
    ticks_per_unit: Ticks,
    /// An error in them matters only to the objective that uses them.
    weights: Option<Result<Weights, InputError>>,
    origin: Origin,
}

/// What a file says beyond the numbers. Generated instances leave it empty.
#[derive(Clone, Debug, Default)]
pub(crate) struct Origin {
    pub(crate) file: Option<String>,
    pub(crate) ids: Vec<Box<str>>,
    pub(crate) lines: Vec<u32>,
}

impl Instance {
    /// Jobs named `j1`, `j2`, …, whose times count `ticks_per_unit` ticks to the unit of time.
    ///
    /// The ticks are made as coarse as the times allow, so equal instances have equal ticks.
    pub fn new(jobs: Vec<Job>, ticks_per_unit: Ticks) -> Result<Self, InputError> {
        Self::with_origin(jobs, ticks_per_unit, Origin::default())
    }

    pub(crate) fn with_origin(
        jobs: Vec<Job>,
        ticks_per_unit: Ticks,
        origin: Origin,
    ) -> Result<Self, InputError> {
        let mut instance = Self { jobs, ticks_per_unit, weights: None, origin };
        if !(1..=MAX_TICKS).contains(&ticks_per_unit) {
            return Err(
                instance.error("the unit is beyond exact time; use numbers with fewer digits")
            );
        }
        if instance.jobs.len() > MAX_JOBS {
            return Err(instance.error(format!("more than {MAX_JOBS} jobs; split the instance")));
        }
        (0..instance.jobs.len()).try_for_each(|job| instance.validate(job))?;
        instance.coarsen();
        Ok(instance)
    }

    /// The jobs that `change` keeps, as it leaves them and under their names.
    pub(crate) fn changed(
        &self,
        ticks_per_unit: Ticks,
        change: impl Fn(&Job) -> Option<Job>,
    ) -> Result<Self, InputError> {
        let kept = self.jobs.iter().enumerate().filter_map(|(at, job)| Some((at, change(job)?)));
        let (rows, jobs): (Vec<usize>, _) = kept.unzip();
        let origin = Origin {
            file: self.origin.file.clone(),
            ids: rows.iter().map(|&row| self.id(row).into()).collect(),
            lines: rows.iter().filter_map(|&row| self.origin.lines.get(row).copied()).collect(),
        };
        let weights = self.weights.clone().map(|weights| weights?.of_jobs(&rows));
        Ok(Self { weights, ..Self::with_origin(jobs, ticks_per_unit, origin)? })
    }

    /// The same jobs with weights of their own, which [`Objective::Weight`] counts.
    pub fn with_weights(self, weights: Weights) -> Result<Self, InputError> {
        if !weights.fit(self.jobs.len()) {
            return Err(self.error("jobs and weights differ in number; give each job one weight"));
        }
        Ok(self.with_weights_or_error(Ok(weights)))
    }

    /// For readers of files: an error is kept until an objective asks for the weights.
    #[doc(hidden)]
    #[must_use]
    pub fn with_weights_or_error(self, weights: Result<Weights, InputError>) -> Self {
        Self { weights: Some(weights), ..self }
    }

    /// Whether the jobs have weights of their own.
    pub fn has_weights(&self) -> bool {
        self.weights.is_some()
    }

    /// What each job is worth under `objective`. A generated job without a weight of its own weighs
    /// 1; a file without weights is refused, since its column may just have another name.
    pub fn weights(&self, objective: Objective) -> Result<Weights, InputError> {
        let weights = match (objective, &self.weights) {
            (Objective::Jobs, _) => Ok(Weights::UNIT),
            (Objective::Size, _) => {
                let sizes = self.jobs.iter().map(|job| job.processing).collect();
                Weights::new(sizes, self.ticks_per_unit).map_err(|it| it.about("objective `size`"))
            }
            (Objective::Weight, Some(weights)) => weights.clone(),
            (Objective::Weight, None) if self.origin.file.is_none() => Ok(Weights::UNIT),
            (Objective::Weight, None) => Err(InputError::new(
                "the jobs have no weights; add a column `weight`, or use the objective `jobs` or `size`",
            )),
        };
        weights.map_err(|error| self.located(error))
    }

    /// The jobs as machines of this `speed` see them: each size is divided by it.
    pub fn at_speed(&self, speed: &Rational) -> Result<Cow<'_, Self>, InputError> {
        if *speed == 1.into() {
            return Ok(Cow::Borrowed(self));
        }
        // What saturates is refused as beyond exact time.
        let finer = |ticks: Ticks| ticks.saturating_mul(speed.numer());
        let faster = self.changed(finer(self.ticks_per_unit), |job| {
            let processing = job.processing.saturating_mul(speed.denom());
            Some(Job { release: finer(job.release), processing, deadline: finer(job.deadline) })
        });
        let advice = |error: InputError| error.advising("Or use a speed with fewer digits");
        faster.map(Cow::Owned).map_err(advice)
    }

    fn validate(&self, index: usize) -> Result<(), InputError> {
        let job = self.jobs[index];
        let show = |ticks| self.time(ticks).to_decimal();
        let problem = if job.processing < 0 {
            format!("has the negative size {}; use 0 or more", show(job.processing))
        } else if job.release < 0 {
            format!("has the negative release {}; let time start at 0", show(job.release))
        } else if job.deadline < job.release {
            format!(
                "has its deadline {} before its release {}; give the deadline as a point in time",
                show(job.deadline),
                show(job.release)
            )
        } else if job.deadline.max(job.processing) > MAX_TICKS {
            "is beyond exact time, which holds 33 digits; round the times or change the unit".into()
        } else {
            return Ok(());
        };
        Err(self.job_error(index, &problem))
    }

    fn coarsen(&mut self) {
        let mut step = self.ticks_per_unit;
        for time in self.jobs.iter().flat_map(Job::times) {
            if step == 1 {
                return;
            }
            step = step.gcd(&(time % step));
        }
        self.ticks_per_unit /= step;
        for job in &mut self.jobs {
            let [release, processing, deadline] = job.times().map(|time| time / step);
            *job = Job { release, processing, deadline };
        }
    }

    /// The jobs, in ticks.
    pub fn jobs(&self) -> &[Job] {
        &self.jobs
    }

    /// How many ticks make one unit of the user's time.
    pub fn ticks_per_unit(&self) -> Ticks {
        self.ticks_per_unit
    }

    /// `ticks` in the user's unit of time.
    pub fn time(&self, ticks: Ticks) -> Rational {
        Rational::new(ticks, self.ticks_per_unit)
    }

    /// From the first release to the last deadline, if there is a job.
    pub fn horizon(&self) -> Option<Range<Rational>> {
        let first = self.jobs.iter().map(|job| job.release).min()?;
        let last = self.jobs.iter().map(|job| job.deadline).max()?;
        Some(self.time(first)..self.time(last))
    }

    /// The name of a job.
    pub fn id(&self, job: usize) -> Cow<'_, str> {
        match self.origin.ids.get(job) {
            Some(id) => Cow::Borrowed(id),
            None => Cow::Owned(format!("j{}", job + 1)),
        }
    }

    /// SHA-256 of the times in the order of the rows, in hexadecimal. Names and weights do not count.
    pub fn fingerprint(&self) -> String {
        let mut hash = Sha256::new();
        hash.update(self.ticks_per_unit.to_le_bytes());
        for time in self.jobs.iter().flat_map(Job::times) {
            hash.update(time.to_le_bytes());
        }
        hexadecimal(&hash.finalize())
    }

    /// An error about the whole instance, which names its file if it has one.
    pub fn error(&self, message: impl Into<String>) -> InputError {
        self.located(InputError::new(message))
    }

    /// The error "job `id` `problem`", which names the job's file and line if it has them.
    pub fn job_error(&self, job: usize, problem: &str) -> InputError {
        let error = InputError::new(format!("job {} {problem}", quoted(&self.id(job))));
        self.located(match self.origin.lines.get(job) {
            Some(&line) => error.at_line(line as usize),
            None => error,
        })
    }

    fn located(&self, error: InputError) -> InputError {
        match &self.origin.file {
            Some(file) => error.in_file(file),
            None => error,
        }
    }
}

/// Equal times in equal order; names and weights do not count.
impl PartialEq for Instance {
    fn eq(&self, other: &Self) -> bool {
        self.ticks_per_unit == other.ticks_per_unit && self.jobs == other.jobs
    }
}
