//! `ladder`: the game behind the lower bound of about 4/ε for commitment on one machine.
//!
//! `docs/lower-bound.md` has the proof, which is this project's own and has had no peer review.

mod game;
mod plan;

use std::ops::ControlFlow::Break;

use slackline_model::limits::MAX_JOBS;
use slackline_model::{Commitment, InputError, Instance, Measure, Ticks};

use super::{require_one_machine, require_slack_up_to};
use crate::deadlines::beyond_exact_time;
use crate::{Family, Generated, KeyError, Keys, Request, Varies};
use game::{Adversary, Ending};
use plan::{Ladder, Limits};

/// The ratio that `ladder` has planned to force.
pub const FORCED_RATIO: Measure = Measure::new("forced_ratio");
/// The least horizon in which a ladder with one small rung can be played.
const LEAST_HORIZON: Ticks = 1_000_000_000_000;

pub(crate) struct LadderGame {
    max_jobs: usize,
}

impl LadderGame {
    pub(crate) fn configure(keys: &mut Keys) -> Result<Self, KeyError> {
        Ok(Self { max_jobs: keys.count("max_jobs", 1_000_000, 1..=MAX_JOBS)? })
    }
}

impl Family for LadderGame {
    fn varies(&self) -> Varies {
        Varies::ADVERSARY
    }

    fn extras(&self) -> &'static [&'static str] {
        const { &[FORCED_RATIO.name(), "rungs"] }
    }

    fn validate(&self, request: &Request) -> Result<(), InputError> {
        let Request { algorithm, setting, .. } = request;
        require_slack_up_to(1.into(), setting)?;
        require_one_machine(setting)?;
        if algorithm.promise(setting)?.commitment == Commitment::None {
            return Err(InputError::new(format!(
                "{} does not commit, and this game is for algorithms that do; use the family levels",
                algorithm.name()
            )));
        }
        let horizon = algorithm.play(setting)?.horizon();
        if horizon < LEAST_HORIZON { Err(beyond_exact_time()) } else { Ok(()) }
    }

    fn generate(&self, request: &Request) -> Result<Generated, InputError> {
        let (game, epsilon) = (request.algorithm.play(request.setting)?, &request.setting.epsilon);
        let jobs = self.max_jobs as i128;
        let plan =
            |first_size| Ladder::highest(&Limits { epsilon: epsilon.to_f64(), jobs, first_size });
        // The first job's deadline is the last, and at most twice its size.
        let (unlimited, longest) = (plan(f64::INFINITY), (game.horizon() / 3) as f64);
        let ladder =
            if unlimited.first_size <= longest { unlimited.clone() } else { plan(longest) };
        let mut adversary = Adversary::new(game, &ladder, epsilon);
        let rungs = ladder.rungs.len() - 1;
        let ending = adversary.offer(rungs, ladder.first_size as Ticks);

        let mut generated = Generated::from(Instance::new(adversary.jobs, 1)?)
            .with_witness(adversary.own.into_iter().map(|row| (row, 0)));
        generated.extra = vec![(FORCED_RATIO.name(), ladder.c()), ("rungs", rungs as f64)];
        if ladder.c() < unlimited.c() {
            generated.warnings.push(format!(
                "exact time holds `ladder` to the ratio {:.2}, where max_jobs would allow {:.2}",
                ladder.c(),
                unlimited.c()
            ));
        }
        if ending == Break(Ending::Overcommitted) {
            generated.warnings.push(format!(
                "{} admitted more than one machine of speed 1 can finish, so `ladder` ended early",
                request.algorithm.name()
            ));
        }
        Ok(generated)
    }
}
