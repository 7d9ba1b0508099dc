//! The Standard Workload Format, the Grid Workload Format, which adds fields to it, and other bare
//! rows of numbers, which are read as if they were SWF.

use std::collections::HashMap;
use std::ops::ControlFlow;

use slackline_model::InputError;
use slackline_model::table::{Grid, Literal, Numbers, Row, Table, beyond_exact_time};

use super::sacct::Steps;
use crate::Reading;
use crate::columns::{Claims, Columns, RUN_TIME, STATUS, SUBMIT};
use crate::layout::{Layout, Rule, Verdict};
use crate::outcome::{Dropped, Outcome};
use crate::table::{is_absent, status_by_content, usual_rules};

const WIDTH: usize = 18;
pub(super) const WIDTHS: [(usize, &str); 2] = [(WIDTH, "SWF"), (29, "GWF")];
// The fields, from 0.
const ID_FIELD: usize = 0;
pub(crate) const SUBMIT_FIELD: usize = 1;
pub(crate) const RUN_TIME_FIELD: usize = 3;
pub(crate) const STATUS_FIELD: usize = 10;

/// The format that has such rows. Some archives add fields to SWF.
pub(crate) fn format_of(table: &Table) -> Option<&'static str> {
    let first = table.first_rows(1);
    let starts_well = first.iter().all(|row| {
        (SUBMIT_FIELD..=STATUS_FIELD)
            .all(|at| row.cell(at).replace(',', ".").parse::<f64>().is_ok())
    });
    match WIDTHS.iter().find(|(width, _)| *width == table.width) {
        Some((_, name)) => (table.is_spaced() || starts_well).then_some(name),
        None => (table.width > WIDTH
            && table.is_spaced()
            && starts_well
            && first.iter().all(has_status))
        .then_some("SWF with further fields"),
    }
}

pub(super) fn claims(table: &Table, reading: &Reading, is_bare: bool) -> bool {
    let Claims { columns, .. } = Claims::new(&table.names, table.width, &reading.columns);
    if !table.names.is_empty() {
        let is_in_place =
            columns[SUBMIT] == [SUBMIT_FIELD] && columns[RUN_TIME] == [RUN_TIME_FIELD];
        let has_status = table.is_spaced() || columns[STATUS] == [STATUS_FIELD];
        return table.width >= WIDTH && is_in_place && has_status;
    }
    let has_swf_submit = columns[SUBMIT].iter().all(|&place| place == SUBMIT_FIELD);
    (has_swf_submit && format_of(table).is_some()) || (is_bare && table.width > RUN_TIME_FIELD)
}

pub(super) fn layout<'a>(table: Table<'a>, reading: &Reading) -> Result<Layout<'a>, InputError> {
    let (names, named) = (table.names.clone(), &reading.columns);
    let places = [(SUBMIT, SUBMIT_FIELD), (RUN_TIME, RUN_TIME_FIELD)];
    let mut columns = Claims::of_format(&names, table.width, named, &places).decide()?;
    let mut rules = usual_rules(&table, &columns, Some(ID_FIELD));
    let format = format_of(&table);
    let is_guess = format.is_none() && !Claims::new(&names, table.width, named).is_complete();
    rules.push(Box::new(Doubt {
        taken: columns.describe(&names),
        watches_status: format.is_some() && names.is_empty(),
        reason: is_guess.then(|| format!("{} fields are no SWF, which has {WIDTH}", table.width)),
    }));
    let is_swf = table.width >= WIDTH;
    if named[STATUS].is_none() {
        columns.status = if is_swf { Some(STATUS_FIELD) } else { status_by_content(&table) };
    }
    if let (Some(run_time), Some(STATUS_FIELD), true) = (columns.run_time, columns.status, is_swf) {
        rules.push(Box::new(Parts { table: table.clone(), columns, run_time, jobs: None }));
    }
    rules.extend(is_swf.then(|| Steps::by_id(ID_FIELD)));
    let format = format.unwrap_or(if is_guess { "rows of numbers" } else { "a table" });
    Ok(Layout { is_swf, rules, ..Layout::new(format, Box::new(table), names, columns) })
}

