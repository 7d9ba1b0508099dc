use slackline::model::{InputError, Instance, Job};
use slackline::workload::{Family, Generated, KeyError, Keys, Request, Varies};

/// One job at each unit of time, each half as long as the last.
pub struct Staircase {
    steps: usize,
}

impl Staircase {
    pub fn configure(keys: &mut Keys) -> Result<Self, KeyError> {
        Ok(Self { steps: keys.count("steps", 10, 1..=50)? })
    }
}

impl Family for Staircase {
    fn varies(&self) -> Varies {
        Varies::FIXED
    }

    fn generate(&self, request: &Request) -> Result<Generated, InputError> {
        let stretch = &request.setting.epsilon + 1;
        let jobs = (0..self.steps).map(|step| {
            let (release, processing) = (step as i128, 1 << (self.steps - step));
            Job { release, processing, deadline: release + stretch.times_ceil(processing) }
        });
        Ok(Instance::new(jobs.collect(), 1)?.into())
    }
}
