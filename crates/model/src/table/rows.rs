//! Splits the text below a header into rows and cells.

use std::ops::ControlFlow;
use std::str::Split;

use csv::StringRecord;

use super::separator::csv_reader;
use super::{Separator, Table, trimmed};
use crate::InputError;

/// What a spreadsheet calls a row that it has computed from the others.
const SUMMARY_LABELS: [&str; 8] =
    ["total", "totals", "grand total", "sum", "summe", "gesamt", "average", "mean"];

/// The cells of one row.
#[derive(Clone, Default)]
pub struct Row {
    /// Where it starts, from 1.
    pub line: usize,
    cells: StringRecord,
}

/// Rows that can be gone through more than once.
pub trait Grid {
    /// Shows `visit` each row in turn, until it breaks off. An error gets the row's place.
    fn scan(&self, visit: &mut Visit) -> Result<(), InputError>;

    /// Up to `count` rows from the top. A fault ends them, and is left for a scan to report.
    fn first_rows(&self, count: usize) -> Vec<Row> {
        let mut rows = Vec::new();
        let _ = self.scan(&mut |row| {
            rows.push(row.clone());
            Ok(if rows.len() < count { ControlFlow::Continue(()) } else { ControlFlow::Break(()) })
        });
        rows
    }

    /// The decimal mark, unless a number shows another.
    fn usual_mark(&self) -> u8 {
        b'.'
    }
}

pub type Visit<'a> = dyn FnMut(&Row) -> Result<ControlFlow<()>, InputError> + 'a;

/// Reads a table's rows one after the other into one [`Row`].
struct Rows<'a> {
    table: &'a Table<'a>,
    source: Source<'a>,
    row: Row,
}

enum Source<'a> {
    Csv(Box<csv::Reader<&'a [u8]>>),
    Lines(Split<'a, char>),
}

impl Row {
    /// Makes this an empty row on `line`.
    pub fn restart(&mut self, line: usize) {
        self.line = line;
        self.cells.clear();
    }

    pub fn push(&mut self, cell: &str) {
        self.cells.push_field(cell);
    }

    /// Whether it has no text, or is a comment.
    pub fn is_blank(&self) -> bool {
        self.filled().is_none_or(|cells| is_comment(self.cell(0), cells == 1))
    }

    /// The number of cells up to the last that has text.
    fn filled(&self) -> Option<usize> {
        (0..self.width()).rfind(|&column| !self.cell(column).is_empty()).map(|last| last + 1)
    }

    /// The cell in `column`, from 0, which is empty if the row ends before it.
    pub fn cell(&self, column: usize) -> &str {
        trimmed(self.cells.get(column).unwrap_or(""))
    }

    /// The number of its cells.
    pub fn width(&self) -> usize {
        self.cells.len()
    }

    /// The cell in `column`, if it is a word such as `Total`.
    pub fn summary_label(&self, column: usize) -> Option<&str> {
        let label = self.cell(column).trim_end_matches(':');
        SUMMARY_LABELS.iter().any(|known| known.eq_ignore_ascii_case(label)).then_some(label)
    }
}

/// It leaves out empty rows and comments.
impl Grid for Table<'_> {
    fn scan(&self, visit: &mut Visit) -> Result<(), InputError> {
        let source = match self.separator {
            Separator::Delimiter(byte) => Source::Csv(csv_reader(self.body, byte).into()),
            _ => Source::Lines(self.body.split('\n')),
        };
        let mut rows = Rows { table: self, source, row: Row { line: self.line, ..Row::default() } };
        rows.show(visit).map_err(|error| error.at_line(rows.row.line))
    }

    /// Spreadsheets write semicolons exactly where it is a comma.
    fn usual_mark(&self) -> u8 {
        if self.separator == Separator::Delimiter(b';') { b',' } else { b'.' }
    }
}

impl Rows<'_> {
    fn show(&mut self, visit: &mut Visit) -> Result<(), InputError> {
        while self.advance()? {
            if !self.row.is_blank() {
                self.require_width()?;
                if visit(&self.row)?.is_break() {
                    break;
                }
            }
        }
        Ok(())
    }

    fn advance(&mut self) -> Result<bool, InputError> {
        let Self { table, source, row } = self;
        match source {
            Source::Csv(reader) => {
                // The reader skips empty lines but places a record before them.
                let from = reader.position().clone();
                let rest = &table.body.as_bytes()[from.byte() as usize..];
                let empty_lines = rest.iter().take_while(|&&byte| byte == b'\n').count();
                row.line = table.line + from.line() as usize + empty_lines;
                let is_read = (reader.read_record(&mut row.cells))
                    .map_err(|error| InputError::new(format!("{error}; save the file as CSV")))?;
                let raw = &rest[..(reader.position().byte() - from.byte()) as usize];
                require_closed_quotes(&row.cells, raw).map(|()| is_read)
            }
            Source::Lines(lines) => {
                let Some(line) = lines.next() else { return Ok(false) };
                row.restart(row.line + 1);
                table.separator.split(line, &mut row.cells);
                Ok(true)
            }
        }
    }

    /// A cell too many or too few would move another into the place of a time.
    fn require_width(&self) -> Result<(), InputError> {
        let (found, width) = (self.row.width(), self.table.width);
        let filled = if found > width { self.row.filled().unwrap_or(0) } else { found };
        let expected = match self.table.names.is_empty() {
            true => "the first row has",
            false => "the header names",
        };
        Err(InputError::new(match self.table.separator {
            Separator::Delimiter(_) | Separator::Text(_) if filled > width => format!(
                "{filled} cells, but {expected} {width}; name every column, and put a cell that \
                 holds the separator, such as a decimal comma, in quotes"
            ),
            Separator::Spaces if found != width => format!(
                "{found} fields, but the lines above have {width}; write -1 for an unknown field, \
                 or fetch the file again if it was cut short"
            ),
            Separator::Ruler(_) if found != width => {
                "the row is not aligned with the dashes below the header; remove it, or save the \
                 table with a separator such as `|`"
                    .into()
            }
            _ => return Ok(()),
        }))
    }
}

/// `# text` is always a comment, and `#text` or `;text` if it is the row's only cell.
fn is_comment(first_cell: &str, is_alone: bool) -> bool {
    let rest = first_cell.strip_prefix('#').map(|rest| rest.trim_start_matches('#'));
    rest.is_some_and(|rest| is_alone || rest.is_empty() || rest.starts_with(char::is_whitespace))
        || (is_alone && first_cell.starts_with(';'))
}

/// An open quote in the last column would swallow every later row without a word.
fn require_closed_quotes(record: &StringRecord, raw: &[u8]) -> Result<(), InputError> {
    if record.as_slice().contains('\n') && raw.iter().filter(|&&byte| byte == b'"').count() % 2 == 1
    {
        return Err(InputError::new("a quote is opened and never closed; close or remove it"));
    }
    Ok(())
}