/// Whether the table would give other jobs if field 11 were taken for a status.
pub(super) fn status_would_matter(table: &Table, reading: &Reading) -> bool {
    let mut matters = table.width >= WIDTH && reading.completed_only;
    let _ = table.scan(&mut |row| {
        matters |= table.width >= WIDTH && is_part(row);
        Ok(if matters || table.width < WIDTH {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        })
    });
    matters
}

/// Whether `row` has a status that the format knows. Other tables of its width seldom do.
fn has_status(row: &Row) -> bool {
    let status = row.cell(STATUS_FIELD).parse();
    status.is_ok_and(|status: f64| status.fract() == 0.0 && (-1.0..=5.0).contains(&status))
}

/// The statuses 2, 3 and 4 mark a partial execution of a job that was checkpointed or swapped out.
fn is_part(row: &Row) -> bool {
    matches!(row.cell(STATUS_FIELD), "2" | "3" | "4" | "2.0" | "3.0" | "4.0")
}

/// Why the rows may be no SWF.
struct Doubt {
    taken: String,
    watches_status: bool,
    reason: Option<String>,
}

impl Rule for Doubt {
    fn judge(&mut self, row: &Row) -> Result<Verdict, InputError> {
        if self.watches_status && self.reason.is_none() && !has_status(row) {
            let line = row.line;
            self.reason =
                Some(format!("this may be no SWF, since field 11 on line {line} is no status"));
        }
        Ok(Verdict::Job)
    }

    fn warning(&self) -> Option<String> {
        Some(format!(
            "{}; took the {}. If that is wrong, put a header above the rows, or give the fields' \
             numbers as `submit_column` and `runtime_column`",
            self.reason.as_ref()?,
            self.taken
        ))
    }
}

/// Parts are no jobs. If a job has no line for the whole, its first part stands for all.
struct Parts<'a> {
    table: Table<'a>,
    columns: Columns,
    run_time: usize,
    /// The jobs without such a line that are still to come. They are looked up at the first part.
    jobs: Option<HashMap<String, (Literal, Outcome)>>,
}

impl Rule for Parts<'_> {
    fn judge(&mut self, row: &Row) -> Result<Verdict, InputError> {
        if !is_part(row) {
            return Ok(Verdict::Job);
        }
        let jobs = match &mut self.jobs {
            Some(jobs) => jobs,
            None => self.jobs.insert(self.add_up()?),
        };
        let whole = jobs.remove(row.cell(ID_FIELD));
        Ok(whole.map_or(Verdict::NoJob(Dropped::Part), |(sum, last)| Verdict::Parts(sum, last)))
    }
}

impl Parts<'_> {
    fn add_up(&self) -> Result<HashMap<String, (Literal, Outcome)>, InputError> {
        let mut jobs = HashMap::<String, (Literal, Outcome)>::new();
        let mut numbers = Numbers::new(&self.table, [self.columns.submit, self.run_time]);
        self.table.scan(&mut |row| {
            if is_part(row) {
                let cell = Some(row.cell(self.run_time)).filter(|cell| !is_absent(cell));
                let part = cell.map(|cell| numbers.read(cell, row.line)).transpose()?;
                let job = jobs.entry(row.cell(ID_FIELD).into());
                let (sum, last) = job.or_insert((Literal::whole(0), Outcome::Unknown));
                if let Some(part) = part.filter(|part| part.numer > 0) {
                    *sum = sum.plus(part).ok_or_else(beyond_exact_time)?;
                }
                *last = Outcome::of(row.cell(STATUS_FIELD));
            }
            Ok(ControlFlow::Continue(()))
        })?;
        self.table.scan(&mut |row| {
            if !is_part(row) {
                jobs.remove(row.cell(ID_FIELD));
            }
            Ok(ControlFlow::Continue(()))
        })?;
        Ok(jobs)
    }
}
