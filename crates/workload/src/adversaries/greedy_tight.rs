//! `greedy-tight`: the instances on which `greedy` has the ratio (1 + ε)/(ε + γ) for utilisation.

use slackline_model::limits::MAX_TICKS;
use slackline_model::{InputError, Instance, Job, Objective, Rational, Ticks};

use super::{common_denominator, require_jobs, unless_objective};
use crate::deadlines::beyond_exact_time;
use crate::{Family, Generated, KeyError, Keys, Request, Varies};

pub(crate) struct GreedyTight {
    /// γ
    excess: Rational,
}

/// Equal jobs, all released at 0.
struct Batch {
    count: usize,
    size: Rational,
    deadline: Rational,
    is_in_optimum: bool,
}

impl GreedyTight {
    pub(crate) fn configure(keys: &mut Keys) -> Result<Self, KeyError> {
        let range = Rational::new(1, 10i128.pow(18))..=Rational::new(1, 2);
        Ok(Self { excess: keys.number("excess", Rational::new(1, 1_000_000), range)? })
    }

    fn batches(&self, request: &Request) -> Result<[Batch; 3], InputError> {
        let (epsilon, machines) = (&request.setting.epsilon, request.setting.machines);
        let (stretch, taken) = (epsilon + 1, epsilon + &self.excess);
        if machines == 1 {
            let pieces = epsilon.times_ceil(1);
            require_jobs(pieces as f64 + 2.0, "use a smaller epsilon")?;
            let batch = |count, size, is_in_optimum| Batch {
                count,
                size,
                deadline: stretch.clone(),
                is_in_optimum,
            };
            return Ok([
                batch(pieces as usize, epsilon / pieces, true),
                batch(1, self.excess.clone(), false),
                batch(1, 1.into(), true),
            ]);
        }
        if taken >= 1.into() {
            return Err(InputError::new(format!(
                "on several machines ε + excess must be below 1, and it is {}; use a smaller \
                 epsilon, or machines = 1",
                taken.to_decimal()
            )));
        }
        let batch = |size: Rational, is_in_optimum| Batch {
            count: machines,
            deadline: &stretch * &size,
            size,
            is_in_optimum,
        };
        Ok([batch(taken, false), batch(epsilon.clone(), true), batch(1.into(), true)])
    }
}

fn ticks_per_unit(batches: &[Batch]) -> Ticks {
    common_denominator(batches.iter().flat_map(|batch| [&batch.size, &batch.deadline]))
}

impl Family for GreedyTight {
    fn varies(&self) -> Varies {
        Varies { machines: true, ..Varies::FIXED }
    }

    fn validate(&self, request: &Request) -> Result<(), InputError> {
        let last =
            (&request.setting.epsilon + 1).times_ceil(ticks_per_unit(&self.batches(request)?));
        if last > MAX_TICKS { Err(beyond_exact_time()) } else { Ok(()) }
    }

    fn generate(&self, request: &Request) -> Result<Generated, InputError> {
        let batches = self.batches(request)?;
        let unit = ticks_per_unit(&batches);
        let (mut jobs, mut witness) = (Vec::new(), Vec::new());
        for Batch { count, size, deadline, is_in_optimum } in batches {
            let [processing, deadline] = [size, deadline].map(|time| time.times_floor(unit));
            let places = (0..count).map(|at| (jobs.len() + at, at % request.setting.machines));
            witness.extend(places.filter(|_| is_in_optimum));
            jobs.extend(std::iter::repeat_n(Job { release: 0, processing, deadline }, count));
        }
        let mut generated = Generated::from(Instance::new(jobs, unit)?).with_witness(witness);
        generated.warnings.extend(unless_objective(Objective::Size, "greedy-tight", request));
        Ok(generated)
    }
}
