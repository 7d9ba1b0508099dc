//! Keeps the jobs of a log in exact ticks, and an account of its other rows.

use std::collections::BTreeMap;

use slackline_model::limits::{MAX_JOBS, MAX_TICKS};
use slackline_model::table::{Literal, beyond_exact_time};
use slackline_model::{InputError, Rational, Ticks};

use crate::columns::WEIGHT;
use crate::earlier::{Earlier, Misread};
use crate::outcome::{Dropped, Outcome};
use crate::{Log, Logged, Reading};

/// A job that ran, with its times in seconds or in the log's own unit.
pub(crate) struct Entry {
    pub(crate) submit: Literal,
    pub(crate) run_time: Literal,
    pub(crate) outcome: Outcome,
}

pub(crate) struct Collector<'a> {
    pub(crate) reading: &'a Reading<'a>,
    pub(crate) earlier: &'a Earlier,
    /// The format, and where the times were taken from.
    pub(crate) source: String,
    /// Whether submit times are dates, which then count from the first.
    pub(crate) has_dates: bool,
    /// For a log that selects its jobs by their ends, the earliest end in seconds.
    pub(crate) first_end: Option<f64>,
    pub(crate) notes: Vec<String>,
    pub(crate) warnings: Vec<String>,
    pub(crate) idle: Vec<(&'static str, &'static str)>,
    jobs: Vec<Logged>,
    /// One for each job, or none.
    pub(crate) weights: Vec<Rational>,
    ticks_per_second: Ticks,
    dropped: BTreeMap<Dropped, usize>,
    failed: usize,
    knows_outcomes: bool,
}

impl<'a> Collector<'a> {
    pub(crate) fn new(reading: &'a Reading, earlier: &'a Earlier) -> Self {
        Self {
            reading,
            earlier,
            source: String::new(),
            has_dates: false,
            first_end: None,
            notes: Vec::new(),
            warnings: Vec::new(),
            idle: Vec::new(),
            jobs: Vec::new(),
            weights: Vec::new(),
            ticks_per_second: 1,
            dropped: BTreeMap::new(),
            failed: 0,
            knows_outcomes: false,
        }
    }

    pub(crate) fn count(&mut self, why: Dropped) {
        *self.dropped.entry(why).or_default() += 1;
    }

    /// Says whether the job is kept.
    pub(crate) fn add(&mut self, entry: &Entry) -> Result<bool, InputError> {
        match self.reason_to_drop(entry) {
            Some(why) => self.count(why),
            None => return self.keep(entry).map(|()| true),
        }
        Ok(false)
    }

    fn reason_to_drop(&mut self, entry: &Entry) -> Option<Dropped> {
        let Reading { completed_only, since, .. } = self.reading;
        if entry.run_time.numer <= 0 {
            return Some(Dropped::NoRunTime);
        }
        self.knows_outcomes |= entry.outcome != Outcome::Unknown;
        let is_early = |since: Literal| entry.submit.minus(since).is_some_and(|it| it.numer < 0);
        match entry.outcome {
            _ if since.is_some_and(|since| is_early(since.value)) => Some(Dropped::TooEarly),
            Outcome::Failed if *completed_only => Some(Dropped::Failed),
            _ => None,
        }
    }

    fn keep(&mut self, entry: &Entry) -> Result<(), InputError> {
        if self.jobs.len() == MAX_JOBS {
            return Err(InputError::new(format!("more than {MAX_JOBS} jobs; split the log")));
        }
        reserve_one(&mut self.jobs)?;
        if self.reading.columns[WEIGHT].is_some() {
            reserve_one(&mut self.weights)?;
        }
        let job = self.in_ticks(entry).ok_or_else(beyond_exact_time)?;
        self.jobs.push(job);
        self.failed += usize::from(entry.outcome == Outcome::Failed);
        Ok(())
    }

    /// The ticks are the coarsest that make all times whole. They at least double when they change.
    fn in_ticks(&mut self, entry: &Entry) -> Option<Logged> {
        let scaled = |time: Ticks, factor| time.checked_mul(factor).filter(|&it| it <= MAX_TICKS);
        let times = [entry.submit, entry.run_time].map(Literal::reduced);
        for Literal { denom, .. } in times {
            if denom != 1 && self.ticks_per_second % denom != 0 {
                let factor = Literal { numer: self.ticks_per_second, denom }.reduced().denom;
                self.ticks_per_second = scaled(self.ticks_per_second, factor)?;
                for job in &mut self.jobs {
                    job.submit = scaled(job.submit, factor)?;
                    job.run_time = scaled(job.run_time, factor)?;
                }
            }
        }
        let [submit, run_time] = times.map(|it| scaled(it.numer, self.ticks_per_second / it.denom));
        Some(Logged { submit: submit?, run_time: run_time? })
    }

