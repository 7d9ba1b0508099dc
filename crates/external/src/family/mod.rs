//! Workloads and adversaries in Python.
//!
//! The host is asked `generate EPSILON DELTA MACHINES OBJECTIVE SEED`, and answers with these lines.
//! Numbers are fractions in the instance's unit of time, and jobs and machines count from 0.
//!
//! | Line | Meaning |
//! |---|---|
//! | `job RELEASE PROCESSING DEADLINE [WEIGHT]` | one more job |
//! | `admitted JOB NOW`, `remaining JOB NOW` | an adversary's question, which gets one line back |
//! | `restart` | forget all jobs |
//! | `offline JOB MACHINE` | a part of the offline schedule |
//! | `done` | the end |

mod draft;
mod opponent;

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use slackline_model::{ErrorKind, InputError};
use slackline_online::RunError;
use slackline_workload::{Family, Generated, KeyError, Keys, Request, Varies, Workload};

use draft::Draft;
use opponent::Opponent;

use crate::Code;
use crate::pool::Pool;
use crate::process::Process;
use crate::python::file_and_item;

/// From this many jobs on, the time limit starts anew whenever their number has doubled. So a large
/// instance is made, and an endless one soon stops.
const MANY_JOBS: usize = 1024;
const DIFFERS: &str = "it made other jobs when it was called again with the same seed; draw all \
    random numbers from `setting.rng`, and keep no state between calls";

/// A function in a Python file, which is a workload or an adversary.
pub struct PythonFamily {
    pub(crate) code: Code,
    pub(crate) is_adversary: bool,
}

/// The function with a value for each of its keywords.
struct Function {
    pool: Arc<Pool>,
    is_adversary: bool,
    /// The lines that tell those values.
    values: String,
    /// Whether it has once made the same instance twice.
    is_repeatable: AtomicBool,
}

/// What passed in one call of the function.
struct Transcript {
    /// Of all its lines.
    hash: u64,
    answers: Vec<String>,
}

impl PythonFamily {
    /// Its code.
    pub fn code(&self) -> &Code {
        &self.code
    }

    /// The workload with these values for the function's keywords.
    pub fn configure(&self, keys: &BTreeMap<String, String>) -> Result<Workload, KeyError> {
        let Self { code: Code { name, pool }, is_adversary } = self;
        let function = |keys: &mut Keys| {
            let mut values = BTreeMap::new();
            for parameter in &pool.declaration.parameters {
                let key = parameter.name();
                let given = keys.value(key, parameter.default().cloned());
                let value = given.map(|given| parameter.read(&given.to_string())).transpose();
                let value = value.map_err(|error| KeyError::new(key, error.to_string()))?;
                values.extend(value.flatten().map(|value| (key.into(), value)));
            }
            let values =
                pool.declaration.lines_for(&values).map_err(|it| KeyError::new(name, it))?;
            let (pool, is_repeatable) = (pool.clone(), AtomicBool::new(false));
            Ok(Function { pool, is_adversary: *is_adversary, values, is_repeatable })
        };
        // Without the file, so that a copy of it gives the same instances.
        Workload::of_code(file_and_item(name).1, self.code.checksum(), keys, function)
    }
}

impl Family for Function {
    fn varies(&self) -> Varies {
        let mut varies = if self.is_adversary { Varies::ADVERSARY } else { Varies::RANDOM };
        varies.repetition = self.pool.declaration.is_randomised;
        varies
    }

    fn generate(&self, request: &Request) -> Result<Generated, InputError> {
        let failed = |problem| InputError::new(problem).of_kind(ErrorKind::OwnCode);
        let mut process = self.pool.take().map_err(failed)?;
        let (mut draft, mut opponent) = (Draft::new(), Opponent::new(request));
        let transcript = self.call(&mut process, "generate", request, |words| {
            if words == ["restart"] {
                (draft, opponent) = (Draft::new(), Opponent::new(request));
                return Ok(None);
            }
            match words {
                ["job", numbers @ ..] => draft.add(numbers).map(|()| None),
                ["offline", job, machine] => draft.schedule(job, machine).map(|()| None),
                question => opponent.answer(question, &mut draft).map(Some),
            }
        });
        let transcript = match transcript {
            Ok(transcript) => transcript,
            Err(problem) => {
                let shows_failure = opponent.has_failed().then(|| failing(draft, request));
                return shows_failure.flatten().ok_or_else(|| failed(problem));
            }
        };
        if !self.is_repeatable.load(Relaxed) {
            self.repeat(&mut process, request, transcript).map_err(failed)?;
            self.is_repeatable.store(true, Relaxed);
        }
        self.pool.give_back(process);
        let warning = opponent.warning(&draft);
        let mut generated = draft.finish(request.setting.machines).map_err(failed)?;
        generated.warnings.extend(warning);
        Ok(generated)
    }
}

impl Function {
    /// Gives the words of each line to `hear`, and sends back what that returns.
    fn call(
        &self,
        process: &mut Process,
        verb: &str,
        request: &Request,
        mut hear: impl FnMut(&[&str]) -> Result<Option<String>, String>,
    ) -> Result<Transcript, String> {
        let Request { setting, seed, .. } = request;
        // A workload's instance serves every δ and every objective.
        let (delta, objective) = match self.is_adversary {
            true => (setting.delta.as_ref(), setting.objective.name()),
            false => (None, "none"),
        };
        let delta = delta.map_or("none".into(), ToString::to_string);
        let (values, epsilon, machines) = (&self.values, &setting.epsilon, setting.machines);
        let text = format!("{values}{verb} {epsilon} {delta} {machines} {objective} {seed}\n");
        process.ask(&text, self.pool.call_limit)?;

        let (mut hasher, mut answers, mut jobs) = (DefaultHasher::new(), Vec::new(), 0usize);
        loop {
            let line = process.line()?;
            line.hash(&mut hasher);
            let words = Vec::from_iter(line.split(' '));
            if words == ["done"] {
                return Ok(Transcript { hash: hasher.finish(), answers });
            }
            let is_job = words[0] == "job";
            if let Some(answer) = hear(&words)? {
                process.tell(&answer)?;
                answers.push(answer);
            }
            jobs += usize::from(is_job);
            if is_job && jobs >= MANY_JOBS && jobs.is_power_of_two() {
                process.restart_clock();
            }
        }
    }

    /// A sweep makes an instance anew whenever it needs it, and so does `slackline instance`. The
    /// answers are those of the first call, so that the algorithm's own faults do not count.
    fn repeat(
        &self,
        process: &mut Process,
        request: &Request,
        first: Transcript,
    ) -> Result<(), String> {
        let mut answers = first.answers.into_iter();
        let second = self.call(process, "repeat", request, |words| match words[0] {
            "admitted" | "remaining" => answers.next().map(Some).ok_or_else(|| DIFFERS.into()),
            _ => Ok(None),
        })?;
        if second.hash == first.hash { Ok(()) } else { Err(DIFFERS.into()) }
    }
}

/// The jobs so far, if the algorithm fails on them again. Such an instance is worth the most, and
/// whoever runs it reports the failure.
fn failing(draft: Draft, request: &Request) -> Option<Generated> {
    let Request { algorithm, setting, .. } = request;
    let generated = draft.finish(setting.machines).ok().filter(|_| !algorithm.is_randomised())?;
    matches!(algorithm.run(&generated.instance, setting), Err(RunError::Violation(_)))
        .then_some(generated)
}
