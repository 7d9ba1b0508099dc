//! One inequality in floats, and the choice of its multiplier.

use slackline_model::Ticks;

use super::rounding::{Inequality, Rounding};
use crate::lagrangian::tuning::cuts::{DAMPING, NEARLY_FRACTIONAL};
use crate::portfolio::budget::Budget;
use crate::problem::part::Part;
use crate::problem::time::Time;
use crate::problem::value::ONE;

pub(super) struct Cut<T> {
    pub(super) rounding: Rounding<T>,
    terms: Vec<Term>,
    /// It counts in steps of the rounding, as the coefficients do.
    limit: f32,
    /// What a step costs, in average jobs.
    multiplier: f32,
}

struct Term {
    job: u32,
    coefficient: f32,
    /// The coefficient over the job's weight in average jobs.
    relative: f32,
}

impl<T: Time> Cut<T> {
    pub(super) fn new(mut rounding: Rounding<T>, part: &Part<T>, budget: &mut Budget) -> Self {
        budget.spend(200 + 80 * rounding.jobs.len());
        let Inequality { coefficients, limit, step } = rounding.inequality(part);
        let in_steps = |ticks: Ticks| (ticks as f64 / step as f64) as f32;
        let term = |(&job, ticks): (&u32, Ticks)| {
            let (coefficient, worth) = (in_steps(ticks), part.worth(job as usize) as f32);
            (ticks > 0).then_some(Term { job, coefficient, relative: coefficient / worth })
        };
        // No complemented job has the coefficient 0, so those stay where they are.
        let terms: Vec<_> = rounding.jobs.iter().zip(coefficients).filter_map(term).collect();
        rounding.jobs = terms.iter().map(|term| term.job).collect();
        Self { rounding, terms, limit: in_steps(limit), multiplier: 0.0 }
    }

    pub(super) fn binds(&self) -> bool {
        self.multiplier > 0.0
    }

    /// In units of 1/[`ONE`] average jobs.
    pub(super) fn multiplier(&self) -> i64 {
        (self.multiplier * ONE as f32) as i64
    }

    /// A Newton step towards the multiplier at which the jobs' shares just meet the limit. It changes
    /// their `levels` and `charges`, and returns its work.
    pub(super) fn adjust(
        &mut self,
        levels: &mut [f32],
        charges: &mut [f32],
        softness: f32,
    ) -> usize {
        let (mut excess, mut slope, mut steepest) = (-self.limit, 0.0, 0.0_f32);
        for &Term { job, coefficient, relative } in &self.terms {
            let (level, own) = (levels[job as usize], coefficient * relative);
            excess += coefficient * level.clamp(0.0, 1.0);
            slope += if (level - 0.5).abs() < 0.5 + NEARLY_FRACTIONAL { own } else { 0.0 };
            steepest = steepest.max(own);
        }
        let change = (excess * softness / (slope + DAMPING * steepest)).max(-self.multiplier);
        if !change.is_normal() {
            return 15 + 3 * self.terms.len();
        }
        self.multiplier += change;
        let fall = change / softness;
        for &Term { job, coefficient, relative } in &self.terms {
            charges[job as usize] += change * coefficient;
            levels[job as usize] -= fall * relative;
        }
        20 + 6 * self.terms.len()
    }
}
