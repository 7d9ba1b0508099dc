//! The jobs about which there is something to decide, and how their weights relate to the instance's.

use num_integer::Integer;
use slackline_model::{Instance, Ticks, Weights};

use crate::problem::part::{Job, Part};
use crate::problem::time::{HEADROOM, Time};
use crate::problem::value::Value;

/// From the solver's values to the instance's units of weight.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Units {
    /// The contenders' weights are divided by their greatest common divisor. Every bound is then
    /// rounded to a multiple of it, and equal weights are the same as none.
    pub(crate) divisor: Value,
    /// The weight of the jobs of size 0, which every schedule completes.
    pub(crate) free: Value,
}

impl Units {
    /// The value of the whole instance, if its parts add up to `value`.
    pub(crate) fn of(self, value: Value) -> Value {
        self.free + self.divisor * value
    }
}

/// The jobs that take time, fit their windows and weigh something.
pub(crate) struct Contenders<T> {
    /// In order.
    pub(crate) jobs: Vec<Job<T>>,
    pub(crate) units: Units,
}

/// Whether `i64` will do as the [`Time`] of this instance.
pub(crate) fn is_narrow(instance: &Instance, weights: &Weights, machines: usize) -> bool {
    let limit = Ticks::from(i64::NEVER) / machines.max(HEADROOM) as Ticks;
    let total: Value = (0..instance.jobs().len()).map(|job| weights.of(job)).sum();
    total < limit && instance.jobs().iter().all(|job| job.deadline < limit)
}

impl<T: Time> Contenders<T> {
    pub(crate) fn new(instance: &Instance, weights: &Weights) -> Self {
        let mut jobs = Vec::with_capacity(instance.jobs().len());
        let mut units = Units { divisor: 0, free: 0 };
        for (job, origin) in instance.jobs().iter().zip(0..) {
            let weight = weights.of(origin as usize);
            if job.processing == 0 {
                units.free += weight;
            } else if job.processing <= job.window() && weight > 0 {
                if units.divisor != 1 {
                    units.divisor = units.divisor.gcd(&weight);
                }
                let [release, deadline, size, weight] =
                    [job.release, job.deadline, job.processing, weight].map(T::from_ticks);
                jobs.push(Job { release, deadline, size, weight, origin });
            }
        }
        units.divisor = units.divisor.max(1);
        if units.divisor > 1 {
            for job in &mut jobs {
                job.weight = T::from_ticks(job.weight.into() / units.divisor);
            }
        }
        jobs.sort_unstable();
        Self { jobs, units }
    }

    /// Splits them at the times that no window crosses.
    pub(crate) fn parts(
        &mut self,
        machines: usize,
        migration: bool,
        may_mirror: bool,
    ) -> Vec<Part<'_, T>> {
        let (mut jobs, divisor) = (&mut self.jobs[..], self.units.divisor);
        let next = || {
            let mut horizon = jobs.first()?.deadline;
            let overlaps = |job: &&Job<T>| {
                let overlaps = job.release < horizon;
                horizon = horizon.max(job.deadline);
                overlaps
            };
            let length = jobs.iter().take_while(overlaps).count();
            let own = jobs.split_off_mut(..length)?;
            let mirror = if may_mirror { Part::turn_round_if_better(own) } else { None };
            Some(Part { mirror, divisor, ..Part::new(own, machines, migration) })
        };
        std::iter::from_fn(next).collect()
    }
}
