//! Rows that look like jobs and may be none: jobs that were commented out, and totals.

use csv::StringRecord;

use super::header::{Header, trimmed};
use crate::text::quoted;
use crate::{InputError, Job};

/// What a spreadsheet calls a row that it has computed from the jobs.
const SUMMARY_LABELS: [&str; 8] =
    ["total", "totals", "grand total", "sum", "summe", "gesamt", "average", "mean"];

/// `# text` is always a comment, and `#text` if it is the row's only cell.
pub(super) fn is_comment(first_cell: &str, is_alone: bool) -> bool {
    let rest = first_cell.strip_prefix('#').map(|rest| rest.trim_start_matches('#'));
    rest.is_some_and(|rest| is_alone || rest.is_empty() || rest.starts_with(char::is_whitespace))
}

#[derive(Default)]
pub(super) struct NonJobs {
    /// How many rows start like `#7`, and the line of the first.
    marked: Option<(usize, usize)>,
    /// The error for the latest row, if a cell beside its times labels it as a summary.
    labelled: Option<InputError>,
}

impl NonJobs {
    pub(super) fn inspect(
        &mut self,
        header: &Header,
        record: &StringRecord,
        line: usize,
    ) -> Result<(), InputError> {
        if record.get(0).is_some_and(|cell| trimmed(cell).starts_with('#')) {
            self.marked.get_or_insert((0, line)).0 += 1;
        }
        self.labelled = None;
        for (column, cell) in
            record.iter().enumerate().filter(|(column, _)| !header.times.contains(column))
        {
            let label = trimmed(cell).trim_end_matches(':');
            if SUMMARY_LABELS.iter().any(|known| known.eq_ignore_ascii_case(label)) {
                let message = format!(
                    "{} looks like a summary of the jobs; remove the row, or rename the job",
                    quoted(label)
                );
                let error = InputError::new(message).at_line(line);
                if header.id == Some(column) {
                    return Err(error);
                }
                self.labelled = Some(error);
            }
        }
        Ok(())
    }

    /// Ids may all start with `#`, and another column may name a job's kind as `sum`.
    pub(super) fn confirm(&mut self, jobs: &[Job]) -> Result<(), InputError> {
        if let Some((_, line)) = self.marked.filter(|&(marked, _)| marked < jobs.len()) {
            let message = "this row could be a job or a comment; put a space after `#` for a comment, or remove it for a job";
            return Err(InputError::new(message).at_line(line));
        }
        let is_computed = |(last, earlier): (&Job, &[Job])| {
            let work =
                earlier.iter().fold(0, |work: i128, job| work.saturating_add(job.processing));
            earlier.len() > 1 && last.processing == work
        };
        self.labelled
            .take()
            .filter(|_| jobs.split_last().is_some_and(is_computed))
            .map_or(Ok(()), Err)
    }
}
