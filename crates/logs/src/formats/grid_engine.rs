//! The file `accounting` of Grid Engine: a line for each job, with colons between its fields. Its
//! latest successors write the same fields as JSON.

use serde_json::Value;
use slackline_model::InputError;
use slackline_model::table::{Name, Row};

use super::json::plain;
use super::records::{Records, cut_short, is_count};
use crate::layout::Verdict;
use crate::outcome::{Dropped, Outcome};

pub(super) const RECORDS: Records = Records {
    name: "the accounting log of Grid Engine",
    fields: "qname hostname group owner job_name job_number account priority submission_time \
             start_time end_time failed exit_status ru_wallclock ru_utime ru_stime ru_maxrss \
             ru_ixrss ru_ismrss ru_idrss ru_isrss ru_minflt ru_majflt ru_nswap ru_inblock \
             ru_oublock ru_msgsnd ru_msgrcv ru_nsignals ru_nvcsw ru_nivcsw project department \
             granted_pe slots task_number cpu mem io pe_taskid",
    times: ["submission_time", "start_time", "end_time"],
    run_time: Some("ru_wallclock"),
    id: None,
    has_pairs: false,
    starts,
    goes_on: |record| record.split(':').count() == UP_TO_COMMAND,
    split,
    judge,
};

pub(super) const IN_JSON: Records = Records {
    starts: |line| line.starts_with("{\"job_number\":") && line.contains("\"qname\":"),
    goes_on: |_| false,
    split: split_json,
    ..RECORDS
};

// The fields, from 0.
const JOB_NUMBER: usize = 5;
const MOMENTS: std::ops::RangeInclusive<usize> = 8..=10;
const FAILED: usize = 11;
const EXIT_STATUS: usize = 12;
/// The requested resources follow here, which may hold colons. The row has `pe_taskid` instead.
const FIXED: usize = 39;
/// Univa's records go on to the command that submitted the job, which may hold a newline.
const UP_TO_COMMAND: usize = 52;

fn starts(line: &str) -> bool {
    let fields = Vec::from_iter(line.split(':').take(FIXED));
    fields.len() == FIXED && MOMENTS.chain([JOB_NUMBER, FAILED]).all(|at| is_count(fields[at]))
}

fn split(record: &str, _: &[Name], row: &mut Row) -> Result<(), InputError> {
    let mut fields = record.split(':');
    fields.by_ref().take(FIXED).for_each(|field| push(row, field));
    // A task of a parallel job is called like `3.node7`.
    let is_task = |field: &str| {
        field.split_once('.').is_some_and(|(number, host)| {
            is_count(number) && host.starts_with(char::is_alphabetic) && !host.contains([' ', '='])
        })
    };
    row.push(fields.skip(2).find(|field| *field == "NONE" || is_task(field)).unwrap_or("NONE"));
    Ok(())
}

fn split_json(record: &str, names: &[Name], row: &mut Row) -> Result<(), InputError> {
    let job: Value = serde_json::from_str(record).map_err(|_| cut_short())?;
    let groups = [&job, &job["usage"]["rusage"], &job["usage"]["eusage"]];
    let field = |name: &str| groups.iter().find_map(|group| group.get(name)).map(plain);
    names[..FIXED].iter().for_each(|name| push(row, &field(&name.text).unwrap_or_default()));
    row.push(&field("pe_taskid").or_else(|| field("pe_task_id")).unwrap_or("NONE".into()));
    Ok(())
}

/// Univa counts milliseconds, and its successors microseconds. A log may change midway.
fn push(row: &mut Row, field: &str) {
    match field.len() {
        12..=14 if MOMENTS.contains(&row.width()) => row.push(&format!("{field}e-3")),
        15.. if MOMENTS.contains(&row.width()) => row.push(&format!("{field}e-6")),
        _ => row.push(field),
    }
}

fn judge(row: &Row) -> Verdict {
    let [submit, start] = [0, 1].map(|at| row.cell(MOMENTS.start() + at));
    match [FAILED, EXIT_STATUS].map(|field| row.cell(field)) {
        _ if !["NONE", ""].contains(&row.cell(FIXED)) || (submit == "0" && start != "0") => {
            Verdict::NoJob(Dropped::Step)
        }
        // It was migrated or rescheduled.
        ["24" | "25", _] => Verdict::NoJob(Dropped::Attempt),
        codes => Verdict::Ended(Outcome::completed_if(codes == ["0"; 2])),
    }
}
