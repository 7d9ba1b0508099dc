//! The output of `sacct --json`.

use serde::Deserialize;
use serde_json::Value;
use slackline_model::InputError;
use slackline_model::table::{Grid, Name, Row, Visit};

use crate::Reading;
use crate::columns::{Claims, END, RUN_TIME, START, STATUS, SUBMIT};
use crate::formats::json::plain;
use crate::layout::{Layout, Verdict, Writer};
use crate::outcome::Outcome;

const NAMES: [&str; 7] = [
    "time.submission",
    "time.elapsed",
    "time.start",
    "time.end",
    "state.current",
    "required.CPUs",
    "allocation_nodes",
];

#[derive(Deserialize)]
pub(crate) struct Output {
    jobs: Vec<Job>,
}

#[derive(Deserialize)]
struct Job {
    job_id: u64,
    time: Times,
    #[serde(default)]
    state: State,
    #[serde(default)]
    required: Required,
    #[serde(default)]
    allocation_nodes: Value,
}

#[derive(Deserialize)]
struct Times {
    submission: Value,
    elapsed: Value,
    start: Value,
    end: Value,
}

#[derive(Default, Deserialize)]
struct State {
    current: Value,
}

#[derive(Default, Deserialize)]
struct Required {
    #[serde(default, rename = "CPUs")]
    cpus: Value,
}

impl Output {
    pub(crate) fn layout(self, reading: &Reading) -> Result<Layout<'static>, InputError> {
        let names = Vec::from(NAMES.map(Name::new));
        let places = [SUBMIT, RUN_TIME, START, END, STATUS].map(|key| (key, key));
        let columns = Claims::of_format(&names, names.len(), &reading.columns, &places).decide()?;
        let has_not_ended = |row: &Row| match row.cell(END) {
            "0" => Verdict::Ended(Outcome::Running),
            _ => Verdict::Job,
        };
        Ok(Layout {
            rules: vec![Box::new(has_not_ended)],
            writer: Writer::Accounting,
            ..Layout::new("the output of `sacct --json`", Box::new(self), names, columns)
        })
    }
}

impl Grid for Output {
    fn scan(&self, visit: &mut Visit) -> Result<(), InputError> {
        let mut row = Row::default();
        for (job, number) in self.jobs.iter().zip(1..) {
            let Times { submission, elapsed, start, end } = &job.time;
            let others = [&job.state.current, &job.required.cpus, &job.allocation_nodes];
            row.restart(number);
            for value in [submission, elapsed, start, end].into_iter().chain(others) {
                // Later versions of Slurm wrap a state in a list, and a number in an object.
                row.push(&plain(value.get(0).or(value.get("number")).unwrap_or(value)));
            }
            if visit(&row).map_err(|error| error.about(format!("job {}", job.job_id)))?.is_break() {
                break;
            }
        }
        Ok(())
    }
}
