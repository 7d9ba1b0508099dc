//! TOML with the line of each value, and numbers as they were written.

use std::borrow::Cow;
use std::io::Read;
use std::ops::RangeInclusive;

use slackline_model::text::{self, quoted, unknown_name};
use slackline_model::{InputError, Rational};
use slackline_online::PARAMETER_ALIASES;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::syntax;

/// Bytes in an experiment file.
const MAX_BYTES: usize = 1 << 20;

/// The keys at the top of the file and in each table that has fixed ones.
const KEYS: [(&str, &[&str]); 4] = [
    (
        "",
        &[
            "seed",
            "repetitions",
            "trials",
            "algorithms",
            "algorithm",
            "baseline",
            "call_limit",
            "audit",
            "grid",
            "optimum",
            "workload",
            "figure",
            "table",
            "style",
            "slurm",
        ],
    ),
    (
        "grid",
        &[
            "epsilon",
            "delta",
            "delta_fraction",
            "machines",
            "speed",
            "objective",
            PARAMETER_ALIASES[0],
            PARAMETER_ALIASES[1],
        ],
    ),
    ("optimum", &["solver", "time_limit", "work_limit", "gap", "migration", "certificates"]),
    (
        "slurm",
        &["partition", "account", "time", "memory", "cores", "tasks", "max_running", "options"],
    ),
];

/// The text of an experiment. `source` need not end.
pub(crate) fn read_text(source: impl Read) -> Result<String, InputError> {
    // More than the largest experiment takes in any encoding.
    let mut source = source.take(4 * MAX_BYTES as u64);
    let text = text::read(&mut source);
    if source.limit() == 0 { Err(too_large()) } else { text }
}

fn too_large() -> InputError {
    InputError::new(format!(
        "is larger than the {} MiB that an experiment may have; check that it is the right file, \
         or split it",
        MAX_BYTES >> 20
    ))
}

pub(super) struct Document<'a> {
    top: DeTable<'a>,
    lines: Lines,
}

/// Where each line ends.
struct Lines(Vec<usize>);

/// A table's entries in the order of the file. A table that is absent has none.
pub(crate) struct Table<'a> {
    pub(super) entries: Vec<Entry<'a>>,
    pub(super) line: Option<usize>,
}

/// A key with its value, or with one item of its list.
#[derive(Clone, Copy)]
pub(crate) struct Entry<'a> {
    pub(super) key: &'a str,
    pub(super) value: &'a Spanned<DeValue<'a>>,
    lines: &'a Lines,
}

impl Lines {
    fn at(&self, offset: usize) -> usize {
        self.0.partition_point(|&end| end < offset) + 1
    }
}

impl<'a> Document<'a> {
    pub(super) fn parse(text: &'a str) -> Result<Self, InputError> {
        if text.len() > MAX_BYTES {
            return Err(too_large());
        }
        let lines = Lines(text.match_indices('\n').map(|(offset, _)| offset).collect());
        match DeTable::parse(text) {
            Ok(top) => Ok(Self { top: top.into_inner(), lines }),
            Err(error) => {
                Err(syntax::explain(text, &error, error.span().map(|span| lines.at(span.start))))
            }
        }
    }

    pub(super) fn top(&self) -> Table<'_> {
        Table::new(&self.top, &self.lines, None)
    }
}

impl<'a> Table<'a> {
    fn new(table: &'a DeTable<'a>, lines: &'a Lines, line: Option<usize>) -> Self {
        let mut entries: Vec<Entry> =
            table.iter().map(|(key, value)| Entry { key: key.get_ref(), value, lines }).collect();
        entries.sort_by_key(|entry| entry.value.span().start);
        Self { entries, line }
    }

    pub(crate) fn get(&self, key: &str) -> Option<Entry<'a>> {
        self.entries.iter().find(|entry| entry.key == key).copied()
    }

    pub(crate) fn optional<T>(
        &self,
        key: &str,
        read: impl FnOnce(Entry<'a>) -> Result<T, InputError>,
    ) -> Result<Option<T>, InputError> {
        self.get(key).map(read).transpose()
    }

    /// The table called `name`, whose keys must be among those in [`KEYS`].
    pub(super) fn section(&self, name: &str) -> Result<Table<'a>, InputError> {
        let absent = Table { entries: Vec::new(), line: None };
        self.optional(name, Entry::table)?.unwrap_or(absent).with_keys_of(name)
    }

    pub(super) fn with_keys_of(self, section: &str) -> Result<Self, InputError> {
        let known = KEYS.iter().find(|(name, _)| *name == section);
        self.with_keys(known.map_or(&[], |(_, keys)| keys))
    }

    pub(super) fn with_keys(self, known: &[&str]) -> Result<Self, InputError> {
        match self.entries.iter().find(|entry| !known.contains(&entry.key)) {
            None => Ok(self),
            Some(entry) => Err(entry
                .misplaced()
                .unwrap_or_else(|| unknown_name("key", entry.key, known).at_line(entry.line()))),
        }
    }

    /// An error at the table's first line.
    pub(super) fn error(&self, message: impl Into<String>) -> InputError {
        let error = InputError::new(message);
        match self.line {
            Some(line) => error.at_line(line),
            None => error,
        }
    }
}

