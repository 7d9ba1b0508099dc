//! A job's three times: numbers in one unit, or dates and durations, which give seconds.

use super::header::{Header, TIME_COLUMNS};
use crate::InputError;
use crate::table::{Dialect, Form, Grid, Literal, Name, Row, Time, Times, Unit};
use crate::text::quoted;

const SIZE: usize = 1;

pub(super) struct JobTimes<'a> {
    header: &'a Header<'a>,
    times: Times<'a>,
    /// Those of the first row.
    forms: [Form; 3],
    /// The unit of each column's numbers, if the instance is in seconds.
    units: Option<[Option<Unit>; 3]>,
    /// Beside dates, sizes without a unit are seconds only if the windows leave no doubt.
    doubt: Option<Doubt>,
}

struct Doubt {
    error: InputError,
    fit_as_seconds: bool,
    fit_as_minutes: bool,
}

impl<'a> JobTimes<'a> {
    pub(super) fn new(header: &'a Header<'a>, dialect: &'a Dialect) -> Result<Self, InputError> {
        let Header { table, times: columns, .. } = header;
        let times = Times::new(table, columns, dialect);
        let mut this = Self { header, times, forms: [Form::Number; 3], units: None, doubt: None };
        if let Some(row) = table.first_rows(1).first() {
            // An error is met again, after those that explain it better.
            this.forms = [0, 1, 2].map(|at| this.cell(row, at).map_or(Form::Number, |it| it.form));
        }
        let names = columns.map(|at| &table.names[at]);
        if dialect.unit.is_some() || this.forms != [Form::Number; 3] {
            let mut units = names.map(|name| name.split_unit().1.or(dialect.unit));
            let is_bare = units[SIZE].is_none() && names[SIZE].unit.is_none();
            if is_bare && this.forms == [Form::Date, Form::Number, Form::Date] {
                units[SIZE] = Some(Unit::SECOND);
                let error = InputError::new(format!("the size {}", lacks_unit(names[SIZE])));
                let error = error.at_line(table.line);
                this.doubt = Some(Doubt { error, fit_as_seconds: true, fit_as_minutes: true });
            }
            this.units = Some(units);
        } else {
            require_one_unit(names).map_err(|error| error.at_line(table.line))?;
        }
        Ok(this)
    }

    pub(super) fn are_dates(&self) -> bool {
        self.forms[0] == Form::Date
    }

    pub(super) fn read(&mut self, row: &Row) -> Result<[Literal; 3], InputError> {
        // Most files have plain numbers, and looking for dates would take a fifth of their time.
        if self.units.is_none()
            && let [Ok(release), Ok(size), Ok(deadline)] =
                self.header.times.map(|column| self.times.number(row.cell(column), row.line))
        {
            return Ok([release, size, deadline]);
        }
        let [release, size, deadline] = [0, 1, 2].map(|which| {
            let time = self.cell(row, which);
            time.and_then(|time| self.convert(time, row, which))
                .map_err(|error| error.about(TIME_COLUMNS[which].0))
        });
        let [release, size, deadline] = [release?, size?, deadline?];
        if let Some(doubt) = &mut self.doubt {
            let window = deadline.to_f64() - release.to_f64();
            doubt.fit_as_seconds &= size.to_f64() <= window;
            doubt.fit_as_minutes &= 60.0 * size.to_f64() <= window;
        }
        Ok([release, size, deadline])
    }

    /// After the last row.
    pub(super) fn confirm_unit(&mut self) -> Result<(), InputError> {
        let doubt = self.doubt.take().filter(|it| it.fit_as_minutes || !it.fit_as_seconds);
        doubt.map_or(Ok(()), |doubt| Err(doubt.error))
    }

    fn cell(&mut self, row: &Row, which: usize) -> Result<Time, InputError> {
        match row.cell(self.header.times[which]) {
            "" => Err(InputError::new(
                "the value is missing; fill it in, with the header's separator",
            )),
            cell if which == SIZE => self.times.read(cell, row.line),
            cell => self.times.moment(cell, row.line),
        }
    }

    fn convert(&self, time: Time, row: &Row, which: usize) -> Result<Literal, InputError> {
        let column = self.header.times[which];
        let is_in_place = (time.form == Form::Date) == (which != SIZE && self.are_dates());
        let problem = match (time.form, self.units.map(|units| units[which])) {
            (Form::Date, _) if which == SIZE => "is a date; give a duration".into(),
            (Form::Number, None) => return Ok(time.value),
            (Form::Number, Some(Some(unit))) if is_in_place => return unit.seconds(time.value),
            (Form::Number, Some(None)) if is_in_place => {
                lacks_unit(&self.header.table.names[column])
            }
            (_, Some(_)) if is_in_place => return Ok(time.value),
            _ => "differs in form from the first release; use only dates, or only numbers".into(),
        };
        Err(InputError::new(format!("{} {problem}", quoted(row.cell(column)))))
    }
}

fn lacks_unit(name: &Name) -> String {
    format!(
        "has no unit, which it needs beside dates and times of day; add `(s)`, `(min)` or `(h)` to \
         the name {name}, or give the family `file` the key `unit`"
    )
}

/// Brackets may hold any unit, and need not be on every name. An ending like `_ms` must.
fn require_one_unit(names: [&Name; 3]) -> Result<(), InputError> {
    let differ = |one: &Name, other: &Name| match (&one.unit, &other.unit) {
        (Some(one), Some(other)) => one != other,
        (Some(_), None) => false,
        (None, _) => one.split_unit().1.is_some_and(|unit| other.split_unit().1 != Some(unit)),
    };
    let mut pairs = names.iter().flat_map(|one| names.map(|other| (one, other)));
    match pairs.find(|(one, other)| differ(one, other)) {
        Some((one, other)) => Err(InputError::new(format!(
            "{one} and {other} seem to have different units; convert all times to one"
        ))),
        None => Ok(()),
    }
}
