//! Times as tables write them: numbers, dates and `[D-]HH:MM:SS`.

use std::str::FromStr;

use super::dates::Dates;
use super::{Dialect, Grid, Literal, Numbers, Row, Visit};
use crate::InputError;
use crate::text::quoted;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// In the column's unit.
    Number,
    /// In seconds since 1970.
    Date,
    /// In seconds.
    Clock,
}

#[derive(Clone, Copy, Debug)]
pub struct Time {
    pub value: Literal,
    pub form: Form,
}

/// Reads the times in some columns of a table, which has one decimal mark and one order of dates.
pub struct Times<'a> {
    numbers: Numbers<'a>,
    dates: Dates<'a>,
}

impl<'a> Times<'a> {
    pub fn new(grid: &'a dyn Grid, columns: &[usize], dialect: &'a Dialect) -> Self {
        Self {
            numbers: Numbers::new(grid, columns.iter().copied()),
            dates: Dates::new(grid, columns, dialect.date_format.as_ref()),
        }
    }

    /// Reads a point in time, which is on `line`. A given pattern may make a date of mere digits.
    pub fn moment(&mut self, cell: &str, line: usize) -> Result<Time, InputError> {
        match self.dates.by_pattern(cell)? {
            Some(value) => Ok(Time { value, form: Form::Date }),
            None => self.read(cell, line),
        }
    }

    /// Reads a time that can only be a number.
    pub(crate) fn number(&mut self, cell: &str, line: usize) -> Result<Literal, InputError> {
        self.numbers.read(cell, line)
    }

    /// Reads a time in any form.
    pub fn read(&mut self, cell: &str, line: usize) -> Result<Time, InputError> {
        if let Ok(whole) = cell.parse::<i64>() {
            return Ok(Time { value: Literal::whole(whole.into()), form: Form::Number });
        }
        if cell.bytes().filter(|byte| !byte.is_ascii_digit()).nth(1).is_some() {
            if let Some(value) = self.dates.read(cell, line)? {
                return Ok(Time { value, form: Form::Date });
            }
            if let Some(value) = clock(cell) {
                return Ok(Time { value, form: Form::Clock });
            }
        }
        let value = self.numbers.read(cell, line).map_err(|error| {
            let is_dashed = cell.matches(['/', '-']).count() > 1 && !cell.contains(['e', 'E']);
            if !cell.contains(':') && !is_dashed {
                return error;
            }
            InputError::new(format!(
                "{} is no time that can be read in one way only; write it like 90, \
                 2025-03-01T08:00:00 or 1-02:00:00, or give the workload's key `date_format`",
                quoted(cell)
            ))
        })?;
        Ok(Time { value, form: Form::Number })
    }
}

/// A time that stands alone, with no table to settle a doubt.
impl FromStr for Time {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self, InputError> {
        struct Alone<'a>(&'a str);
        impl Grid for Alone<'_> {
            fn scan(&self, visit: &mut Visit) -> Result<(), InputError> {
                let mut row = Row::default();
                row.restart(1);
                row.push(self.0);
                visit(&row).map(drop)
            }
        }
        Times::new(&Alone(text), &[0], &Dialect::default()).read(text.trim(), 1)
    }
}

/// `1-02:00:00` as Slurm writes it, or `1 days 02:00:00` as pandas does.
pub(super) fn clock(cell: &str) -> Option<Literal> {
    let (days, rest) = cell.rsplit_once(['-', ' ']).unwrap_or(("0", cell));
    let days = days.trim_end_matches(',').trim_end_matches(" days").trim_end_matches(" day");
    let (hours, rest) = rest.split_once(':')?;
    let (minutes, seconds) = rest.split_once(':')?;
    let [days, hours, minutes] =
        [days, hours, minutes].map(|it| it.parse::<u32>().map(i128::from).ok());
    let seconds = Literal::parse(seconds, b'.').ok().filter(|it| it.numer / it.denom < 60)?;
    Literal::whole(60 * (60 * (24 * days? + hours?) + minutes.filter(|&it| it < 60)?)).plus(seconds)
}

pub fn beyond_exact_time() -> InputError {
    InputError::new("a time is beyond exact time, which holds 33 digits; round the file's times")
}
