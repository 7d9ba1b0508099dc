//! Tells the steps of a job from jobs.

use slackline_model::InputError;
use slackline_model::table::{Row, Table};

use super::{COMMAND, unnamed_dates};
use crate::columns::{Columns, position};
use crate::earlier::{Earlier, Misread};
use crate::layout::{Rule, Verdict};
use crate::outcome::Dropped;

const STEP_NAMES: [&str; 3] = ["batch", "extern", "interactive"];

pub(crate) struct Steps<'a> {
    id: Option<usize>,
    /// A column that `sacct` leaves empty for a step.
    of_jobs_only: Option<usize>,
    name: Option<usize>,
    submit: usize,
    start: Option<usize>,
    has_header: bool,
    /// The id, the submit time and the start of the latest job.
    latest: [String; 3],
    is_unsure: bool,
    earlier: &'a Earlier,
}

impl<'a> Steps<'a> {
    /// For a table that may have been made from the output of `sacct`. Other systems have points in
    /// the ids of jobs, as in `17.server`.
    pub(crate) fn by_id(column: usize) -> Box<dyn Rule + 'a> {
        let mut latest = String::new();
        Box::new(move |row: &Row| match row.cell(column).split_once('.') {
            Some((job, step)) => verdict(job == latest || STEP_NAMES.contains(&step)),
            None => {
                row.cell(column).clone_into(&mut latest);
                Verdict::Job
            }
        })
    }

    pub(super) fn of_sacct(
        table: &Table,
        columns: &Columns,
        id: Option<usize>,
        earlier: &'a Earlier,
    ) -> Self {
        let has_header = !table.names.is_empty();
        let after_submit = columns.submit + 1;
        let has_three_dates =
            || [1, 2].iter().all(|it| unnamed_dates(table).contains(&(columns.submit + it)));
        Self {
            id,
            of_jobs_only: position(
                &table.names,
                &["partition", "user", "uid", "timelimit", "group"],
            ),
            name: position(&table.names, &["jobname"]),
            submit: columns.submit,
            start: columns.start.or((!has_header && has_three_dates()).then_some(after_submit)),
            has_header,
            latest: Default::default(),
            is_unsure: false,
            earlier,
        }
    }

    fn is_step(&mut self, row: &Row) -> bool {
        let id = self.id.map_or("", |column| row.cell(column));
        // Aligned output cuts a long id short and ends it with `+`, perhaps before its point.
        if id.contains('.') || !(id.is_empty() || id.ends_with('+')) {
            return id.contains('.');
        }
        if let Some(column) = self.of_jobs_only {
            return row.cell(column).is_empty();
        }
        if self.name.is_some_and(|column| STEP_NAMES.contains(&row.cell(column))) {
            return true;
        }
        let is_step = self.follows_its_job(id.trim_end_matches('+'), row.cell(self.submit));
        self.earlier.note_if(is_step, Misread::UnmarkedSteps);
        is_step
    }

    /// The tasks of an array share their submit time, and a step is submitted once its job has
    /// started. Slurm's dates compare as text.
    fn follows_its_job(&mut self, cut_id: &str, submit: &str) -> bool {
        let [id, job_submit, job_start] = self.latest.each_ref().map(String::as_str);
        let (is_whole, is_task) = (!id.ends_with('+'), cut_id.contains(['_', '+']));
        if cut_id.is_empty() || !(is_task || is_whole) {
            self.is_unsure = true;
            return false;
        }
        if !id.starts_with(cut_id) {
            self.is_unsure |= !is_task;
            return false;
        }
        self.is_unsure |= self.start.is_none() || (!is_whole && job_submit == job_start);
        submit >= job_start && (submit > job_submit || (is_whole && self.start.is_some()))
    }
}

impl Rule for Steps<'_> {
    fn judge(&mut self, row: &Row) -> Result<Verdict, InputError> {
        let is_step = self.is_step(row);
        self.earlier.note_if(is_step && !self.has_header, Misread::UnmarkedSteps);
        if !is_step {
            for (text, column) in
                self.latest.iter_mut().zip([self.id, Some(self.submit), self.start])
            {
                column.map_or("", |column| row.cell(column)).clone_into(text);
            }
        }
        Ok(verdict(is_step))
    }

    fn warning(&self) -> Option<String> {
        self.is_unsure.then(|| {
            format!(
                "its job ids are missing or cut short, so steps of jobs may count as jobs; to be \
                 sure, save the output of `{COMMAND}`"
            )
        })
    }
}

fn verdict(is_step: bool) -> Verdict {
    if is_step { Verdict::NoJob(Dropped::Step) } else { Verdict::Job }
}

/// `17`, `17_3`, `17_[4-9%2]` or `17+1`, perhaps with a step or cut short.
pub(super) fn is_id(cell: &str) -> bool {
    let job = cell.split('.').next().unwrap_or(cell);
    job.starts_with(|it: char| it.is_ascii_digit())
        && job.chars().all(|it| it.is_ascii_digit() || "_+[]-,%".contains(it))
}

/// `17.batch`, or `17.ba+`.
pub(super) fn is_named_step(cell: &str) -> bool {
    let is_name = |step: &str| match step.strip_suffix('+') {
        Some(start) => STEP_NAMES.iter().any(|name| name.starts_with(start)),
        None => STEP_NAMES.contains(&step),
    };
    is_id(cell) && cell.split_once('.').is_some_and(|(_, step)| is_name(step))
}
