//! `sacct` quotes nothing: a job's name may hold the delimiter, or a newline.

use slackline_model::InputError;
use slackline_model::table::{Dialect, Grid, Row, Separator, Table, Visit};
use slackline_model::text::quoted;

use super::COMMAND;
use crate::columns::position;
use crate::earlier::{Earlier, Misread};
use crate::table::is_absent;

/// The columns that hold users' text. An earlier release blamed the first of these four that is there.
const BLAMED: [&str; 4] = ["constraints", "submitline", "jobname", "comment"];
const TEXT: [&str; 9] = [
    "workdir",
    "admincomment",
    "systemcomment",
    "extra",
    "stdin",
    "stdout",
    "stderr",
    "wckey",
    "licenses",
];
const TIMES: [&str; 8] =
    ["submit", "eligible", "start", "end", "elapsed", "elapsedraw", "cputime", "cputimeraw"];
const COUNTS: [&str; 9] = [
    "jobid",
    "jobidraw",
    "ncpus",
    "nnodes",
    "alloccpus",
    "reqcpus",
    "allocnodes",
    "uid",
    "exitcode",
];

pub(super) struct Unquoted<'a> {
    table: Table<'a>,
    delimiter: String,
    /// The columns that hold users' text, from left to right.
    texts: Vec<usize>,
    /// The columns that must be right.
    needed: Vec<usize>,
    dialect: &'a Dialect,
    earlier: &'a Earlier,
}

/// The table's delimiter, unless spreadsheets use it, which do quote.
pub(super) fn delimiter(table: &Table) -> Option<String> {
    match &table.separator {
        Separator::Delimiter(b',' | b';' | b'\t') | Separator::Spaces | Separator::Ruler(_) => None,
        Separator::Delimiter(byte) => Some(char::from(*byte).into()),
        Separator::Text(text) => Some(text.clone()),
    }
}

impl<'a> Unquoted<'a> {
    /// None if the table can be read as any other.
    pub(super) fn new(
        table: &Table<'a>,
        needed: Vec<usize>,
        dialect: &'a Dialect,
        earlier: &'a Earlier,
    ) -> Option<Self> {
        let is_text = |at: &usize| BLAMED.iter().chain(&TEXT).any(|it| *it == table.names[*at].key);
        let texts = Vec::from_iter((0..table.names.len()).filter(is_text));
        let delimiter = delimiter(table).filter(|_| !texts.is_empty())?;
        Some(Self { table: table.clone(), delimiter, texts, needed, dialect, earlier })
    }

    /// Whether `cell` can stand in `column`.
    fn suits(&self, column: usize, cell: &str) -> bool {
        match &*self.table.names[column].key {
            key if TIMES.contains(&key) => {
                !cell.is_empty() && (is_absent(cell) || self.dialect.is_time(cell))
            }
            key if COUNTS.contains(&key) => cell.is_empty() || cell.starts_with(char::is_numeric),
            "state" => cell.starts_with(char::is_uppercase),
            _ => true,
        }
    }

    /// By how many places each column has moved. The columns between two texts move together, and
    /// no less than those before them; those after the last text move by all of the surplus.
    fn shifts(&self, cells: &[&str]) -> Option<Vec<usize>> {
        let (width, surplus) = (self.table.names.len(), cells.len() - self.table.names.len());
        let bounds = [0].into_iter().chain(self.texts.iter().map(|at| at + 1)).chain([width]);
        let groups = Vec::from_iter(Vec::from_iter(bounds).windows(2).map(|it| it[0]..it[1]));
        let fits = |group: usize, shift: usize| {
            (group > 0 || shift == 0)
                && (group + 1 < groups.len() || shift == surplus)
                && groups[group].clone().all(|at| self.suits(at, cells[at + shift].trim()))
        };
        let (mut least, mut most) = (vec![0; width], vec![0; width]);
        let (mut low, mut high) = (0, surplus);
        for (ahead, behind) in (0..groups.len()).zip((0..groups.len()).rev()) {
            low = (low..=surplus).find(|&shift| fits(ahead, shift))?;
            high = (0..=high).rfind(|&shift| fits(behind, shift))?;
            least[groups[ahead].clone()].fill(low);
            most[groups[behind].clone()].fill(high);
        }
        let differs = |shift: &dyn Fn(usize) -> usize| {
            self.needed.iter().any(|&at| cells[at + shift(at)] != cells[at + least[at]])
        };
        let blamed = position(&self.table.names, &BLAMED).unwrap_or(width);
        let as_before = |at| if at > blamed { surplus } else { 0 };
        self.earlier.note_if(differs(&as_before), Misread::ShiftedCells);
        (!differs(&|at| most[at])).then_some(least)
    }

    fn fill(&self, row: &mut Row, cells: &[&str]) -> Result<(), InputError> {
        if cells.len() <= self.table.names.len() {
            cells.iter().for_each(|cell| row.push(cell));
            return Ok(());
        }
        let shifts = self.shifts(cells).ok_or_else(|| {
            InputError::new(format!(
                "the row has an extra {}, and nothing tells which column holds it; remove it, or \
                 save the output of `{COMMAND}`",
                quoted(&self.delimiter)
            ))
        })?;
        shifts.iter().enumerate().for_each(|(at, shift)| row.push(cells[at + shift]));
        Ok(())
    }
}

impl Grid for Unquoted<'_> {
    fn scan(&self, visit: &mut Visit) -> Result<(), InputError> {
        let (mut row, mut cells) = (Row::default(), Vec::new());
        let (delimiter, width) = (&*self.delimiter, self.table.width);
        let ends_with_text = self.texts.contains(&(self.table.names.len() - 1));
        let mut lines = self.table.body.split('\n').zip(self.table.line + 1..).peekable();
        while let Some((line, number)) = lines.next() {
            cells.clear();
            cells.extend(line.split(delimiter));
            // A newline in a text: the row goes on, unless the next line is a row of its own.
            while let Some((rest, _)) = lines.next_if(|(next, _)| match cells.len() < width {
                true => {
                    self.texts.contains(&(cells.len() - 1)) && next.split(delimiter).count() < width
                }
                false => ends_with_text && !next.contains(delimiter),
            }) {
                cells.extend(rest.split(delimiter).skip(1));
            }
            row.restart(number);
            self.fill(&mut row, &cells).map_err(|error| error.at_line(number))?;
            if !row.is_blank() && visit(&row).map_err(|error| error.at_line(number))?.is_break() {
                break;
            }
        }
        Ok(())
    }
}
