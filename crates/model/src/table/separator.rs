//! What stands between the cells of a line.

use std::ops::Range;
use std::str::FromStr;

use csv::StringRecord;

use crate::InputError;
use crate::text::quoted;

const DELIMITERS: [u8; 4] = *b",;\t|";

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Separator {
    /// A cell in quotes may hold it.
    Delimiter(u8),
    /// Several bytes. Quotes mean nothing.
    Text(String),
    /// Any run of spaces and tabs. A comment starts with `;` or `#`.
    Spaces,
    /// Columns of fixed width, as a line of dashes below the header marks them.
    Ruler(Vec<Range<usize>>),
}

impl FromStr for Separator {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self, InputError> {
        let delimiter = match text.to_lowercase().as_str() {
            " " | "space" | "spaces" => return Ok(Self::Spaces),
            "tab" | "\\t" => b'\t',
            "comma" => b',',
            "semicolon" => b';',
            _ if text.is_empty() || text.contains(|it: char| it.is_alphanumeric() || it == '"') => {
                return Err(InputError::new(format!(
                    "{} cannot separate cells; give a character such as `,`, or `tab` or `space`",
                    quoted(text)
                )));
            }
            _ if text.len() > 1 => return Ok(Self::Text(text.into())),
            _ => text.as_bytes()[0],
        };
        Ok(Self::Delimiter(delimiter))
    }
}

impl Separator {
    /// Those that could separate `line`. If one is `given`, it is the only candidate.
    pub(super) fn possible(line: &str, given: Option<&Self>) -> Vec<Self> {
        let mut all = match given {
            Some(given) => vec![given.clone()],
            None => DELIMITERS.map(Self::Delimiter).into_iter().chain([Self::Spaces]).collect(),
        };
        all.retain(|separator| separator.is_in(line));
        all
    }

    /// The columns that `line` marks, if it is a line of dashes.
    pub(super) fn ruler(line: &str) -> Option<Self> {
        let spans = line.trim_end().split(' ').scan(0, |start, dashes| {
            let span = *start..*start + dashes.len();
            *start = span.end + 1;
            Some(span)
        });
        is_ruler(line).then(|| Self::Ruler(spans.filter(|span| !span.is_empty()).collect()))
    }

    pub(super) fn is_in(&self, line: &str) -> bool {
        match self {
            Self::Delimiter(byte) => line.contains(*byte as char),
            Self::Text(text) => line.contains(text),
            Self::Spaces | Self::Ruler(_) => true,
        }
    }

    pub(super) fn cells(&self, line: &str) -> StringRecord {
        let mut cells = StringRecord::new();
        self.split(line, &mut cells);
        cells
    }

    pub(super) fn split(&self, line: &str, cells: &mut StringRecord) {
        match self {
            // Setting up a CSV reader takes longer than reading a hundred rows.
            Self::Delimiter(byte) if !line.contains('"') => cells.extend(line.split(*byte as char)),
            Self::Delimiter(byte) => {
                let _ = csv_reader(line, *byte).read_record(cells);
            }
            Self::Text(text) => cells.extend(line.split(text)),
            Self::Spaces => {
                let line = line.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
                if !line.starts_with('#') {
                    cells.extend(line.split_whitespace().take_while(|it| !it.starts_with(';')));
                }
            }
            Self::Ruler(_) if is_ruler(line) => {}
            // C pads to a number of bytes, and other languages to a number of characters.
            Self::Ruler(spans) => {
                match aligned(line, spans, |_| 1).or_else(|| aligned(line, spans, char::len_utf8)) {
                    Some(aligned) => cells.extend(aligned),
                    None => cells.extend(line.split_whitespace()),
                }
            }
        }
    }
}

/// The cells below the dashes, if nothing stands between them. A word that is too long for its
/// column pushes the rest of the row to the right. `step` gives the bytes that fill one place.
fn aligned<'a>(
    line: &'a str,
    spans: &[Range<usize>],
    step: impl Fn(char) -> usize,
) -> Option<Vec<&'a str>> {
    let split = |text: &'a str, places: usize| {
        let next = |at: usize| text.get(at..).and_then(|it| it.chars().next()).map_or(1, &step);
        text.split_at_checked((0..places).fold(0, |at, _| at + next(at)).min(text.len()))
    };
    let (mut rest, mut place) = (line, 0);
    let cell = |span: &Range<usize>| {
        let (gap, from_cell) = split(rest, span.start - place)?;
        let mut length = split(from_cell, span.len())?.0.len();
        length = length.max(from_cell.find(char::is_whitespace).unwrap_or(from_cell.len()));
        (rest, place) = (&from_cell[length..], span.end);
        gap.trim().is_empty().then(|| &from_cell[..length])
    };
    let cells = spans.iter().map(cell).collect::<Option<_>>()?;
    rest.trim().is_empty().then_some(cells)
}

fn is_ruler(line: &str) -> bool {
    line.contains("- -") && line.trim_end().bytes().all(|byte| matches!(byte, b'-' | b' '))
}

pub(super) fn csv_reader(text: &str, delimiter: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes())
}