    pub(crate) fn finish(mut self, name: &str) -> Log {
        let was_sorted = self.jobs.is_sorted_by_key(|job| job.submit);
        if !was_sorted {
            self.sort();
        }
        self.warnings.extend(self.describe_older_jobs());
        let start = self.jobs.first().filter(|_| self.has_dates).map_or(0, |first| first.submit);
        self.jobs.iter_mut().for_each(|job| job.submit -= start);
        self.jobs.shrink_to_fit();

        let order = if was_sorted { "" } else { ", which are now sorted by submit time" };
        self.notes.insert(0, format!("read as {}; {}{order}", self.source, self.counts()));
        if self.failed > 0 {
            self.notes.push(format!(
                "the jobs that ran but failed or were cancelled, {} in all, are kept; \
                 status = \"completed\" drops them",
                self.failed
            ));
        }
        if self.reading.completed_only && !self.knows_outcomes {
            let reason = "the log does not say how its jobs ended; if a column does, name it with \
                          `status_column`";
            self.idle.push(("status", reason));
        }
        let has = |why| self.dropped.contains_key(&why);
        self.earlier.note_if(has(Dropped::Step), Misread::Steps);
        self.earlier.note_if(has(Dropped::Part), Misread::Parts);
        self.earlier.note_if(has(Dropped::Running), Misread::Running);
        self.earlier.note_if(!was_sorted, Misread::Unsorted);
        Log {
            name: name.into(),
            jobs: self.jobs,
            weights: self.reading.columns[WEIGHT].map(|_| self.weights),
            ticks_per_second: self.ticks_per_second,
            notes: self.notes,
            warnings: self.warnings,
            idle: self.idle,
            correction: self.earlier.correction(),
        }
    }

    fn sort(&mut self) {
        if !self.weights.is_empty() {
            let mut order = Vec::from_iter(0..self.jobs.len());
            order.sort_by_key(|&job| self.jobs[job].submit);
            self.weights = order.iter().map(|&job| self.weights[job].clone()).collect();
        }
        self.jobs.sort_by_key(|job| job.submit);
    }

    /// A log of the jobs that ended after some moment starts with those that were long under way by
    /// then. They show as jobs that were submitted long before any job ended.
    fn describe_older_jobs(&self) -> Option<String> {
        /// How many typical run times make "long".
        const LONG: Ticks = 10;
        let first_end = self.first_end.filter(|_| self.reading.since.is_none())?;
        let first_end = (first_end * self.ticks_per_second as f64) as Ticks;
        let before = |moment| self.jobs.partition_point(|job| job.submit < moment);
        let later = self.jobs[before(first_end)..].iter().take(1000);
        let mut run_times = Vec::from_iter(later.map(|job| job.run_time));
        run_times.sort_unstable();
        let typical = run_times.get(run_times.len() / 2)?;
        (before(first_end - LONG * typical) > 1).then(|| {
            format!(
                "its first {} jobs were submitted before any job ended, some of them long before. \
                 If the log is of a period, as with `sacct --starttime`, only the long jobs from \
                 before that period are in it, and they distort the first windows; drop them by \
                 giving the period's first date as `since`",
                before(first_end)
            )
        })
    }

    /// "dropped 2 of 7 rows (still running: 2); 5 remain"
    fn counts(&self) -> String {
        let (dropped, kept) = (self.dropped.values().sum::<usize>(), self.jobs.len());
        let reasons = self.dropped.iter().map(|(why, rows)| format!("{}: {rows}", why.reason()));
        let reasons = match dropped {
            0 => String::new(),
            _ => format!(" ({})", Vec::from_iter(reasons).join(", ")),
        };
        format!("dropped {dropped} of {} rows{reasons}; {kept} remain", dropped + kept)
    }
}

/// Grows no further than the limit on jobs, and refuses where `push` would abort.
fn reserve_one<T>(list: &mut Vec<T>) -> Result<(), InputError> {
    if list.len() < list.capacity() {
        return Ok(());
    }
    list.try_reserve_exact(list.len().max(16).min(MAX_JOBS - list.len()))
        .map_err(|_| InputError::new("the jobs up to here fill the memory; split the log"))
}
