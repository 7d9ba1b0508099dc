use std::collections::HashMap;
use std::path::Path;

use slackline_logs::{COLUMN_KEYS, Log, Reading};
use slackline_model::table::Dialect;
use slackline_model::{InputError, text};

pub(crate) const THREE_JOBS: [[f64; 2]; 3] = [[0.0, 600.0], [60.0, 93_600.0], [300.0, 42.0]];

/// `keys` is a line such as `unit=h header=false`, in which `~` stands for a space.
pub(crate) fn read(bytes: impl AsRef<[u8]>, keys: &str) -> Result<Log, InputError> {
    let pairs = keys.split_whitespace().map(|pair| pair.split_once('=').unwrap());
    let keys: HashMap<_, _> = pairs.map(|(key, value)| (key, value.replace('~', " "))).collect();
    let reading = Reading {
        columns: COLUMN_KEYS.map(|key| keys.get(key).map(String::as_str)),
        dialect: Dialect {
            separator: keys.get("separator").map(|it| it.parse()).transpose()?,
            header: keys.get("header").map(|it| it == "true"),
            date_format: keys.get("date_format").map(|it| it.parse()).transpose()?,
            unit: keys.get("unit").map(|it| it.parse()).transpose()?,
        },
        completed_only: keys.get("status").is_some_and(|it| it == "completed"),
        since: keys.get("since").map(|it| it.parse()).transpose()?,
    };
    Log::parse(text::unpack(bytes.as_ref())?, "log", &reading)
}

pub(crate) fn case(name: &str) -> Vec<u8> {
    std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases").join(name)).unwrap()
}

pub(crate) fn case_text(name: &str) -> String {
    String::from_utf8(case(name)).unwrap()
}

/// Each job's submit time and run time.
#[track_caller]
pub(crate) fn jobs(log: Result<Log, InputError>) -> Vec<[f64; 2]> {
    let log = log.unwrap();
    let time = |ticks| ticks as f64 / log.ticks_per_second as f64;
    log.jobs.iter().map(|job| [job.submit, job.run_time].map(time)).collect()
}

#[track_caller]
pub(crate) fn weights(log: Result<Log, InputError>) -> Vec<f64> {
    log.unwrap().weights.unwrap().iter().map(|weight| weight.to_f64()).collect()
}

pub(crate) fn is_idle(log: &Log, key: &str) -> bool {
    log.idle.iter().any(|(idle, _)| *idle == key)
}

#[track_caller]
pub(crate) fn assert_mentions(text: &str, words: &[&str]) {
    assert!(words.iter().all(|word| text.contains(word)), "{words:?} are not all in: {text}");
}

#[track_caller]
pub(crate) fn assert_three_jobs(text: &str, keys: &str, said: &[&str]) {
    let log = read(text, keys).unwrap_or_else(|error| panic!("{error}\n{text}"));
    assert_mentions(&log.notes.join("\n"), said);
    assert_eq!(log.warnings, [""; 0], "{text}");
    assert_eq!(jobs(Ok(log)), THREE_JOBS, "{text}");
}

#[track_caller]
pub(crate) fn assert_warns(log: Result<Log, InputError>, words: &[&str]) {
    assert_mentions(&log.unwrap().warnings.join("\n"), words);
}

#[track_caller]
pub(crate) fn assert_refused(log: Result<Log, InputError>, words: &[&str]) {
    assert_mentions(&log.err().expect("it was accepted").to_string(), words);
}

/// Lines of SWF from (job, submit time, run time, status).
pub(crate) fn swf(rows: &[(u32, i32, i32, i32)]) -> String {
    let line = |(job, submit, run, status): &(u32, i32, i32, i32)| {
        format!("{job} {submit} 7 {run} 1 -1 -1 1 900 -1 {status} 1 1 1 1 1 -1 -1\n")
    };
    rows.iter().map(line).collect()
}
