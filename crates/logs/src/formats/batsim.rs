//! The workloads of the simulator Batsim: JSON, in which a job's profile says what it does.

use std::collections::HashMap;

use serde::Deserialize;
use serde_json::{Map, Value};
use slackline_model::table::{Literal, beyond_exact_time};
use slackline_model::text::{quoted, unknown_name};
use slackline_model::{InputError, Rational};

use super::json::{parse, plain};
use crate::COLUMN_KEYS;
use crate::collector::{Collector, Entry};
use crate::columns::WEIGHT;
use crate::earlier::Misread;
use crate::outcome::Outcome;

/// Sequences within sequences. A profile that contains itself passes any limit.
const MAX_DEPTH: usize = 100;

#[derive(Deserialize)]
struct Workload<Job> {
    jobs: Vec<Job>,
    profiles: HashMap<String, Value>,
}

#[derive(Deserialize)]
struct Job {
    #[serde(default)]
    id: Value,
    subtime: Value,
    profile: Value,
    #[serde(default)]
    walltime: Value,
}

/// What a profile does if nothing kills it.
#[derive(Clone, Copy)]
struct Execution {
    delay: Literal,
    fails: bool,
    /// Whether a failure ends a sequence early.
    is_cut: bool,
}

struct Profiles<'a> {
    all: &'a HashMap<String, Value>,
    known: HashMap<String, Execution>,
}

pub(super) fn read(text: &str, jobs: &mut Collector) -> Result<(), InputError> {
    let workload: Workload<Job> = parse(text)?;
    let weight = jobs.reading.columns[WEIGHT];
    let fields = weight.map(|_| parse::<Workload<Map<String, Value>>>(text)).transpose()?;
    let mut profiles = Profiles { all: &workload.profiles, known: HashMap::new() };
    for (at, job) in workload.jobs.iter().enumerate() {
        let mut add = || {
            let entry = job.entry(&mut profiles, jobs)?;
            if jobs.add(&entry)?
                && let Some((name, fields)) = weight.zip(fields.as_ref())
            {
                jobs.weights.push(weight_in(&fields.jobs[at], name)?);
            }
            Ok(())
        };
        add().map_err(|it: InputError| it.about(format!("job {}", quoted(&plain(&job.id)))))?;
    }
    jobs.source =
        "a Batsim workload: submit time from `subtime`, run time from the profile's `delay`".into();
    let idle = COLUMN_KEYS[..WEIGHT].iter().chain(&["unit", "date_format"]);
    jobs.idle.extend(idle.map(|&key| (key, "a Batsim workload has no columns")));
    Ok(())
}

impl Job {
    fn entry(&self, profiles: &mut Profiles, jobs: &Collector) -> Result<Entry, InputError> {
        let submit = number(&self.subtime).map_err(|error| error.about("subtime"))?;
        if submit.numer < 0 {
            return Err(InputError::new("its subtime is negative; let time start at 0"));
        }
        let Execution { delay, fails, is_cut } = profiles.run(&plain(&self.profile), 0)?;
        // Batsim kills a job at its walltime, unless it is done strictly before.
        let walltime = number(&self.walltime).ok().filter(|walltime| walltime.numer > 0);
        let spare = walltime.and_then(|it| it.minus(delay)).map_or(1, |it| it.numer.signum());
        let run_time = walltime.filter(|_| spare <= 0).unwrap_or(delay);

        let (earlier, drops) = (jobs.earlier, jobs.reading.completed_only);
        earlier.note_if(spare == if drops { 0 } else { -1 }, Misread::Walltime);
        earlier.note_if(is_cut || (fails && drops && spare > 0), Misread::ReturnCode);
        Ok(Entry { submit, run_time, outcome: Outcome::completed_if(!fails && spare > 0) })
    }
}

impl Profiles<'_> {
    /// Runs a profile that is a delay, or a sequence of such.
    fn run(&mut self, name: &str, depth: usize) -> Result<Execution, InputError> {
        if let Some(&known) = self.known.get(name) {
            return Ok(known);
        }
        let refuse = |problem: &str| InputError::new(format!("profile {} {problem}", quoted(name)));
        let profile = self.all.get(name).ok_or_else(|| refuse("is missing; add it"))?;
        let kind = plain(&profile["type"]);
        let mut execution = match (&*kind, profile["seq"].as_array()) {
            ("delay" | "DelayProfile", _) => {
                let delay = number(&profile["delay"]);
                let delay = delay.map_err(|error| refuse(&format!("has no delay: {error}")))?;
                Execution { delay, fails: false, is_cut: false }
            }
            (_, Some(_)) if depth == MAX_DEPTH => return Err(refuse("contains itself; mend it")),
            (_, Some(parts)) if !kind.to_lowercase().contains("fork") => {
                let repeat = profile.get("repeat").or(profile.get("nb"));
                self.run_in_turn(parts, repeat.map_or(Ok(Literal::whole(1)), number)?, depth)?
            }
            _ => {
                return Err(refuse(&format!(
                    "has the type {}, whose run time depends on the platform; run Batsim, and \
                     give its jobs.csv instead",
                    quoted(&kind)
                )));
            }
        };
        execution.fails |= number(&profile["ret"]).is_ok_and(|code| code.numer != 0);
        self.known.insert(name.into(), execution);
        Ok(execution)
    }

    /// A sequence ends with its first part that fails.
    fn run_in_turn(
        &mut self,
        parts: &[Value],
        repeat: Literal,
        depth: usize,
    ) -> Result<Execution, InputError> {
        let mut delay = Literal::whole(0);
        for (part, place) in parts.iter().zip(1..) {
            let part = self.run(&plain(part), depth + 1)?;
            delay = delay.plus(part.delay).ok_or_else(beyond_exact_time)?;
            if part.fails {
                let is_cut = part.is_cut || place < parts.len() || repeat.numer != repeat.denom;
                return Ok(Execution { delay, fails: true, is_cut });
            }
        }
        let delay = delay.times(repeat).ok_or_else(beyond_exact_time)?;
        Ok(Execution { delay, fails: false, is_cut: false })
    }
}

fn weight_in(job: &Map<String, Value>, name: &str) -> Result<Rational, InputError> {
    let value = job.get(name).ok_or_else(|| unknown_name("field", name, job.keys()));
    let weight = value.and_then(|value| number(value)?.as_weight());
    weight.map_err(|error| error.about(COLUMN_KEYS[WEIGHT]))
}

/// Batsim reads floats. This is the shortest decimal that gives the same one.
fn number(value: &Value) -> Result<Literal, InputError> {
    Literal::parse(&plain(value), b'.')
}
