//! What a format makes of a file: rows, their columns, and the rules that tell jobs from the rest.

use slackline_model::InputError;
use slackline_model::table::{Grid, Literal, Name, Row, Unit};

use crate::columns::Columns;
use crate::outcome::{Dropped, Outcome};

pub(crate) struct Layout<'a> {
    /// As in "read as SWF".
    pub(crate) format: &'static str,
    pub(crate) grid: Box<dyn Grid + 'a>,
    /// None, if the columns only have numbers.
    pub(crate) names: Vec<Name>,
    pub(crate) columns: Columns,
    /// A column that the format fills differently for each job.
    pub(crate) id: Option<usize>,
    /// A run time that the format records beside the start and the end, which are taken.
    pub(crate) recorded_run_time: Option<usize>,
    /// Whether field 11 holds the codes of SWF.
    pub(crate) is_swf: bool,
    /// The first that does not say [`Verdict::Job`] decides.
    pub(crate) rules: Vec<Box<dyn Rule + 'a>>,
    pub(crate) writer: Writer,
}

impl<'a> Layout<'a> {
    /// One in which every row is a job, and of whose writer nothing is known.
    pub(crate) fn new(
        format: &'static str,
        grid: Box<dyn Grid + 'a>,
        names: Vec<Name>,
        columns: Columns,
    ) -> Self {
        let (id, recorded_run_time, rules, writer) = (None, None, Vec::new(), Writer::Anyone);
        Self { format, grid, names, columns, id, recorded_run_time, is_swf: false, rules, writer }
    }

    /// The unit of a column's numbers, if the format or its name gives one.
    pub(crate) fn unit_of(&self, column: usize) -> Option<Unit> {
        match self.writer {
            Writer::Accounting => Some(Unit::SECOND),
            _ => self.names.get(column)?.split_unit().1,
        }
    }
}

/// What is known of a file from who wrote it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Writer {
    Anyone,
    /// A scheduler's accounting. Numbers are seconds, which a moment counts from 1970, and the file
    /// holds the jobs that ended after some moment.
    Accounting,
    /// The same, but a moment that is a number is taken as it stands.
    Sacct,
}

/// What a row is.
pub(crate) enum Verdict {
    Job,
    /// A job that ended so, whatever its status says.
    Ended(Outcome),
    /// A job that ran in parts, with their sum and the outcome of the last.
    Parts(Literal, Outcome),
    NoJob(Dropped),
    /// Not even a row that counts.
    Nothing,
}

pub(crate) trait Rule {
    fn judge(&mut self, row: &Row) -> Result<Verdict, InputError>;

    /// What the user should know after the last row.
    fn warning(&self) -> Option<String> {
        None
    }
}

impl<F: FnMut(&Row) -> Verdict> Rule for F {
    fn judge(&mut self, row: &Row) -> Result<Verdict, InputError> {
        Ok(self(row))
    }
}
