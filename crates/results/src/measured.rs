//! The numbers of a run that finished.

use std::sync::Arc;

use slackline_model::Rational;

use crate::Status;
use crate::sample::{margin, mean};

/// The numbers of a run that finished. Of a randomised algorithm, `completed`, `late` and `extra`
/// are those of the first trial.
#[derive(Clone, Debug, PartialEq)]
pub struct Measured {
    /// A checksum that two runs share exactly if they had the same instance and machines.
    pub instance: u64,
    /// Jobs in the instance.
    pub jobs: usize,
    /// Jobs that the algorithm completed on time.
    pub completed: usize,
    /// Jobs that it started and that missed their deadlines.
    pub late: usize,
    /// Further columns, from the workload and from the audit.
    pub extra: Vec<(Arc<str>, f64)>,
    score: Score,
}

/// A sweep holds a million rows, so those that only count jobs are kept small.
#[derive(Clone, Debug, PartialEq)]
enum Score {
    Counted { optimum: Option<[u32; 2]> },
    General(Box<General>),
}

#[derive(Clone, Debug, PartialEq)]
struct General {
    value: Rational,
    optimum: Option<[Rational; 2]>,
    trials: Option<Trials>,
}

/// The runs of a randomised algorithm on one instance. A margin is half the width of the 95%
/// interval of a mean, and infinite after a single trial.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Trials {
    /// How many there were.
    pub count: usize,
    /// The mean of the jobs completed on time.
    pub completed_mean: f64,
    /// The margin of that mean.
    pub completed_margin: f64,
    /// The margin of [`Measured::value`].
    pub value_margin: f64,
}

impl Trials {
    /// From the jobs that each trial completed, and what they were worth.
    pub fn of(completed: &[usize], values: &[Rational]) -> Self {
        let completed: Vec<f64> = completed.iter().map(|&jobs| jobs as f64).collect();
        let values: Vec<f64> = values.iter().map(Rational::to_f64).collect();
        // Student's t rests on the system's logarithms, and results.csv must not.
        let short = |margin: f64| format!("{margin:.5e}").parse().ok();
        let margin = |sample| margin(sample).and_then(short).unwrap_or(f64::INFINITY);
        Self {
            count: completed.len(),
            completed_mean: mean(&completed).unwrap_or_default(),
            completed_margin: margin(&completed),
            value_margin: margin(&values),
        }
    }
}

/// By chance alone, one mean in 40 lies a margin below its expectation, and one in 20,000 two.
const MARGINS_BEYOND_CHANCE: f64 = 2.0;

/// `optimum / value`. Where nothing is gained it is infinite, or 1 if nothing could be.
pub fn ratio(optimum: &Rational, value: &Rational) -> f64 {
    match (optimum.is_positive(), value.is_positive()) {
        (_, true) => (optimum / value).to_f64(),
        (true, false) => f64::INFINITY,
        (false, false) => 1.0,
    }
}

fn exact(count: impl TryInto<i128>) -> Rational {
    count.try_into().unwrap_or(i128::MAX).into()
}

impl Measured {
    /// One run without an optimum, in which each job is worth 1.
    pub fn new(jobs: usize, completed: usize, late: usize) -> Self {
        let score = Score::Counted { optimum: None };
        Self { instance: 0, jobs, completed, late, extra: Vec::new(), score }
    }

    /// The completed jobs are worth `value`; over several trials, that is the mean.
    #[must_use]
    pub fn with_value(self, value: Rational) -> Self {
        let general = General { value, ..self.general() };
        self.scoring(general)
    }

    /// A checked schedule is worth `lower`, and none is worth more than `upper`.
    #[must_use]
    pub fn with_optimum(self, lower: Rational, upper: Rational) -> Self {
        let general = General { optimum: Some([lower, upper]), ..self.general() };
        self.scoring(general)
    }

    /// The algorithm is randomised.
    #[must_use]
    pub fn with_trials(self, trials: Trials) -> Self {
        let general = General { trials: Some(trials), ..self.general() };
        self.scoring(general)
    }

    fn general(&self) -> General {
        General { value: self.value(), optimum: self.optimum(), trials: self.trials() }
    }

