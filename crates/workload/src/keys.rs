//! Reads the keys of a `[[workload]]`, and remembers what it read.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::Path;
use std::str::FromStr;
use std::sync::Arc;

use slackline_logs::Correction;
use slackline_model::text::{quoted, unknown_name};
use slackline_model::{InputError, Rational, Value};

use crate::files::FileCache;

/// A workload cannot be set up.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{error}")]
#[non_exhaustive]
pub struct KeyError {
    /// The key to blame, by which an experiment file finds the line.
    pub key: Option<String>,
    /// The whole message.
    pub error: InputError,
}

impl KeyError {
    /// The error "`key`: `problem`". The problem should quote the value and name the fix.
    pub fn new(key: &str, problem: impl Into<String>) -> Self {
        Self { key: Some(key.into()), error: InputError::new(problem).about(key) }
    }
}

/// The keys of one workload. Each that is read becomes a result column; any other is refused.
pub struct Keys<'a> {
    given: &'a BTreeMap<String, String>,
    base: &'a Path,
    files: &'a FileCache,
    known: Vec<String>,
    pub(crate) record: Record,
}

#[derive(Default)]
pub(crate) struct Record {
    pub(crate) parameters: BTreeMap<String, Value>,
    /// Defaults are left out, so that a key added later changes no seed and no journal.
    pub(crate) distinctive: BTreeMap<String, String>,
    /// Those of them that change no time of a job.
    pub(crate) unseeded: Vec<&'static str>,
    pub(crate) inputs: Vec<(String, String)>,
    pub(crate) notes: Vec<String>,
    pub(crate) warnings: Vec<String>,
    /// The keys that are given and have no effect, each with a warning.
    pub(crate) idle: BTreeMap<String, String>,
    /// How an earlier release misread the file.
    pub(crate) correction: Option<Correction>,
}

impl<'a> Keys<'a> {
    /// A whole number within `range`.
    pub fn count(
        &mut self,
        key: &str,
        default: usize,
        range: RangeInclusive<usize>,
    ) -> Result<usize, KeyError> {
        Ok(self.count_or(key, Some(default), range)?.unwrap_or(default))
    }

    /// An exact number within `range`.
    pub fn number(
        &mut self,
        key: &str,
        default: Rational,
        range: RangeInclusive<Rational>,
    ) -> Result<Rational, KeyError> {
        Ok(self.number_or(key, Some(default.clone()), range)?.unwrap_or(default))
    }

    /// The value that goes with one of the names in `choices`. The first is the default.
    ///
    /// # Panics
    /// If there are no choices.
    pub fn choice<T: Clone>(&mut self, key: &str, choices: &[(&str, T)]) -> Result<T, KeyError> {
        let name = self.text(key).unwrap_or(choices[0].0);
        let Some((name, value)) =
            choices.iter().find(|(known, _)| known.eq_ignore_ascii_case(name))
        else {
            let error = unknown_name("value", name, choices.iter().map(|(known, _)| known));
            return Err(KeyError::new(key, error.to_string()));
        };
        self.keep(key, Value::Text((*name).into()), *name != choices[0].0);
        Ok(value.clone())
    }

    /// A value of any kind: a number where it reads as one, and otherwise text.
    pub fn value(&mut self, key: &str, default: Option<Value>) -> Option<Value> {
        let read = |text: &str| match (text.parse(), &default) {
            (Err(_), _) | (_, Some(Value::Text(_))) => Value::Text(text.into()),
            (Ok(number), _) => Value::Number(number),
        };
        let value = self.text(key).map(read).or(default.clone())?;
        self.keep(key, value.clone(), default.as_ref() != Some(&value));
        Some(value)
    }

    pub(crate) fn new(
        given: &'a BTreeMap<String, String>,
        base: &'a Path,
        files: &'a FileCache,
    ) -> Self {
        Self { given, base, files, known: Vec::new(), record: Record::default() }
    }

    /// Like [`choice`](Self::choice), but a result column only where the key is given.
    pub(crate) fn optional_choice<T: Clone>(
        &mut self,
        key: &str,
        choices: &[(&str, T)],
    ) -> Result<T, KeyError> {
        let value = self.choice(key, choices)?;
        self.hide_unless_given(key);
        Ok(value)
    }

    /// Makes a key that was read no result column, unless it is given.
    pub(crate) fn hide_unless_given(&mut self, key: &str) {
        if !self.given.contains_key(key) {
            self.record.parameters.remove(key);
        }
    }

    /// For a key that must leave the random draws of the others as they are.
    pub(crate) fn keep_out_of_seed(&mut self, key: &'static str) {
        self.record.unseeded.push(key);
    }

