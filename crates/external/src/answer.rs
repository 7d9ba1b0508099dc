//! Reads an algorithm's answers.

use slackline_model::limits::MAX_TICKS;
use slackline_model::text::quoted;
use slackline_model::{Commitment, Objective, Rational, Ticks};
use slackline_online::{JobId, Machines, Promise, Setting};

/// The promise and the denominator.
pub(crate) fn ready(line: &str, setting: &Setting) -> Result<(Promise, Ticks), String> {
    let malformed =
        || unexpected(line, "`ready none|admission|arrival|delta yes|no BOUND|none DENOMINATOR`");
    let words: Vec<&str> = line.split_ascii_whitespace().collect();
    let ["ready", commitment, migrates @ ("yes" | "no"), bound, denominator, ref rest @ ..] =
        words[..]
    else {
        return Err(malformed());
    };
    let mut promise = Promise::new(match commitment {
        "none" => Commitment::None,
        "admission" => Commitment::UponAdmission,
        "arrival" => Commitment::UponArrival,
        "delta" => setting.commitment(),
        _ => return Err(malformed()),
    });
    promise.migrates = migrates == "yes";
    promise.objective = match rest {
        [] => Objective::Jobs,
        [objective] => objective.parse().map_err(|error| format!("its bound has an {error}"))?,
        _ => return Err(malformed()),
    };
    if bound != "none" {
        let ratio = bound.parse::<Rational>().ok().filter(|ratio| *ratio >= 1.into());
        let no_ratio = || format!("the bound {} is no ratio; use 1 or more", quoted(bound));
        promise.bound = Some(ratio.ok_or_else(no_ratio)?);
    }
    let factor = denominator.parse().ok().filter(|factor| (1..=MAX_TICKS).contains(factor));
    let impossible =
        || format!("the denominator {} is not possible; use 1 to 2^112", quoted(denominator));
    Ok((promise, factor.ok_or_else(impossible)?))
}

/// Carries out one line of a decision. The last one gives the time to wake at.
pub(crate) fn act(
    line: &str,
    jobs: &[JobId],
    machines: &mut Machines,
) -> Result<Option<Option<Ticks>>, String> {
    let job = |word: &str| {
        let known = word.parse().ok().and_then(|index: usize| jobs.get(index).copied());
        known.ok_or_else(|| format!("unknown job {}; use one that has been released", quoted(word)))
    };
    let words: Vec<&str> = line.split_ascii_whitespace().collect();
    match words[..] {
        ["assign", id, machine, priority] => {
            let count = machines.count();
            let index = machine.parse().ok().filter(|&index| index < count).ok_or_else(|| {
                format!("machine {} does not exist; use 0 to {}", quoted(machine), count - 1)
            })?;
            machines.assign(job(id)?, index, whole(priority, "priority")?);
        }
        ["withdraw", id] => machines.withdraw(job(id)?),
        ["done"] => return Ok(Some(None)),
        ["done", time] => {
            let time = whole(time, "time")?;
            if time <= machines.now() {
                return Err(
                    "`decide` returned a time that is not after `now`; return a later one, \
                            or none"
                        .into(),
                );
            }
            return Ok(Some(Some(time)));
        }
        _ => {
            return Err(unexpected(
                line,
                "`assign JOB MACHINE PRIORITY`, `withdraw JOB` or `done`",
            ));
        }
    }
    Ok(None)
}

fn whole(word: &str, what: &str) -> Result<Ticks, String> {
    word.parse().map_err(|_| {
        format!(
            "the {what} {} is no whole number of at most 38 digits; round it, or ask for finer \
             ticks with the denominator",
            quoted(word)
        )
    })
}

pub(crate) fn unexpected(line: &str, expected: &str) -> String {
    format!("it wrote {} in place of {expected}; print all else to standard error", quoted(line))
}
