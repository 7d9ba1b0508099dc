use serde::Deserialize;

/// The key of an entry of `style.series`: a name such as `blocking`, a value such as
/// `machines = 2`, or several of these with commas between them.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(transparent)]
pub struct Selector(String);

/// One part of a [`Selector`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Condition<'a> {
    /// The column's name. Without it, the value is a name in any column.
    pub column: Option<&'a str>,
    /// As it was written.
    pub value: &'a str,
}

impl Selector {
    /// The selector that `key` spells.
    pub fn new(key: &str) -> Self {
        Self(key.into())
    }

    /// Its parts. A key that `is_name` is not taken apart, even if it has commas.
    pub fn conditions(&self, is_name: impl Fn(&str) -> bool) -> Vec<Condition<'_>> {
        if is_name(&self.0) {
            return vec![Condition { column: None, value: &self.0 }];
        }
        let parts = self.0.split(',').map(str::trim).map(|part| match part.split_once('=') {
            Some((column, value)) if !is_name(part) => {
                Condition { column: Some(column.trim()), value: value.trim() }
            }
            _ => Condition { column: None, value: part },
        });
        parts.collect()
    }
}