impl<'a> Entry<'a> {
    pub(super) fn line(self) -> usize {
        self.lines.at(self.value.span().start)
    }

    /// Adds this entry's key and line to `error`.
    pub(crate) fn blame(self, error: InputError) -> InputError {
        error.about(self.key.escape_debug()).at_line(self.line())
    }

    pub(crate) fn error(self, message: impl Into<String>) -> InputError {
        self.blame(InputError::new(message))
    }

    /// The error for an unknown key that another table would know.
    pub(super) fn misplaced(self) -> Option<InputError> {
        let (section, _) = KEYS.iter().find(|(_, keys)| keys.contains(&self.key))?;
        let home = match *section {
            "" => "to the top of the file, above the first [table]".into(),
            section => format!("below the line [{section}]"),
        };
        let message = format!("unknown key {} in this place; move it {home}", quoted(self.key));
        Some(InputError::new(message).at_line(self.line()))
    }

    pub(super) fn is_table(self) -> bool {
        self.value.get_ref().is_table()
    }

    pub(super) fn table(self) -> Result<Table<'a>, InputError> {
        let not_one = || self.error(format!("must be one table; start it with [{}]", self.key));
        let table = self.value.get_ref().as_table().ok_or_else(not_one)?;
        Ok(Table::new(table, self.lines, Some(self.line())))
    }

    /// The items of a list, or the value itself.
    pub(crate) fn items(self) -> Vec<Self> {
        match self.value.get_ref() {
            DeValue::Array(items) => items.iter().map(|value| Self { value, ..self }).collect(),
            _ => vec![self],
        }
    }

    /// A single value as it was written, without its quotes.
    pub(crate) fn text(self) -> Result<Cow<'a, str>, InputError> {
        Ok(match self.value.get_ref() {
            DeValue::String(text) => Cow::Borrowed(text),
            DeValue::Float(number) => number.as_str().into(),
            DeValue::Integer(number) => i128::from_str_radix(number.as_str(), number.radix())
                .map_or_else(|_| number.to_string(), |whole| whole.to_string())
                .into(),
            DeValue::Boolean(flag) => flag.to_string().into(),
            DeValue::Datetime(time) => time.to_string().into(),
            DeValue::Array(_) => return Err(self.error("takes one value here; remove the [ ]")),
            DeValue::Table(_) => return Err(self.error("takes one value here, not a table")),
        })
    }

    pub(crate) fn parsed<T>(
        self,
        parse: impl FnOnce(&str) -> Result<T, InputError>,
    ) -> Result<T, InputError> {
        parse(self.text()?.trim()).map_err(|error| self.blame(error))
    }

    pub(super) fn flag(self) -> Result<bool, InputError> {
        self.parsed(flag)
    }

    pub(super) fn whole(self, range: RangeInclusive<u64>) -> Result<u64, InputError> {
        self.parsed(|text| whole(text, range))
    }

    pub(crate) fn count(self, range: RangeInclusive<usize>) -> Result<usize, InputError> {
        Ok(self.whole(*range.start() as u64..=*range.end() as u64)? as usize)
    }
}

pub(super) fn flag(text: &str) -> Result<bool, InputError> {
    let neither = |_| InputError::new(format!("{} is neither true nor false", quoted(text)));
    text.to_lowercase().parse().map_err(neither)
}

pub(super) fn whole(text: &str, range: RangeInclusive<u64>) -> Result<u64, InputError> {
    let number = text.parse::<Rational>().ok().filter(|number| number.denom() == 1);
    let whole = number.and_then(|number| number.numer().try_into().ok());
    whole.filter(|whole| range.contains(whole)).ok_or_else(|| {
        let (least, most) = range.into_inner();
        let fix = format!("use a whole number from {least} to {most}");
        InputError::new(format!("{} is not possible; {fix}", quoted(text)))
    })
}
