//! Slurm's job completion log, `jobcomp/filetxt`: a line of `Key=value` pairs for each job.

use slackline_model::InputError;
use slackline_model::table::{Name, Row};

use super::records::{Records, cut_short, is_count, value};
use crate::layout::Verdict;
use crate::outcome::{Dropped, Outcome};

pub(super) const RECORDS: Records = Records {
    name: "Slurm's job completion log",
    fields: "JobState JobId SubmitTime StartTime EndTime",
    times: ["SubmitTime", "StartTime", "EndTime"],
    run_time: None,
    id: Some("JobId"),
    has_pairs: true,
    starts,
    goes_on: |record| !record.contains(" SubmitTime="),
    split,
    judge,
};

fn starts(line: &str) -> bool {
    let id = line.strip_prefix("JobId=").and_then(|rest| rest.split_once(" UserId="));
    id.is_some_and(|(id, _)| is_count(id))
}

fn split(record: &str, names: &[Name], row: &mut Row) -> Result<(), InputError> {
    value(record, "EndTime").ok_or_else(cut_short)?;
    names.iter().for_each(|name| row.push(value(record, &name.text).unwrap_or("")));
    Ok(())
}

/// A job also gets a line when it is requeued or resized.
fn judge(row: &Row) -> Verdict {
    match row.cell(0) {
        "RESIZING" => Verdict::NoJob(Dropped::Part),
        state if state.starts_with("REQUEUE") || state == "PENDING" => {
            Verdict::NoJob(Dropped::Attempt)
        }
        state => Verdict::Ended(Outcome::of(state)),
    }
}
