//! Tables that serde reads, with errors that name the line and the nearest known name.

use std::ops::Range;

use serde::de::DeserializeOwned;
use slackline_model::InputError;
use slackline_model::text::unknown_name;
use toml::de::ValueDeserializer;

use super::document::Entry;

/// The value of `entry` as a `T`.
pub(super) fn deserialized<T: DeserializeOwned>(entry: Entry) -> Result<T, InputError> {
    T::deserialize(ValueDeserializer::from(entry.value.clone())).map_err(|it| explain(&it, entry))
}

fn explain(error: &toml::de::Error, whole: Entry) -> InputError {
    let entry = error.span().map_or(whole, |span| culprit(whole, span));
    // toml's errors have no kinds, and list the known names only in their text:
    // "unknown field `a`, expected one of `b`, `c`". Any other text is passed on as it is.
    let message = error.message();
    let names: Vec<&str> = message.split('`').skip(1).step_by(2).collect();
    match names.split_first() {
        Some((name, known)) if message.starts_with("unknown field") => (entry.misplaced())
            .unwrap_or_else(|| unknown_name("key", name, known).at_line(entry.line())),
        Some((name, known)) if message.starts_with("unknown variant") => {
            entry.blame(unknown_name("value", name, known))
        }
        _ => entry.error(message.replace(char::is_control, " ")),
    }
}

/// The entry at any depth of `whole` whose value is at `span`, or else is the first to end after it.
fn culprit(whole: Entry, span: Range<usize>) -> Entry {
    let mut entries = vec![whole];
    let mut next = 0;
    while let Some(&entry) = entries.get(next) {
        entries.extend(entry.table().into_iter().flat_map(|table| table.entries));
        next += 1;
    }
    entries.retain(|entry| span.start < entry.value.span().end);
    let distance = |entry: &Entry| (entry.value.span() != span, entry.value.span().end);
    entries.into_iter().min_by_key(distance).unwrap_or(whole)
}
