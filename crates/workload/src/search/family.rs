//! `search` as a workload: a fixed number of steps, so that a sweep's rows can be reproduced.

use slackline_model::{InputError, Measure};
use slackline_online::{Algorithm, Algorithms, Trials};

use super::Search;
use crate::{Family, Generated, KeyError, Keys, Request, Varies};

/// What the rival gains on the instance that was found.
const AGAINST_VALUE: Measure = Measure::new("against_value");
/// That over what the algorithm gains, if it gains anything.
const AGAINST_RATIO: Measure = Measure::new("against_ratio");

pub(crate) struct SearchFamily {
    steps: usize,
    max_jobs: usize,
    against: Option<String>,
}

impl SearchFamily {
    pub(crate) fn configure(keys: &mut Keys) -> Result<Self, KeyError> {
        Ok(Self {
            steps: keys.count("steps", 10_000, 1..=1_000_000_000)?,
            max_jobs: keys.count("max_jobs", 2000, 1..=1_000_000)?,
            against: keys.optional_text("against").map(String::from),
        })
    }

    /// The rival, on machines as fast as the algorithm's.
    fn rival_in(&self, request: &Request) -> Result<Option<Algorithm>, InputError> {
        let Some(name) = &self.against else { return Ok(None) };
        let builtin = Algorithms::builtin();
        let rival = request.rival.map_or_else(|| builtin.get(name), Ok);
        let rival = rival.map_err(|error| error.about("against"))?.clone();
        rival.seeded(request.algorithm.seed()).at_speed(request.algorithm.speed().clone()).map(Some)
    }
}

impl Family for SearchFamily {
    fn varies(&self) -> Varies {
        Varies::RANDOM_ADVERSARY
    }

    fn extras(&self) -> &'static [&'static str] {
        const NAMES: &[&str] = &[AGAINST_VALUE.name(), AGAINST_RATIO.name()];
        if self.against.is_some() { NAMES } else { &[] }
    }

    fn rival(&self) -> Option<&str> {
        self.against.as_deref()
    }

    fn validate(&self, request: &Request) -> Result<(), InputError> {
        self.rival_in(request).map(drop)
    }

    fn generate(&self, request: &Request) -> Result<Generated, InputError> {
        let rival = self.rival_in(request)?;
        let mut search = Search::new(request.algorithm, request.setting, request.seed);
        (search.steps, search.max_jobs) = (self.steps as u64, self.max_jobs);
        search.against = rival.as_ref();
        let mut found = search.run(|_, _| true)?;

        let value = |algorithm: &Algorithm| {
            let trials =
                algorithm.run_trials(&found.instance, request.setting, Trials::DEFAULT, |_| ());
            trials.ok().map(|trials| trials.mean_value())
        };
        if let Some(rivals) = rival.as_ref().and_then(value) {
            let own = value(request.algorithm).filter(|own| own.is_positive());
            found.extra.push((AGAINST_VALUE.name(), rivals.to_f64()));
            found.extra.extend(own.map(|own| (AGAINST_RATIO.name(), (rivals / own).to_f64())));
        }
        Ok(found)
    }
}
