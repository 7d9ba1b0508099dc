//! The keys that say how a table is written.

use slackline_model::table::Dialect;
use slackline_model::text::quoted;

use crate::{KeyError, Keys};

/// Without `header`, which an instance file always has.
pub(super) fn dialect(keys: &mut Keys) -> Result<Dialect, KeyError> {
    Ok(Dialect {
        separator: keys.parsed("separator")?,
        header: None,
        date_format: keys.parsed("date_format")?,
        unit: keys.parsed("unit")?,
    })
}

pub(super) fn header(keys: &mut Keys) -> Result<Option<bool>, KeyError> {
    let read = |text: &str| match &*text.to_lowercase() {
        "true" | "yes" => Ok(true),
        "false" | "no" | "none" => Ok(false),
        _ => {
            Err(KeyError::new("header", format!("{} is neither `true` nor `false`", quoted(text))))
        }
    };
    keys.optional_text("header").map(read).transpose()
}