    /// Like [`optional_text`](Self::optional_text). A value that is only spaces stays as it is.
    pub(crate) fn parsed<T: FromStr<Err = InputError>>(
        &mut self,
        key: &str,
    ) -> Result<Option<T>, KeyError> {
        let Some(text) = self.text(key) else { return Ok(None) };
        let text = if text.is_empty() { &self.given[key] } else { text };
        self.keep(key, Value::Text(text.into()), true);
        text.parse().map(Some).map_err(|error: InputError| KeyError::new(key, error.to_string()))
    }

    pub(crate) fn optional_text(&mut self, key: &str) -> Option<&'a str> {
        self.text(key).inspect(|&text| self.keep(key, Value::Text(text.into()), true))
    }

    /// Warns of `key` if it is given.
    pub(crate) fn has_no_effect(&mut self, key: &str, reason: &str) {
        if self.given.contains_key(key) {
            self.record.idle.insert(key.into(), format!("`{key}` has no effect: {reason}"));
        }
    }

    pub(crate) fn count_or(
        &mut self,
        key: &str,
        default: Option<usize>,
        range: RangeInclusive<usize>,
    ) -> Result<Option<usize>, KeyError> {
        let exact = |count: usize| Rational::from(count as i128);
        let range = exact(*range.start())..=exact(*range.end());
        match self.number_or(key, default.map(exact), range)? {
            Some(number) if number.denom() != 1 => Err(KeyError::new(
                key,
                format!("{} is not a whole number; round it", number.to_decimal()),
            )),
            number => Ok(number.map(|number| number.numer() as usize)),
        }
    }

    pub(crate) fn number_or(
        &mut self,
        key: &str,
        default: Option<Rational>,
        range: RangeInclusive<Rational>,
    ) -> Result<Option<Rational>, KeyError> {
        let given = self.text(key).map(str::parse::<Rational>).transpose();
        let given = given.map_err(|error| KeyError::new(key, error.to_string()))?;
        let Some(number) = given.or(default.clone()) else {
            return Ok(None);
        };
        if !range.contains(&number) {
            let [number, least, most] =
                [&number, range.start(), range.end()].map(Rational::to_decimal);
            return Err(KeyError::new(
                key,
                format!("{number} is out of range; use {least} to {most}"),
            ));
        }
        self.keep(key, Value::Number(number.clone()), default.as_ref() != Some(&number));
        Ok(Some(number))
    }

    /// The file that the required key `path` names. Read it after all other keys.
    pub(crate) fn file<T: Send + Sync + 'static>(
        &mut self,
        reading: &str,
        parse: impl FnOnce(Vec<u8>, &str) -> Result<T, InputError>,
    ) -> Result<Arc<T>, KeyError> {
        let path = self.text("path");
        // A misspelt key is the likeliest cause of a missing one, and is found without reading.
        self.refuse_unknown()?;
        let path = path.ok_or_else(|| {
            KeyError::new("path", "this family reads a file; name it with this key")
        })?;
        let (content, checksum) = (self.files.read(&self.base.join(path), reading, parse))
            .map_err(|error| KeyError { key: Some("path".into()), error })?;
        self.keep("path", Value::Text(path.into()), false);
        self.record.distinctive.insert("path".into(), checksum.clone());
        self.record.inputs.push((path.into(), checksum));
        Ok(content)
    }

    /// Tells the user something about the file that was read.
    pub(crate) fn tell_of_file(
        &mut self,
        notes: &[String],
        warnings: &[String],
        misread: Option<&Correction>,
    ) {
        let path = self.given.get("path").map_or("", String::as_str);
        let name = Path::new(path).file_name().map_or(path.into(), |name| name.to_string_lossy());
        let name = quoted(&name);
        self.record.notes.extend(notes.iter().map(|note| format!("{name}: {note}")));
        self.record.warnings.extend(warnings.iter().map(|warning| format!("{name}: {warning}")));
        self.record.correction = misread.map(|Correction { reader, how }| Correction {
            reader: *reader,
            how: format!("an earlier Slackline misread {name}: {how}"),
        });
    }

    pub(crate) fn refuse_unknown(&self) -> Result<(), KeyError> {
        match self.given.keys().find(|key| !self.known.contains(key)) {
            Some(key) => Err(KeyError {
                key: Some(key.clone()),
                error: unknown_name("key", key, &self.known),
            }),
            None => Ok(()),
        }
    }

    fn text(&mut self, key: &str) -> Option<&'a str> {
        self.known.push(key.into());
        self.given.get(key).map(|text| text.trim())
    }

    fn keep(&mut self, key: &str, value: Value, distinctive: bool) {
        if distinctive {
            self.record.distinctive.insert(key.into(), value.to_string());
        }
        self.record.parameters.insert(key.into(), value);
    }
}
