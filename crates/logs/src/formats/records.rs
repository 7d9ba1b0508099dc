//! What the schedulers' accounting files share: a record for each event, with known fields.

use slackline_model::InputError;
use slackline_model::table::{Grid, Name, Row, Visit, is_comment};

use crate::Reading;
use crate::columns::{Claims, END, RUN_TIME, START, SUBMIT};
use crate::layout::{Layout, Verdict, Writer};

/// How many newlines the texts in one record may hold.
const MAX_NEWLINES: usize = 1000;

pub(super) struct Records {
    /// As in "read as the accounting log of PBS".
    pub(super) name: &'static str,
    /// The fields that [`split`](Self::split) gives, from left to right, with spaces between them.
    pub(super) fields: &'static str,
    /// Those of the submit time, the start and the end.
    pub(super) times: [&'static str; 3],
    /// That of the run time as the scheduler has counted it.
    pub(super) run_time: Option<&'static str>,
    /// One that differs from job to job.
    pub(super) id: Option<&'static str>,
    /// Whether a record is `key=value` pairs, any of which the user may name.
    pub(super) has_pairs: bool,
    /// Whether a line starts a record.
    pub(super) starts: fn(&str) -> bool,
    /// Whether a record that starts so goes on after a newline, which stood in a name.
    pub(super) goes_on: fn(&str) -> bool,
    /// Fills the row. It stays empty for a record that tells of no job's end.
    pub(super) split: fn(&str, &[Name], &mut Row) -> Result<(), InputError>,
    pub(super) judge: fn(&Row) -> Verdict,
}

struct File<'a> {
    format: &'a Records,
    text: &'a str,
    names: Vec<Name>,
}

impl Records {
    /// The first record may be cut, or stand below a title. That is then refused by its line.
    pub(super) fn claims(&self, text: &str) -> bool {
        text.lines().filter(|line| !is_ignored(line)).take(5).any(self.starts)
    }

    pub(super) fn layout<'a>(
        &'a self,
        text: &'a str,
        reading: &Reading,
    ) -> Result<Layout<'a>, InputError> {
        let mut fields = Vec::from_iter(self.fields.split(' '));
        let has = |key| self.has_pairs && text.lines().any(|line| value(line, key).is_some());
        for key in reading.columns.iter().flatten() {
            if !fields.contains(key) && has(key) {
                fields.push(key);
            }
        }
        let [submit, start, end] = self.times;
        if reading.columns[SUBMIT].is_none() && has(end) && !has(submit) {
            return Err(InputError::new(format!(
                "this is {}, but without `{submit}`, as old versions write it; to take each start \
                 for the submit time, give submit_column = \"{start}\"",
                self.name
            )));
        }
        let place = |name| fields.iter().position(|it| *it == name).expect("it is a field");
        let places = Vec::from_iter([SUBMIT, START, END].into_iter().zip(self.times.map(place)));
        let names = Vec::from_iter(fields.iter().map(|field| Name::new(field)));
        let columns = Claims::of_format(&names, names.len(), &reading.columns, &places).decide()?;
        let is_decided = reading.columns[RUN_TIME..=END].iter().any(Option::is_some);
        let grid = Box::new(File { format: self, text, names: names.clone() });
        Ok(Layout {
            id: self.id.map(place),
            recorded_run_time: self.run_time.filter(|_| !is_decided).map(place),
            rules: vec![Box::new(self.judge)],
            writer: Writer::Accounting,
            ..Layout::new(self.name, grid, names, columns)
        })
    }
}

impl Grid for File<'_> {
    fn scan(&self, visit: &mut Visit) -> Result<(), InputError> {
        let Records { name, starts, goes_on, split, .. } = self.format;
        let (mut row, mut record, mut has_jobs) = (Row::default(), String::new(), false);
        let mut lines = self.text.lines().zip(1..).filter(|(it, _)| !is_ignored(it)).peekable();
        while let Some((line, number)) = lines.next() {
            if !starts(line) {
                let fix = "remove the line, or fetch the log again if it was cut short";
                return Err(
                    InputError::new(format!("this is no record of {name}; {fix}")).at_line(number)
                );
            }
            line.clone_into(&mut record);
            while let Some((rest, _)) = lines.next_if(|&(next, at)| {
                at <= number + MAX_NEWLINES && goes_on(&record) && !starts(next)
            }) {
                record.extend([" ", rest]);
            }
            row.restart(number);
            split(record.trim(), &self.names, &mut row).map_err(|error| error.at_line(number))?;
            has_jobs |= row.width() > 0;
            if row.width() > 0 && visit(&row).map_err(|error| error.at_line(number))?.is_break() {
                break;
            }
        }
        let problem = "but tells of no job's end; give the log of a longer period";
        has_jobs.then_some(()).ok_or_else(|| InputError::new(format!("this is {name}, {problem}")))
    }
}

/// Grid Engine also ignores a line of one character.
fn is_ignored(line: &str) -> bool {
    line.trim().len() < 2 || is_comment(line)
}

/// The value of `key` among pairs like `key=value`. The last counts: a job's name comes early, and
/// may hold anything.
pub(super) fn value<'a>(record: &'a str, key: &str) -> Option<&'a str> {
    record.rmatch_indices(key).find_map(|(at, _)| {
        let rest = record[at + key.len()..].strip_prefix('=')?;
        (at == 0 || record[..at].ends_with([' ', ';'])).then(|| rest.split(' ').next())?
    })
}

pub(super) fn is_count(field: &str) -> bool {
    !field.is_empty() && field.bytes().all(|byte| byte.is_ascii_digit())
}

pub(super) fn cut_short() -> InputError {
    InputError::new(
        "the record lacks fields; remove it, or fetch the log again if it was cut short",
    )
}
