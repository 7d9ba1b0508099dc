//! A row's submit time and run time, in one unit.

use slackline_model::InputError;
use slackline_model::table::{Dialect, Form, Literal, Row, Time, Times, Unit, beyond_exact_time};
use slackline_model::text::quoted;

use super::submits::Submits;
use crate::columns::{RUN_TIME, label, meaning};
use crate::earlier::{Earlier, Misread};
use crate::layout::Layout;
use crate::outcome::Dropped;
use crate::table::is_absent;

const DAY: i128 = 86_400;

pub(super) struct JobTimes<'a> {
    reader: Times<'a>,
    dialect: &'a Dialect,
    /// The submit time, and then the run time or the start and the end.
    columns: Vec<Column>,
    /// Whether all columns name one unit, and their numbers stay in it.
    has_own_unit: bool,
    submits: Submits,
    earlier: &'a Earlier,
}

struct Column {
    place: usize,
    is_moment: bool,
    /// "run time (field 4)"
    label: String,
    /// The unit that its numbers are converted from.
    unit: Option<Unit>,
    /// Whether the key `unit` gave it.
    takes_key: bool,
    /// The form of its first positive time.
    form: Option<Form>,
}

impl<'a> JobTimes<'a> {
    pub(super) fn new(layout: &'a Layout, dialect: &'a Dialect, earlier: &'a Earlier) -> Self {
        let column = |(key, place): (usize, usize)| {
            let own = layout.unit_of(place);
            Column {
                place,
                is_moment: key != RUN_TIME,
                label: format!("{} ({})", meaning(key), label(&layout.names, place)),
                unit: own.or(dialect.unit),
                takes_key: own.is_none(),
                form: None,
            }
        };
        let mut columns = Vec::from_iter(layout.columns.times().into_iter().map(column));
        let first = columns[0].unit.filter(|&unit| unit != Unit::SECOND && dialect.unit.is_none());
        let has_own_unit = first.is_some() && columns.iter().all(|column| column.unit == first);
        if has_own_unit {
            columns.iter_mut().for_each(|column| column.unit = None);
        }
        let places = Vec::from_iter(columns.iter().map(|column| column.place));
        let reader = Times::new(&*layout.grid, &places, dialect);
        Self { reader, dialect, columns, has_own_unit, submits: Submits::new(), earlier }
    }

    /// The submit time if it is known, and a positive run time or why there is none. `sum` stands
    /// in for the row's run time.
    pub(super) fn read(
        &mut self,
        row: &Row,
        sum: Option<Literal>,
    ) -> Result<(Option<Literal>, Result<Literal, Dropped>), InputError> {
        let submit = self.time(row, 0)?;
        let run_time = match (sum, self.columns.len()) {
            (Some(value), _) => self.convert(Time { value, form: Form::Number }, 1, "")?,
            (None, 2) => self.time(row, 1)?,
            _ => match [submit, self.time(row, 1)?, self.time(row, 2)?] {
                // Databases keep 0 for a start that never came.
                [Some(submit), Some(start), _] if start.numer == 0 && submit.numer > 0 => None,
                [Some(submit), Some(start), end] if self.is_local_zero(start, submit) => {
                    let ran = end.is_some_and(|end| end.to_f64() > start.to_f64());
                    self.earlier.note_if(ran, Misread::LocalZero);
                    None
                }
                [_, Some(_), None] => return Ok((submit, Err(Dropped::Running))),
                [_, Some(start), Some(end)] => {
                    Some(end.minus(start).ok_or_else(beyond_exact_time)?)
                }
                [_, None, _] => None,
            },
        };
        let run_time = match run_time {
            Some(run_time) if run_time.numer > 0 => Ok(run_time),
            Some(run_time) if run_time.numer < 0 => Err(Dropped::EndBeforeStart),
            _ => Err(Dropped::NoRunTime),
        };
        if let (Some(submit), Ok(_)) = (submit, run_time) {
            self.submits.add(submit);
        }
        Ok((submit, run_time))
    }

    /// East of Greenwich, that 0 is written like `1970-01-01 01:00:00`.
    fn is_local_zero(&self, start: Literal, submit: Literal) -> bool {
        let day = |time: Literal| time.numer / time.denom / DAY;
        self.are_dates() && day(start) == 0 && day(submit) > 365
    }

    fn time(&mut self, row: &Row, which: usize) -> Result<Option<Literal>, InputError> {
        let Column { place, is_moment, label, .. } = &self.columns[which];
        let cell = row.cell(*place);
        let time = match cell {
            _ if *place >= row.width() => Err(InputError::new(
                "the row ends before it; fetch the log again if it was cut short, or remove the \
                 newline if a name holds one",
            )),
            _ if is_absent(cell) => return Ok(None),
            _ if *is_moment => self.reader.moment(cell, row.line),
            _ => self.reader.read(cell, row.line),
        };
        let time = time.map_err(|error| error.about(label))?;
        self.convert(time, which, cell)
    }

