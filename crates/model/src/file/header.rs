//! Finds the header, its separator and the meaning of its columns.

use crate::InputError;
use crate::text::quoted;

const SEPARATORS: [u8; 4] = *b",;\t|";
/// How many lines with text may stand above the header.
const TITLE_LINES: usize = 100;

/// The time columns, and the names they go by in lower case without punctuation.
pub(super) const TIME_COLUMNS: [(&str, &[&str]); 3] = [
    ("release", &["r", "rj", "releasetime", "releasedate", "arrival", "arrivaltime", "submittime"]),
    ("processing", &["p", "pj", "processingtime", "size", "duration", "runtime"]),
    ("deadline", &["d", "dj", "due", "duedate", "duetime"]),
];
/// In order of preference.
const ID_NAMES: [&str; 6] = ["id", "jobid", "job", "jobname", "name", "j"];

pub(super) struct Header<'a> {
    pub(super) separator: u8,
    pub(super) line: usize,
    pub(super) width: usize,
    pub(super) id: Option<usize>,
    /// Where release, processing and deadline are.
    pub(super) times: [usize; 3],
    /// The text below the header.
    pub(super) body: &'a str,
}

pub(super) fn csv_reader(text: &str, separator: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes())
}

/// A cell without stray spaces, and without quotes that a space hid from the CSV reader.
pub(super) fn trimmed(cell: &str) -> &str {
    let cell = cell.trim_matches(|c: char| c.is_whitespace() || c == '\u{200b}' || c == '\u{feff}');
    cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).map_or(cell, str::trim)
}

impl<'a> Header<'a> {
    pub(super) fn find(text: &'a str) -> Result<Self, InputError> {
        let mut closest: Option<(usize, InputError)> = None;
        let lines = text.split_inclusive('\n').zip(1..).scan(0, |end, (row, line)| {
            *end += row.len();
            Some((row, line, *end))
        });
        for (row, line, end) in lines.filter(|(row, ..)| !row.trim().is_empty()).take(TITLE_LINES) {
            for separator in SEPARATORS {
                let record = csv_reader(row, separator).into_records().flatten().next();
                let names: Vec<Name> = record.iter().flatten().map(Name::new).collect();
                let found = TIME_COLUMNS.map(|(name, others)| {
                    let matches =
                        |&at: &usize| names[at].key == name || others.contains(&&*names[at].key);
                    (0..names.len()).filter(matches).collect::<Vec<_>>()
                });
                let Some(missing) = found.iter().position(Vec::is_empty) else {
                    let times = unambiguous(&names, &found).map_err(|error| error.at_line(line))?;
                    let id = ID_NAMES
                        .iter()
                        .find_map(|id| names.iter().position(|name| name.key == *id));
                    // Empty names at the end are padding, and must not hide a row that is too long.
                    let width =
                        names.iter().rposition(|name| !name.text.is_empty()).map_or(0, |at| at + 1);
                    return Ok(Self { separator, line, width, id, times, body: &text[end..] });
                };
                let known = found.iter().filter(|columns| !columns.is_empty()).count();
                if closest.as_ref().is_none_or(|(most, _)| known > *most) {
                    closest = Some((known, missing_column(known, missing).at_line(line)));
                }
            }
        }
        Err(closest.map_or_else(
            || InputError::new("the file is empty; start it with `id,release,processing,deadline`"),
            |(_, error)| error,
        ))
    }
}

/// A column's name, such as `Release time (s)`.
struct Name {
    text: String,
    key: String,
    unit: Option<String>,
}

impl Name {
    fn new(cell: &str) -> Self {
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
}

fn unambiguous(names: &[Name], found: &[Vec<usize>; 3]) -> Result<[usize; 3], InputError> {
    for (columns, (meaning, _)) in found.iter().zip(TIME_COLUMNS) {
        if let [first, second, ..] = columns[..] {
            return Err(InputError::new(format!(
                "both {} and {} could be the {meaning} column; rename or remove one",
                quoted(&names[first].text),
                quoted(&names[second].text)
            )));
        }
    }
    let times = [found[0][0], found[1][0], found[2][0]];
    let with_unit: Vec<&Name> =
        times.iter().map(|&at| &names[at]).filter(|n| n.unit.is_some()).collect();
    if let Some(other) = with_unit.iter().find(|name| name.unit != with_unit[0].unit) {
        return Err(InputError::new(format!(
            "{} and {} seem to have different units; convert all times to one",
            quoted(&with_unit[0].text),
            quoted(&other.text)
        )));
    }
    if let Some(name) = with_unit.iter().find(|name| name.unit.iter().any(|u| u.starts_with("rel")))
    {
        return Err(InputError::new(format!(
            "{} seems to be relative; give releases and deadlines as points in time",
            quoted(&name.text)
        )));
    }
    Ok(times)
}

fn missing_column(known: usize, missing: usize) -> InputError {
    let name = TIME_COLUMNS[missing].0;
    InputError::new(if known == 0 {
        "no header found; put `id,release,processing,deadline` above the jobs, and separate the \
         columns by commas, semicolons or tabs. For a cluster's log, use the family `trace`"
            .into()
    } else {
        format!("the header has no {name} column; name one `{name}` or `{}`", &name[..1])
    })
}
