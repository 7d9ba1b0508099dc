//! Users' text: reading it as people save it, and quoting it back safely.

mod decode;
mod unpack;

use std::borrow::Cow;
use std::time::Duration;

pub use decode::{read, read_file};
// For the reader of logs, which need not be text.
#[doc(hidden)]
pub use {
    decode::decode,
    unpack::{is_parquet, unpack},
};

use crate::limits::MAX_DURATION;
use crate::{ErrorKind, InputError};

/// A spreadsheet takes a cell that starts with one of these for a formula.
const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

/// `text` in backticks for a message: shortened, and with control characters spelled out.
pub fn quoted(text: &str) -> String {
    const LONGEST: usize = 60;
    let mut shown = String::new();
    for character in text.chars().take(LONGEST) {
        if character.is_control() {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    let cut = if text.chars().nth(LONGEST).is_some() { "…" } else { "" };
    format!("`{shown}{cut}`")
}

/// The error for a `kind` of name ("key", "algorithm") that is not among `known`. It offers the
/// nearest known name, and lists them all.
pub fn unknown_name<S: AsRef<str>>(
    kind: &str,
    name: &str,
    known: impl IntoIterator<Item = S>,
) -> InputError {
    let known: Vec<String> = known.into_iter().map(|name| name.as_ref().to_owned()).collect();
    let guess = nearest(name, &known)
        .map_or(". ".into(), |nearest| format!("; did you mean `{nearest}`? "));
    let choices = if known.is_empty() {
        "Remove it".into()
    } else {
        format!("Use one of: {}", known.join(", "))
    };
    InputError::new(format!("unknown {kind} {}{guess}{choices}", quoted(name)))
        .of_kind(ErrorKind::UnknownName)
}

/// The one of `known` that `name` is most likely a misspelling of, if any is near.
pub fn nearest<'a, S: AsRef<str>>(name: &str, known: &'a [S]) -> Option<&'a str> {
    let typed: String = name.to_lowercase().chars().take(100).collect();
    (known.iter().map(S::as_ref))
        .map(|candidate| (strsim::jaro_winkler(&typed, candidate), candidate))
        .filter(|(similarity, _)| *similarity > 0.7)
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, nearest)| nearest)
}

/// A checksum as text.
#[doc(hidden)]
pub fn hexadecimal(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// `text` as a CSV cell that a spreadsheet shows as text: a would-be formula gets a leading `'`.
pub fn spreadsheet_text(text: &str) -> Cow<'_, str> {
    if text.trim_start_matches(' ').starts_with(FORMULA_STARTS) {
        format!("'{text}").into()
    } else {
        text.into()
    }
}

/// Undoes [`spreadsheet_text`], and the same guard before a `#`.
pub(crate) fn without_formula_guard(text: &str) -> &str {
    text.strip_prefix('\'')
        .filter(|rest| rest.starts_with(FORMULA_STARTS) || rest.starts_with('#'))
        .unwrap_or(text)
}

/// Reads a time limit such as `500ms`, `10s` or `3h`.
pub fn parse_duration(text: &str) -> Result<Duration, InputError> {
    let problem = match humantime::parse_duration(text.trim()) {
        Ok(duration) if duration.is_zero() => "leaves no time",
        Ok(duration) if duration > MAX_DURATION => "is longer than a year",
        Ok(duration) => return Ok(duration),
        Err(_) => "is not a duration",
    };
    Err(InputError::new(format!("{} {problem}; write it like 500ms, 10s or 3h", quoted(text))))
}
