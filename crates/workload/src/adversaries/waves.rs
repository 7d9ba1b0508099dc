//! `waves`: ever more and ever shorter jobs with one deadline, against commitment upon arrival.

use slackline_model::{InputError, Instance, Job, Ticks};

use super::{require_jobs, worst_of};
use crate::deadlines::beyond_exact_time;
use crate::{Family, Generated, KeyError, Keys, Request, Varies};

pub(crate) struct Waves {
    waves: usize,
}

impl Waves {
    pub(crate) fn configure(keys: &mut Keys) -> Result<Self, KeyError> {
        Ok(Self { waves: keys.count("waves", 8, 1..=24)? })
    }

    /// With ε = a/b and U = 2^(W + 10): the first size bU, and the deadline (a + b)U + W.
    fn first_size_and_deadline(&self, request: &Request) -> (Ticks, Ticks) {
        let epsilon = &request.setting.epsilon;
        let size = epsilon.denom().saturating_mul(1 << (self.waves + 10));
        (size, (epsilon + 1).times_floor(size).saturating_add(self.waves as Ticks))
    }

    fn stopped_after(&self, waves: usize, request: &Request) -> Result<Generated, InputError> {
        let machines = request.setting.machines;
        let (size, deadline) = self.first_size_and_deadline(request);
        let mut jobs = Vec::new();
        for wave in 0..waves {
            let job = Job { release: wave as Ticks, processing: size >> wave, deadline };
            jobs.extend(std::iter::repeat_n(job, machines << wave));
        }
        // The optimum deals the jobs out to the machines, smallest first.
        let mut room = vec![deadline - (waves as Ticks - 1); machines];
        let mut witness = Vec::new();
        for (row, job) in jobs.iter().enumerate().rev() {
            let machine = row % machines;
            if job.processing <= room[machine] {
                room[machine] -= job.processing;
                witness.push((row, machine));
            }
        }
        let mut generated = Generated::from(Instance::new(jobs, 1)?).with_witness(witness);
        generated.extra = vec![("waves_played", waves as f64)];
        Ok(generated)
    }
}

impl Family for Waves {
    fn varies(&self) -> Varies {
        Varies::ADVERSARY
    }

    fn extras(&self) -> &'static [&'static str] {
        &["waves_played"]
    }

    fn validate(&self, request: &Request) -> Result<(), InputError> {
        let jobs = request.setting.machines * ((1 << self.waves) - 1);
        require_jobs(jobs as f64, "use fewer waves or machines")?;
        let (_, deadline) = self.first_size_and_deadline(request);
        let horizon = request.algorithm.play(request.setting)?.horizon();
        if deadline > horizon { Err(beyond_exact_time()) } else { Ok(()) }
    }

    fn generate(&self, request: &Request) -> Result<Generated, InputError> {
        worst_of((1..=self.waves).map(|waves| self.stopped_after(waves, request)), request)
    }
}
