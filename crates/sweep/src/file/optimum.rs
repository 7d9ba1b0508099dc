//! The keys of `[optimum]` that say when a solve stops.

use std::time::Duration;

use slackline_model::InputError;
use slackline_model::text::parse_duration;
use slackline_offline::{Solver, parse_gap, parse_work_limit};

use super::document::{Entry, Table};
use crate::stopping::{NO_SOLVER, Stopping};

const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(10);

pub(super) fn stopping(optimum: &Table) -> Result<Stopping, InputError> {
    let named = |name: &str| match name.parse::<Solver>() {
        _ if name == NO_SOLVER => Ok(None),
        Ok(solver) => Ok(Some(solver)),
        Err(error) => {
            Err(InputError::new(format!("{error}")).advising("`none` leaves the optimum out"))
        }
    };
    let solver = optimum.optional("solver", |it| it.parsed(named))?.unwrap_or(Some(Solver::Auto));
    let time_limit = optimum.optional("time_limit", |entry| entry.parsed(parse_duration))?;
    let work_limit = optimum.optional("work_limit", |entry| match (time_limit, solver) {
        (Some(_), _) => Err(entry.error("it replaces `time_limit`; keep one of the two")),
        (_, Some(Solver::Milp)) => Err(entry.error(
            "the solver `milp` cannot count its work; use `time_limit`, or the solver `auto`",
        )),
        _ => entry.parsed(parse_work_limit),
    })?;
    Ok(Stopping {
        solver: solver.map_or(NO_SOLVER.into(), |solver| solver.to_string()),
        time_limit: time_limit.unwrap_or(DEFAULT_TIME_LIMIT),
        gap: optimum.optional("gap", |entry| entry.parsed(parse_gap))?.unwrap_or(0.0),
        work_limit,
        total_time: None,
        certificates: optimum.optional("certificates", Entry::flag)?.unwrap_or(false),
    })
}

/// The line of `time_limit` or `work_limit`, if the file has either.
pub(super) fn line_of_limit(optimum: &Table) -> Option<usize> {
    optimum.get("time_limit").or(optimum.get("work_limit")).map(|entry| entry.line())
}
