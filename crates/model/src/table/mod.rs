//! Tables of text as people save them: what instance files and logs have in common.

mod dates;
mod dialect;
mod headerless;
mod name;
mod numbers;
mod rows;
mod separator;
mod times;

pub use crate::literal::Literal;
pub use dates::DateFormat;
pub use dialect::{Dialect, Unit};
pub use name::Name;
pub use numbers::Numbers;
pub use rows::{Grid, Row, Visit};
pub use separator::Separator;
pub use times::{Form, Time, Times, beyond_exact_time};

/// How many lines with text may stand above the header, comments aside.
const TITLE_LINES: usize = 100;
/// How many of the comments right above a line with text may be the header.
const COMMENT_LINES: usize = 100;
/// No header is looked for after this much text: each cell of a candidate takes memory.
const HEAD_BYTES: usize = 1 << 20;
/// A line with one of these is a sentence, not names with spaces between them.
const PROSE: [&str; 9] = ["the", "and", "of", "with", "is", "are", "in", "to", "for"];

/// One way to read a text: a header, a separator, and the rows below.
#[derive(Clone)]
pub struct Table<'a> {
    /// The header's cells. There may be fewer than columns, or none.
    pub names: Vec<Name>,
    /// The number of columns.
    pub width: usize,
    /// The line above the first row: the header's, if there is one.
    pub line: usize,
    /// Whether the header is written as a comment.
    pub is_comment: bool,
    /// Whether the first row is separated as the header is.
    pub fits: bool,
    pub separator: Separator,
    /// All that follows `line`.
    pub body: &'a str,
}

/// A line with text, and all that follows it.
#[derive(Clone, Copy)]
struct Line<'a> {
    text: &'a str,
    number: usize,
    from_here: &'a str,
}

impl<'a> Table<'a> {
    /// Every way to take one of the first lines for the header, the most trustworthy first.
    pub fn candidates(text: &'a str, separator: Option<&Separator>) -> Vec<Self> {
        let mut headers: Vec<Line> = Vec::new();
        let (mut titles, mut comments) = (0, 0);
        for line in lines(text) {
            comments = if is_comment(line.text) { comments + 1 } else { 0 };
            if comments > COMMENT_LINES {
                headers.remove(headers.len() - COMMENT_LINES);
            }
            headers.push(line);
            titles += usize::from(comments == 0);
            if titles == TITLE_LINES {
                break;
            }
        }
        let (mut tables, mut bytes) = (Vec::new(), 0);
        for (at, header) in headers.iter().enumerate() {
            let first_row = match headers[at + 1..].iter().find(|row| !is_comment(row.text)) {
                None if titles == TITLE_LINES => {
                    lines(header.below()).find(|row| !is_comment(row.text))
                }
                known => known.copied(),
            };
            let first_row = first_row.map(|row| row.text);
            let aligned = first_row.and_then(Separator::ruler).filter(|_| separator.is_none());
            let separators = aligned.into_iter().chain(Separator::possible(header.text, separator));
            tables.extend(separators.map(|it| Self::headed_by(*header, first_row, it)));
            bytes += header.text.len();
            if bytes > HEAD_BYTES {
                break;
            }
        }
        tables.sort_by_key(|table| (!table.fits, table.separator == Separator::Spaces));
        tables
    }

    fn headed_by(header: Line<'a>, first_row: Option<&str>, separator: Separator) -> Self {
        let text = match separator {
            Separator::Spaces => header.text.trim_start().trim_start_matches([';', '#']),
            _ => header.text,
        };
        let names: Vec<Name> = separator.cells(text).iter().map(Name::new).collect();
        let fits = first_row.is_none_or(|row| match separator {
            Separator::Spaces => separator.cells(row).len() == names.len(),
            _ => separator.is_in(row),
        });
        let is_prose =
            separator == Separator::Spaces && names.iter().any(|name| PROSE.contains(&&*name.key));
        Self {
            // Empty names at the end are padding, and must not hide a row that is too long.
            width: names.iter().rposition(|name| !name.text.is_empty()).map_or(0, |at| at + 1),
            names,
            line: header.number,
            is_comment: is_comment(header.text),
            fits: fits && !is_prose,
            separator,
            body: header.below(),
        }
    }

    /// Of `candidates` that lack some column, the one to blame: that with the most `known` names.
    pub fn likeliest(candidates: &[Self], known: impl Fn(&Self) -> usize) -> Option<&Self> {
        let possible = candidates.iter().filter(|table| table.fits || !table.is_comment);
        let ranked = possible.map(|table| ((known(table), table.fits, table.width), table));
        let named = ranked.filter(|((known, ..), table)| *known > 0 || table.has_only_names());
        named.rev().max_by_key(|(rank, _)| *rank).map(|(_, table)| table)
    }

    /// Whether no cell of the header is a number or a date.
    pub fn has_only_names(&self) -> bool {
        !self.names.iter().any(|name| is_numeric(&name.text))
    }

    /// Whether any run of spaces separates its cells.
    pub fn is_spaced(&self) -> bool {
        self.separator == Separator::Spaces
    }
}

impl<'a> Line<'a> {
    fn below(&self) -> &'a str {
        self.from_here.get(self.text.len() + 1..).unwrap_or_default()
    }
}

fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    let all = text.split('\n').zip(1..).scan(0, |start, (row, number)| {
        let from_here = &text[*start..];
        *start += row.len() + 1;
        Some(Line { text: row, number, from_here })
    });
    all.filter(|line| !line.text.trim().is_empty())
}

/// A row of a table with semicolons may start with one, too, but then has more.
pub fn is_comment(line: &str) -> bool {
    match trimmed(line).strip_prefix(';') {
        Some(rest) => rest.starts_with([' ', '\t']) || !rest.trim_matches(';').contains(';'),
        None => trimmed(line).starts_with('#'),
    }
}

fn is_numeric(cell: &str) -> bool {
    let cell = trimmed(cell);
    cell.contains(|it: char| it.is_ascii_digit())
        && cell.chars().all(|it| it.is_ascii_digit() || ".,:/+-eETZ".contains(it))
        && !cell.starts_with(char::is_alphabetic)
        && !cell.ends_with(',')
}

/// A cell without stray spaces, and without quotes that a space hid from the CSV reader.
fn trimmed(cell: &str) -> &str {
    let cell = cell.trim_matches(|c: char| c.is_whitespace() || c == '\u{200b}' || c == '\u{feff}');
    cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).map_or(cell, str::trim)
}
