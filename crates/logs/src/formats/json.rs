//! Tells the two kinds of JSON apart: Batsim's has `profiles`.

use serde::de::IgnoredAny;
use serde::{Deserialize, de::DeserializeOwned};
use serde_json::Value;
use slackline_model::InputError;
use slackline_model::text::quoted;

use super::{batsim, sacct};
use crate::collector::Collector;
use crate::reader;

#[derive(Deserialize)]
struct Outline {
    profiles: Option<IgnoredAny>,
}

/// A table may start with a bracket too, as in `[id],submit,run`.
pub(super) fn claims(text: &str) -> bool {
    let inside = text.trim_start().strip_prefix(['{', '[']);
    inside.is_some_and(|it| it.trim_start().starts_with(['"', '{', '[', '}', ']']) || it.is_empty())
}

pub(super) fn read(text: &str, jobs: &mut Collector) -> Result<(), InputError> {
    match parse::<Outline>(text)?.profiles {
        Some(_) => batsim::read(text, jobs),
        None => reader::read(parse::<sacct::json::Output>(text)?.layout(jobs.reading)?, jobs),
    }
}

pub(super) fn parse<T: DeserializeOwned>(text: &str) -> Result<T, InputError> {
    serde_json::from_str(text).map_err(|error| {
        let message = error.to_string();
        let cause = message.rsplit_once(" at line").map_or(&*message, |(cause, _)| cause);
        let fix = match error.is_data() || cause == "trailing characters" {
            true => format!(
                "no other JSON is read, so save the jobs as CSV. For Slurm, save the output of `{}`",
                sacct::COMMAND
            ),
            false => "mend it, or fetch it again if it was cut short".into(),
        };
        let problem = "this is no Batsim workload, and no output of `sacct --json`";
        InputError::new(format!("{problem} ({}); {fix}", quoted(cause))).at_line(error.line())
    })
}

/// Names and numbers may be written with or without quotes.
pub(super) fn plain(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), String::from)
}
