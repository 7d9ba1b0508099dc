//! The output of Slurm's `sacct`, which has a row for each job and one for each of its steps.

pub(super) mod json;
mod steps;
mod unquoted;

use slackline_model::InputError;
use slackline_model::table::{Grid, Row, Separator, Table};

use super::plain;
use crate::Reading;
use crate::columns::{IDS, position};
use crate::earlier::Earlier;
use crate::layout::{Layout, Verdict, Writer};
use crate::outcome::Outcome;
use crate::table::usual_rules;
pub(super) use steps::Steps;
use unquoted::Unquoted;

pub(crate) const COMMAND: &str = "sacct --allusers --allocations --parsable2 --starttime DATE \
                                  --format JobID,Submit,Start,End,Elapsed,State";

/// Whether the header is one that `sacct` prints.
pub(crate) fn wrote(table: &Table) -> bool {
    let has = |names: &[&str]| table.names.iter().any(|name| names.contains(&&*name.text));
    let has_id = has(&["JobID", "JobIDRaw"]);
    let is_aligned = matches!(table.separator, Separator::Ruler(_));
    (has(&["Submit"]) && (has_id || is_aligned || unquoted::delimiter(table).is_some()))
        || (has_id && has(&["JobName", "State", "Elapsed"]) && !has(&["SubmitTime"]))
}

pub(super) fn claims(table: &Table) -> bool {
    wrote(table) || (table.names.is_empty() && unnamed_id(table).is_some())
}

/// What `--delimiter` has put between the names of the header, unless any table may have it.
pub(super) fn delimiter(text: &str) -> Option<Separator> {
    let header = text.lines().take(10).find(|line| line.contains("Submit"))?.trim();
    let gap = header.split(|it: char| it.is_ascii_alphanumeric()).find(|gap| !gap.is_empty())?;
    let is_name = |name: &str| name.bytes().all(|byte| byte.is_ascii_alphanumeric());
    let is_header = header.split(gap).all(is_name) && header.split(gap).any(|it| it == "Submit");
    let is_own = !["", ",", ";", "|"].contains(&gap.trim()) && !header.starts_with(gap);
    gap.parse().ok().filter(|_| is_header && is_own)
}

pub(super) fn layout<'a>(
    table: Table<'a>,
    reading: &'a Reading,
    earlier: &'a Earlier,
) -> Result<Layout<'a>, InputError> {
    let columns = plain::columns(&table, reading).map_err(|error| match table.names[..] {
        [] => error.advising("Or run `sacct` without `--noheader`"),
        _ => error,
    })?;
    let names = table.names.clone();
    let (id, ends) = match names[..] {
        [] => (unnamed_id(&table).filter(|id| !columns.all().contains(id)), unnamed_dates(&table)),
        _ => (position(&names, &IDS), Vec::from_iter(position(&names, &["end"]))),
    };
    let mut rules = usual_rules(&table, &columns, id);
    rules.push(Box::new(Steps::of_sacct(&table, &columns, id, earlier)));
    rules.push(Box::new(move |row: &Row| match ends.iter().any(|&at| row.cell(at) == "Unknown") {
        true => Verdict::Ended(Outcome::Running),
        false => Verdict::Job,
    }));
    let needed = columns.all().into_iter().chain(id).collect();
    let grid: Box<dyn Grid> = match Unquoted::new(&table, needed, &reading.dialect, earlier) {
        Some(unquoted) => Box::new(unquoted),
        None => Box::new(table),
    };
    let layout = Layout::new("the output of sacct", grid, names, columns);
    Ok(Layout { id, rules, writer: Writer::Sacct, ..layout })
}

/// The columns in which the first row has a date as Slurm writes it.
fn unnamed_dates(table: &Table) -> Vec<usize> {
    let is_date = |cell: &str| {
        let shape = cell.bytes().map(|byte| if byte.is_ascii_digit() { b'0' } else { byte });
        cell == "Unknown" || shape.eq(*b"0000-00-00T00:00:00")
    };
    let first = table.first_rows(1);
    Vec::from_iter((0..table.width).filter(|&at| first.iter().any(|row| is_date(row.cell(at)))))
}

/// Beside such dates, the column with the ids of steps, or else a first column with those of jobs.
fn unnamed_id(table: &Table) -> Option<usize> {
    unnamed_dates(table).first()?;
    let rows = table.first_rows(1000);
    let has_steps = |&column: &usize| rows.iter().any(|row| steps::is_named_step(row.cell(column)));
    let is_own_separator = table.is_spaced() || unquoted::delimiter(table).is_some();
    let has_jobs = is_own_separator && rows.iter().all(|row| steps::is_id(row.cell(0)));
    (0..table.width).find(has_steps).or(has_jobs.then_some(0))
}
