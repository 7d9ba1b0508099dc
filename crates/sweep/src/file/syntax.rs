//! Says how to mend a line that is not TOML.

use slackline_model::InputError;
use slackline_model::text::quoted;

/// The parser's `error` at `line`, with the line's text and the likeliest fix.
pub(super) fn explain(text: &str, error: &toml::de::Error, line: Option<usize>) -> InputError {
    let problem = error.message().trim().replace(char::is_control, " ");
    let Some(line) = line else {
        return InputError::new(format!(
            "this is not TOML ({problem}); `slackline init` writes some"
        ));
    };
    let written = text.lines().nth(line - 1).unwrap_or_default();
    let fix = fix(written.split('#').next().unwrap_or_default(), &problem);
    InputError::new(format!("{} is not TOML ({problem}); {fix}", quoted(written))).at_line(line)
}

fn fix(line: &str, problem: &str) -> &'static str {
    let value = line.split_once('=').map_or(line, |(_, value)| value).trim();
    let between_digits = |mark: u8| {
        let is_split =
            |three: &[u8]| matches!(three, [b'0'..=b'9', it, b'0'..=b'9'] if *it == mark);
        value.as_bytes().windows(3).any(is_split)
    };
    if problem.contains("duplicate") {
        "give each key once, and start each workload with [[workload]]"
    } else if line.contains(['“', '”', '„', '‘', '’']) {
        "replace the curly quotes with straight ones"
    } else if line.contains(|it: char| !it.is_ascii() && it.is_whitespace() || it == '\u{200b}') {
        "replace the no-break or invisible space with an ordinary one"
    } else if value.contains('\\') {
        "write paths with / or in 'single quotes'"
    } else if !line.contains('=') {
        "write `key = value`, a [table] or a # comment, and close each [ with a ]"
    } else if value.contains(';') {
        "separate values with commas, and write decimals with a point"
    } else if between_digits(b'/') {
        "put fractions in quotes, as in \"1/2\""
    } else if between_digits(b',') && !value.starts_with('[') {
        "write decimals with a point, and lists in [ ]"
    } else if value.split(['[', ' ', ',']).any(|word| word.starts_with('.')) {
        "write a digit before the point, as in 0.5"
    } else {
        "put text in quotes, as in \"10s\", and write lists as [1, 2]"
    }
}
