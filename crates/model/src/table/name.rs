use std::fmt;

use super::{Unit, trimmed};
use crate::text::quoted;

/// A column's name, such as `Release time (s)`.
#[derive(Clone)]
pub struct Name {
    /// As it is written.
    pub text: String,
    /// In lower case, without punctuation and brackets: `releasetime`.
    pub key: String,
    /// What the brackets hold, in the same form.
    pub unit: Option<String>,
}

impl Name {
    pub fn new(cell: &str) -> Self {
        let text = trimmed(cell);
        let plain =
            |part: &str| part.to_lowercase().chars().filter(|c| c.is_alphanumeric()).collect();
        let (name, unit) = text.split_once(['(', '[']).map_or((text, None), |(n, u)| (n, Some(u)));
        // In `release (r_j)` the brackets hold a symbol, not a unit.
        let unit = unit
            .map(plain)
            .filter(|unit: &String| !["r", "p", "rj", "pj", "dj"].contains(&&**unit));
        Self { text: text.into(), key: plain(name), unit }
    }

    /// The key without its unit of time, and that unit: from `run_ms` or `Run time (min)`.
    pub fn split_unit(&self) -> (&str, Option<Unit>) {
        if let Some(unit) = &self.unit {
            return (&self.key, Unit::named(unit.strip_prefix("in").unwrap_or(unit)));
        }
        // The last word follows punctuation, or starts with a capital.
        let last = self.text.rfind(['_', ' ', '.', '-']).or(self.text.rfind(char::is_uppercase));
        let last = Self::new(&self.text[last.unwrap_or(0)..]).key;
        match (self.key.strip_suffix(&last), Unit::named(&last)) {
            (Some(key), Some(unit)) => (key, Some(unit)),
            _ => (&self.key, None),
        }
    }

    /// The first of `names`, for a message.
    pub fn listed(names: &[Self]) -> String {
        const MOST: usize = 20;
        let mut names = names.iter().filter(|name| !name.text.is_empty());
        let shown: Vec<String> = names.by_ref().take(MOST).map(Self::to_string).collect();
        shown.join(", ") + if names.next().is_some() { ", …" } else { "" }
    }
}

/// Quoted for a message.
impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&quoted(&self.text))
    }
}
