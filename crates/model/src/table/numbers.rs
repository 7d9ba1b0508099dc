//! Reads a table's numbers. Whether `1,234` is one or a thousand is decided from the whole table.

use std::ops::ControlFlow;

use super::{Grid, Literal};
use crate::text::quoted;
use crate::{InputError, Rational};

/// These separate thousands wherever they stand in a number.
const GROUPING: [char; 6] = [' ', '\u{a0}', '\u{2009}', '\u{202f}', '\'', '\u{2019}'];

/// Reads the numbers in some columns of a table, which has one decimal mark.
pub struct Numbers<'a> {
    grid: &'a dyn Grid,
    columns: Vec<usize>,
    mark: Option<Mark>,
}

/// The decimal mark, and the number that shows it.
struct Mark {
    byte: u8,
    number: String,
    line: usize,
}

/// What a number says about the decimal mark.
#[derive(Clone, Copy)]
enum Evidence {
    None,
    Shows(u8),
    /// It has this mark once, with three digits after it.
    Doubtful(u8),
}

impl<'a> Numbers<'a> {
    pub fn new(grid: &'a dyn Grid, columns: impl IntoIterator<Item = usize>) -> Self {
        Self { grid, columns: columns.into_iter().collect(), mark: None }
    }

    /// Reads `cell`, which is on `line`.
    pub fn read(&mut self, cell: &str, line: usize) -> Result<Literal, InputError> {
        match (evidence(cell), &self.mark) {
            (Evidence::Shows(byte), None) => {
                self.mark = Some(Mark { byte, number: cell.into(), line });
            }
            (Evidence::Shows(byte), Some(mark)) if byte != mark.byte => {
                return Err(InputError::new(format!(
                    "{} and {} on line {} mix points and commas; use one decimal mark",
                    quoted(cell),
                    quoted(&mark.number),
                    mark.line
                )));
            }
            (Evidence::Doubtful(_), None) => self.mark = Some(self.survey()?),
            _ => {}
        }
        let mark = self.mark.as_ref().map_or(b'.', |mark| mark.byte);
        Literal::parse(cell, mark).or_else(|error| match ungrouped(cell, mark) {
            Some(plain) => Literal::parse(&plain, mark),
            None => Err(error),
        })
    }

    /// Reads a job's weight.
    pub fn weight(&mut self, cell: &str, line: usize) -> Result<Rational, InputError> {
        if cell.is_empty() {
            return Err(InputError::new("the value is missing; fill it in"));
        }
        self.read(cell, line)?.as_weight()
    }

    /// Looks through the table for a number that settles the doubt. Without one, the mark must be
    /// the usual one.
    fn survey(&self) -> Result<Mark, InputError> {
        let usual = self.grid.usual_mark();
        let (mut shown, mut doubtful): (_, Option<Mark>) = (None, None);
        self.grid.scan(&mut |row| {
            for cell in self.columns.iter().map(|&column| row.cell(column)) {
                let mark = |byte| Some(Mark { byte, number: cell.into(), line: row.line });
                match evidence(cell) {
                    Evidence::Shows(byte) => {
                        shown = mark(byte);
                        return Ok(ControlFlow::Break(()));
                    }
                    Evidence::Doubtful(byte)
                        if doubtful.as_ref().is_none_or(|it| it.byte == usual && byte != usual) =>
                    {
                        doubtful = mark(byte);
                    }
                    _ => {}
                }
            }
            Ok(ControlFlow::Continue(()))
        })?;
        if let Some(mark) = shown {
            return Ok(mark);
        }
        match doubtful {
            Some(Mark { byte, number, line }) if byte != usual => Err(InputError::new(format!(
                "{} is ambiguous: the mark may be decimal or separate thousands; write {} or {number}0",
                quoted(&number),
                number.replace(['.', ','], ""),
            ))
            .at_line(line)),
            _ => Ok(doubtful.expect("the number in doubt is in one of the columns")),
        }
    }
}

fn evidence(number: &str) -> Evidence {
    let is_mark = |byte: u8| matches!(byte, b'.' | b',');
    let Some(at) = number.bytes().rposition(is_mark) else {
        return Evidence::None;
    };
    let (whole, mark, rest) = (&number[..at], number.as_bytes()[at], &number[at + 1..]);
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    if is_digits(whole) && is_digits(rest) {
        let may_group =
            (1..=3).contains(&whole.len()) && !whole.starts_with('0') && rest.len() == 3;
        return if may_group { Evidence::Doubtful(mark) } else { Evidence::Shows(mark) };
    }
    if let Some(unsigned) = number.strip_prefix(['+', '-', '\u{2212}']) {
        // Only one sign is taken off, so this ends.
        if unsigned.starts_with(|it: char| it.is_ascii_digit()) {
            return evidence(unsigned);
        }
    }
    // A date or a word shows nothing.
    let is_number = |mark: &u8| {
        Literal::parse(ungrouped(number, *mark).as_deref().unwrap_or(number), *mark).is_ok()
    };
    [b'.', b','].into_iter().find(is_number).map_or(Evidence::None, Evidence::Shows)
}

/// `number` without its thousands separators, if they stand where such separators do.
fn ungrouped(number: &str, mark: u8) -> Option<String> {
    let other = if mark == b'.' { ',' } else { '.' };
    let (whole, rest) = number.split_at(number.find(mark as char).unwrap_or(number.len()));
    let separator = whole.chars().find(|it| *it == other || GROUPING.contains(it))?;
    let mut groups = whole.trim_start_matches(['+', '-', '\u{2212}']).split(separator);
    let has = |group: &str, least: usize| {
        (least..=3).contains(&group.len()) && group.bytes().all(|byte| byte.is_ascii_digit())
    };
    let starts_well = groups.next().is_some_and(|first| has(first, 1) && !first.starts_with('0'));
    (starts_well && groups.all(|group| has(group, 3))).then(|| whole.replace(separator, "") + rest)
}
