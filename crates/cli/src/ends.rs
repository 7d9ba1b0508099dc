//! The two ends of the optimum, and of a ratio, for the commands that take one instance.

use serde::{Serialize, Serializer};
use slackline_model::{InputError, Instance, Objective, Rational};
use slackline_offline::{Optimum, Options, solve};

use crate::failure::Failure;
use crate::json::Exact;
use crate::output;
use crate::score::Score;

/// The optimum is worth from `lower` to `upper`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Ends {
    pub(crate) lower: Rational,
    pub(crate) upper: Rational,
}

impl Ends {
    /// Also the solver's whole answer. Its warnings are printed.
    pub(crate) fn solve(
        instance: &Instance,
        objective: Objective,
        mut options: Options,
    ) -> Result<(Self, Optimum), Failure> {
        options.objective = objective;
        let optimum = solve(instance, &options)?;
        optimum.warnings.iter().for_each(output::warn);
        let weights = instance.weights(objective)?;
        let [lower, upper] = [optimum.lower_value, optimum.upper_value].map(|it| weights.value(it));
        Ok((Self { lower, upper }, optimum))
    }

    /// What is known without solving: no schedule completes more than all jobs.
    pub(crate) fn unsolved(instance: &Instance, objective: Objective) -> Result<Self, InputError> {
        let weights = instance.weights(objective)?;
        let all = (0..instance.jobs().len()).map(|job| weights.of(job)).sum();
        Ok(Self { lower: 0.into(), upper: weights.value(all) })
    }

    /// With a checked schedule of `maker` that is worth `value`, and that this optimum could have
    /// been. Above the upper end, it proves the solver or the checker wrong.
    pub(crate) fn at_least(self, value: &Rational, maker: &str) -> Result<Self, Failure> {
        if *value > self.upper {
            return Err(Failure::Run(format!(
                "{maker} gains {}, which beats the optimum's upper end of {}. This is a bug in \
                 Slackline, so no ratio is shown; please report it with the instance",
                value.to_decimal(),
                self.upper.to_decimal()
            )));
        }
        Ok(Self { lower: self.lower.max(value.clone()), ..self })
    }

    /// With the schedules of `score`, if an optimum with or without `migration` could be them.
    pub(crate) fn including(self, score: &Score, migration: bool) -> Result<Self, Failure> {
        match score.best_for_the_optimum(migration) {
            Some(value) => self.at_least(value, &score.name),
            None => Ok(self),
        }
    }

    /// "12", or "12 to 14".
    pub(crate) fn text(&self) -> String {
        let [lower, upper] = [&self.lower, &self.upper].map(Rational::to_decimal);
        if lower == upper { lower } else { format!("{lower} to {upper}") }
    }

    /// The optimum over `value`: "2.40", or "2.40 to 2.80" rounded outward.
    pub(crate) fn ratio_text(&self, value: &Rational) -> String {
        if self.lower == self.upper {
            return ratio_text(&self.lower, value, 2, Rounding::Nearest);
        }
        let lower = ratio_text(&self.lower, value, 2, Rounding::Down);
        format!("{lower} to {}", ratio_text(&self.upper, value, 2, Rounding::Up))
    }
}

impl Serialize for Ends {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let ends = [("lower", &self.lower), ("upper", &self.upper)];
        serializer.collect_map(ends.map(|(end, value)| (end, Exact(value.clone()))))
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Rounding {
    Down,
    Nearest,
    Up,
}

/// `optimum / value` with up to 4 `decimals`. A ratio of weights has at most 34 digits before them.
pub(crate) fn ratio_text(
    optimum: &Rational,
    value: &Rational,
    decimals: usize,
    rounding: Rounding,
) -> String {
    let ratio = match (optimum.is_positive(), value.is_positive()) {
        (_, true) => optimum / value,
        (true, false) => return "∞".into(),
        (false, false) => 1.into(),
    };
    let scale = 10i128.pow(decimals as u32);
    let steps = match rounding {
        Rounding::Down => ratio.times_floor(scale),
        Rounding::Nearest => (ratio + Rational::new(1, 2 * scale)).times_floor(scale),
        Rounding::Up => ratio.times_ceil(scale),
    };
    format!("{}.{:0decimals$}", steps / scale, steps % scale)
}

#[cfg(test)]
mod tests {
    use slackline_online::{Algorithms, Setting};

    use super::*;

    fn ends(lower: i128, upper: i128) -> Ends {
        Ends { lower: lower.into(), upper: upper.into() }
    }

    /// On two machines, and three jobs that every algorithm here completes.
    fn score(name: &str, speed: i128) -> Score {
        let instance = Instance::parse("r,p,d\n0,2,3\n0,2,3\n1,2,4", "jobs").unwrap();
        let setting = Setting::new(Rational::new(1, 2), None, 2).unwrap();
        let algorithm = Algorithms::builtin().get(name).unwrap().clone();
        let algorithm = algorithm.at_speed(speed.into()).unwrap();
        Score::run(&algorithm, &instance, &setting, 1).unwrap().0
    }

    #[test]
    fn a_run_may_beat_only_an_upper_end_that_does_not_hold_for_it() {
        let including =
            |name, speed, migration| ends(1, 2).including(&score(name, speed), migration);
        for (name, migration) in [("greedy", false), ("greedy", true), ("srpt", true)] {
            let failure = including(name, 1, migration).unwrap_err().to_string();
            assert!(failure.starts_with(&format!("{name} gains 3, which beats")), "{failure}");
        }
        assert_eq!(including("srpt", 1, false).unwrap(), ends(1, 2));
        assert_eq!(including("greedy", 2, true).unwrap(), ends(1, 2));
        assert_eq!(ends(1, 3).including(&score("greedy", 1), false).unwrap(), ends(3, 3));
    }

    #[test]
    fn an_open_ratio_is_rounded_outward_and_a_huge_one_is_exact() {
        assert_eq!(ends(2, 2).ratio_text(&3.into()), "0.67");
        assert_eq!(ends(2, 4).ratio_text(&3.into()), "0.66 to 1.34");
        assert_eq!([0, 1].map(|it| ends(it, it).ratio_text(&0.into())), ["1.00", "∞"]);
        let huge = 10i128.pow(20) + 1;
        assert_eq!(ends(huge, huge).ratio_text(&2.into()), "50000000000000000000.50");
    }
}
