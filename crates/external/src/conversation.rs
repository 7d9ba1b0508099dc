//! One run over the line protocol.
//!
//! No time passes between a moment's events and its decision, so they travel as one request. After
//! a failure the algorithm does nothing more, and the simulator reports why.

use std::fmt::Write;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;
use std::time::Duration;

use slackline_model::{Commitment, Job, Rational, Ticks};
use slackline_online::{JobId, Machines, OnlineAlgorithm, Promise, Setting};

use crate::answer::{act, ready};
use crate::declaration::{Declaration, Version};
use crate::pool::Pool;
use crate::process::Process;

const DIFFERS: &str = "its replay differs from its game against the adversary, so it is not \
    deterministic; declare it randomised and draw from the seed that it is given (in Python, \
    `randomised = True` and `setting.rng`), and keep no state between runs";

pub(crate) struct Conversation {
    pool: Arc<Pool>,
    /// Or why the run has failed.
    process: Result<Process, String>,
    is_game: bool,
    /// Of all requests so far.
    history: DefaultHasher,
    promise: Promise,
    denominator: Ticks,
    jobs: Vec<JobId>,
    /// The present moment's events, as lines.
    events: String,
    event_count: usize,
    /// How long its decisions have taken since the last moment with an event.
    waking: Duration,
}

impl Conversation {
    pub(crate) fn start(pool: Arc<Pool>, setting: &Setting, is_game: bool) -> Self {
        let mut conversation = Self {
            process: pool.take(),
            pool,
            is_game,
            history: DefaultHasher::new(),
            promise: Promise::new(Commitment::None),
            denominator: 1,
            jobs: Vec::new(),
            events: String::new(),
            event_count: 0,
            waking: Duration::ZERO,
        };
        let request = opening(&conversation.pool.declaration, setting).unwrap_or_else(|problem| {
            conversation.process = Err(problem);
            String::new()
        });
        if let Some(ready) = conversation.exchange(&request, |line| ready(line, setting).map(Some))
        {
            (conversation.promise, conversation.denominator) = ready;
        }
        conversation
    }

    /// Gives the answer's lines to `read` until it returns something. None if the run has failed.
    fn exchange<T>(
        &mut self,
        request: &str,
        mut read: impl FnMut(&str) -> Result<Option<T>, String>,
    ) -> Option<T> {
        request.hash(&mut self.history);
        let key = self.history.finish();
        let (in_game, call_limit) = (self.pool.games().answer_to(key), self.pool.call_limit);
        let (mut calls_left, mut differs) = (self.event_count, false);
        let mut ask = || {
            let process = self.process.as_mut().map_err(|failure| failure.clone())?;
            let in_game = in_game.clone().transpose()?;
            process.ask(request, call_limit)?;
            let mut hasher = DefaultHasher::new();
            loop {
                let line = process.line()?;
                if line == "next" && calls_left > 0 {
                    calls_left -= 1;
                    process.restart_clock();
                    continue;
                }
                line.hash(&mut hasher);
                if let Some(value) = read(line)? {
                    let hash = hasher.finish();
                    differs = in_game.is_some_and(|in_game| in_game != hash);
                    return if differs { Err(DIFFERS.to_string()) } else { Ok((hash, value)) };
                }
            }
        };
        let answer = ask();
        if self.process.is_ok() && (self.is_game || differs) {
            let hash = answer.as_ref().map(|(hash, _)| *hash).map_err(String::clone);
            self.pool.games().record(key, hash);
        }
        answer.map(|(_, value)| value).map_err(|failure| self.process = Err(failure)).ok()
    }

    fn note(&mut self, event: std::fmt::Arguments) {
        let _ = self.events.write_fmt(event);
        self.event_count += 1;
    }
}

impl OnlineAlgorithm for Conversation {
    fn promise(&self) -> Promise {
        self.promise.clone()
    }

    fn denominator(&self) -> Ticks {
        self.denominator
    }

    fn on_release(&mut self, job: JobId, machines: &mut Machines) {
        let Job { processing, deadline, .. } = machines.job(job);
        self.jobs.push(job);
        let id = job.index();
        match self.pool.declaration.version {
            Version::First => self.note(format_args!("release {id} {processing} {deadline}\n")),
            Version::Second => {
                let weight = machines.weight(job);
                self.note(format_args!("release {id} {processing} {deadline} {weight}\n"));
            }
        }
    }

    fn on_completion(&mut self, job: JobId, machine: usize, _: &mut Machines) {
        self.note(format_args!("completion {} {machine}\n", job.index()));
    }

    fn decide(&mut self, machines: &mut Machines) -> Option<Ticks> {
        let limit = self.pool.call_limit;
        if self.event_count == 0 && self.waking > limit && self.process.is_ok() {
            self.process = Err(format!(
                "it asked to be woken again and again for {}, with no release or completion in \
                 between; return later times from `decide`, since a tick may be very short, or \
                 raise --call-limit (in an experiment, `call_limit`)",
                humantime::format_duration(limit)
            ));
        }
        let request = format!("time {}\n{}decide\n", machines.now(), self.events);
        let jobs = std::mem::take(&mut self.jobs);
        let wake = self.exchange(&request, |line| act(line, &jobs, machines));
        self.waking = match (self.event_count, &mut self.process) {
            (0, Ok(process)) => self.waking + process.time_taken(),
            _ => Duration::ZERO,
        };
        (self.jobs, self.event_count) = (jobs, 0);
        self.events.clear();
        wake.flatten()
    }

    fn failure(&self) -> Option<&str> {
        self.process.as_ref().err().map(String::as_str)
    }
}

impl Drop for Conversation {
    fn drop(&mut self) {
        if let Ok(process) = std::mem::replace(&mut self.process, Err(String::new())) {
            self.pool.give_back(process);
        }
    }
}

/// The request that begins a run.
fn opening(declaration: &Declaration, setting: &Setting) -> Result<String, String> {
    let Setting { epsilon, delta, machines, objective, parameters, seed, .. } = setting;
    let delta = delta.as_ref().map_or("none".into(), Rational::to_string);
    let start = format!("start {epsilon} {delta} {machines}");
    if declaration.version == Version::First {
        return Ok(format!("{start}\n"));
    }
    let seed = if declaration.is_randomised { seed.to_string() } else { "none".into() };
    Ok(format!("{}{start} {objective} {seed}\n", declaration.lines_for(parameters)?))
}
