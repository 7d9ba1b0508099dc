//! `search` as a workload: a fixed number of steps, so that a sweep's rows can be reproduced.

use slackline_model::InputError;

use super::Search;
use crate::{Family, Generated, KeyError, Keys, Request, Varies};

pub(crate) struct SearchFamily {
    steps: usize,
    max_jobs: usize,
}

impl SearchFamily {
    pub(crate) fn configure(keys: &mut Keys) -> Result<Self, KeyError> {
        Ok(Self {
            steps: keys.count("steps", 10_000, 1..=1_000_000_000)?,
            max_jobs: keys.count("max_jobs", 2000, 1..=1_000_000)?,
        })
    }
}

impl Family for SearchFamily {
    fn varies(&self) -> Varies {
        Varies::RANDOM_ADVERSARY
    }

    fn generate(&self, request: &Request) -> Result<Generated, InputError> {
        let search = Search::new(request.algorithm, request.setting, request.seed);
        Search { steps: self.steps as u64, max_jobs: self.max_jobs, ..search }.run(|_, _| true)
    }
}