    fn scoring(self, general: General) -> Self {
        let count = |end: &Rational| end.numer().try_into().ok().filter(|_| end.denom() == 1);
        let counted = match &general.optimum {
            _ if general.trials.is_some() || general.value != exact(self.completed) => None,
            Some([lower, upper]) => count(lower).zip(count(upper)).map(|ends| Some(ends.into())),
            None => Some(None),
        };
        let score = match counted {
            Some(optimum) => Score::Counted { optimum },
            None => Score::General(Box::new(general)),
        };
        Self { score, ..self }
    }

    /// What the jobs completed on time are worth, in the mean over the trials.
    pub fn value(&self) -> Rational {
        match &self.score {
            Score::Counted { .. } => exact(self.completed),
            Score::General(general) => general.value.clone(),
        }
    }

    /// The lower and the upper end of the optimum, unless the experiment leaves it out.
    pub fn optimum(&self) -> Option<[Rational; 2]> {
        match &self.score {
            Score::Counted { optimum } => optimum.map(|ends| ends.map(exact)),
            Score::General(general) => general.optimum.clone(),
        }
    }

    /// The trials, if the algorithm is randomised.
    pub fn trials(&self) -> Option<Trials> {
        match &self.score {
            Score::Counted { .. } => None,
            Score::General(general) => general.trials,
        }
    }

    /// Both ends of the ratio, OPT/E\[ALG\].
    pub fn ratio(&self) -> Option<[f64; 2]> {
        match self.score {
            // Reports ask this many times for each row.
            Score::Counted { optimum } if self.completed > 0 => {
                optimum.map(|ends| ends.map(|end| f64::from(end) / self.completed as f64))
            }
            _ => Some(self.optimum()?.map(|end| ratio(&end, &self.value()))),
        }
    }

    /// Whether the ratio is known to be above `bound`. A randomised algorithm's bound is on the
    /// expectation, so its mean must fall short by more than chance explains.
    pub fn exceeds(&self, bound: f64) -> bool {
        match self.trials().filter(|trials| trials.value_margin > 0.0) {
            None => self.ratio().is_some_and(|[lower, _]| lower > bound),
            Some(trials) => {
                let most = self.value().to_f64() + MARGINS_BEYOND_CHANCE * trials.value_margin;
                self.optimum().is_some_and(|[lower, _]| lower.to_f64() / most > bound)
            }
        }
    }

    /// Whether the optimum is proven, bracketed or left out.
    pub fn status(&self) -> Status {
        match self.optimum() {
            Some([lower, upper]) if lower == upper => Status::Exact,
            Some(_) => Status::Bracket,
            None => Status::Unsolved,
        }
    }

    /// (upper − lower)/upper of the optimum's bracket, and 0 if there is none.
    pub fn width(&self) -> f64 {
        let open = self.optimum().filter(|[lower, upper]| lower < upper);
        open.map_or(0.0, |[lower, upper]| ((&upper - lower) / upper).to_f64())
    }

    /// The further column called `name`.
    pub fn extra(&self, name: &str) -> Option<f64> {
        self.extra.iter().find(|(known, _)| &**known == name).map(|&(_, value)| value)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_row_that_counts_jobs_stays_small() {
        let run = Measured::new(9, 4, 0).with_value(4.into()).with_optimum(6.into(), 7.into());
        assert_eq!(run.score, Score::Counted { optimum: Some([6, 7]) });
        assert!(size_of::<crate::Row>() <= 104);
    }

    #[test]
    fn ends_that_no_float_tells_apart_are_a_bracket() {
        let large = 10i128.pow(20);
        let run = Measured::new(2, 1, 0).with_optimum(large.into(), (large + 1).into());
        assert_eq!((run.status(), run.width()), (Status::Bracket, 1e-20));
    }

    #[test]
    fn a_mean_exceeds_a_bound_only_beyond_chance() {
        let trials =
            Trials { count: 30, completed_mean: 4.5, completed_margin: 0.25, value_margin: 0.25 };
        let run = Measured::new(10, 5, 0).with_optimum(10.into(), 10.into());
        let run = run.with_value(Rational::new(9, 2)).with_trials(trials);
        assert_eq!(run.ratio(), Some([10.0 / 4.5; 2]));
        assert!(!run.exceeds(2.0) && run.exceeds(1.99));
    }
}