    /// A negative time is as unknown as an empty cell.
    fn convert(
        &mut self,
        time: Time,
        which: usize,
        cell: &str,
    ) -> Result<Option<Literal>, InputError> {
        let (Time { value, form }, column) = (time, &mut self.columns[which]);
        if value.numer <= 0 {
            return Ok((value.numer == 0).then_some(value));
        }
        let refuse = |problem| InputError::new(format!("{} {problem}", quoted(cell)));
        if form == Form::Date && !column.is_moment {
            return Err(refuse("is a date; choose another `runtime_column`").about(&column.label));
        }
        let (unit, before) = (column.unit, column.form.replace(form));
        if before.is_some_and(|before| (before == Form::Date) != (form == Form::Date)) {
            return Err(refuse("mixes dates with other times; use one form").about(&column.label));
        }
        if before.is_none() {
            self.require_comparable()?;
        }
        unit.filter(|_| form == Form::Number).map_or(Ok(value), |it| it.seconds(value)).map(Some)
    }

    fn require_comparable(&self) -> Result<(), InputError> {
        let other_form =
            self.columns.iter().find(|it| it.form.is_some_and(|it| it != Form::Number));
        let problem = match (&self.columns[..], self.without_unit(), self.scaled(), other_form) {
            (_, Some(plain), Some(scaled), _) => format!(
                "the {} has a unit and the {} has none; give it with the key `unit`",
                scaled.label, plain.label
            ),
            (_, Some(plain), _, Some(other)) if self.has_own_unit => format!(
                "the {} holds no numbers, unlike the {}; give the key `unit` to convert these",
                other.label, plain.label
            ),
            ([_, start, end], ..) if start.form.zip(end.form).is_some_and(|(a, b)| a != b) => {
                format!("the {} and the {} differ in form; use one", start.label, end.label)
            }
            _ => return Ok(()),
        };
        Err(InputError::new(problem))
    }

    fn without_unit(&self) -> Option<&Column> {
        self.columns.iter().find(|it| it.unit.is_none() && it.form == Some(Form::Number))
    }

    fn scaled(&self) -> Option<&Column> {
        self.columns.iter().find(|it| it.unit.is_some_and(|unit| unit != Unit::SECOND))
    }

    pub(super) fn are_scaled(&self) -> bool {
        self.scaled().is_some()
    }

    pub(super) fn are_dates(&self) -> bool {
        self.columns[0].form == Some(Form::Date)
    }

    pub(super) fn unknown_submit(&self) -> InputError {
        let label = &self.columns[0].label;
        InputError::new(format!(
            "the {label} is negative or unknown; fill it in, or remove the row"
        ))
    }

    pub(super) fn guessed_unit(&self) -> Option<String> {
        let label = &self.without_unit().filter(|_| self.are_dates())?.label;
        Some(format!(
            "the {label} has no unit, and is taken as seconds; the key `unit` gives another"
        ))
    }

    /// The submit times, if they are numbers of which nobody has said anything.
    fn bare_submits(&self) -> Option<&Submits> {
        let Column { form, takes_key, .. } = self.columns[0];
        (form == Some(Form::Number) && takes_key && self.dialect.unit.is_none())
            .then_some(&self.submits)
    }

    pub(super) fn disguised_dates(&self) -> Option<String> {
        self.bare_submits()?.as_dates()
    }

    /// A start and an end have the unit of the submit time. A run time need not.
    pub(super) fn finer_submits(&self) -> Option<String> {
        let [submit, run_time] = &self.columns[..] else { return None };
        let unit = self.bare_submits()?.unit_since_1970()?;
        Some(format!(
            "the {} seems to count {unit} since 1970, and is taken in the same unit as the {}. Give \
             unit = \"{unit}\"; if the run time has another unit, add that to its name, like `(s)`",
            submit.label, run_time.label
        ))
    }

    pub(super) fn idle_keys(&self) -> Vec<(&'static str, &'static str)> {
        let has = |form| self.columns.iter().filter(move |it| it.form == Some(form));
        let needs_unit = has(Form::Number).any(|it| it.takes_key || it.unit != Some(Unit::SECOND));
        let unit = ("unit", "all times are in seconds or have their own unit");
        let date_format = ("date_format", "its times are no dates");
        let idle = [
            (!needs_unit).then_some(unit),
            has(Form::Date).next().is_none().then_some(date_format),
        ];
        idle.into_iter().flatten().collect()
    }
}
