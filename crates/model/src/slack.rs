//! The promise that every job has d − r ≥ (1 + ε)p.

use crate::{InputError, Instance, Rational};

/// A relative shortfall this small comes from floating point, not from intent.
const ROUNDING_ERROR: f64 = 1e-9;

impl Instance {
    /// The largest ε that every job allows. It is an error if that is not positive. Where no job
    /// has a positive size every ε fits, and the answer is 1.
    pub fn least_slack(&self) -> Result<Rational, InputError> {
        match self.tightest() {
            None => Ok(1.into()),
            Some((_, slack)) if slack.is_positive() => Ok(slack),
            Some((job, _)) => Err(self.job_error(
                job,
                "has no slack, which the online algorithms need; move its deadline beyond \
                 release + processing",
            )),
        }
    }

    /// Refuses the instance if a job has less slack than `epsilon`, and offers the ε that fits.
    pub fn require_slack(&self, epsilon: &Rational) -> Result<(), InputError> {
        let stretch = epsilon + 1;
        let lacking = |job: &crate::Job| job.window() < stretch.times_ceil(job.processing);
        let Some(index) = self.jobs().iter().position(lacking) else {
            return Ok(());
        };
        let job = self.jobs()[index];
        let needed = self.time(job.release) + self.time(job.processing) * &stretch;
        let shortfall = (&needed - self.time(job.deadline)).to_f64();
        let cause = if shortfall < ROUNDING_ERROR * needed.to_f64() {
            format!(" by only {shortfall:.0e}, which looks like floating-point rounding")
        } else {
            String::new()
        };
        let alternative = match self.least_slack() {
            Ok(least) => format!(", or use ε = {}, which fits every job", offer(&least)),
            Err(_) => String::new(),
        };
        Err(self.job_error(
            index,
            &format!(
                "misses the slack ε = {}{cause}; move its deadline from {} to {} or later{alternative}",
                epsilon.to_decimal(),
                self.time(job.deadline).to_decimal(),
                needed.to_decimal(),
            ),
        ))
    }

    fn tightest(&self) -> Option<(usize, Rational)> {
        let mut tightest: Option<(usize, Rational)> = None;
        for (index, job) in self.jobs().iter().enumerate().filter(|(_, job)| job.processing > 0) {
            let tighter = |(_, stretch): &(usize, Rational)| {
                job.window() < stretch.times_ceil(job.processing)
            };
            if tightest.as_ref().is_none_or(tighter) {
                tightest = Some((index, Rational::new(job.window(), job.processing)));
            }
        }
        tightest.map(|(index, stretch)| (index, stretch - 1))
    }
}

/// A long ε would use up the digits of exact time, so a short one just below it is offered.
fn offer(least: &Rational) -> String {
    if least.denom() <= 1000 { least.clone() } else { least.truncated(4) }.to_decimal()
}
