//! The accounting log of PBS and Torque: `date;type;job id;key=value key=value …`.

use slackline_model::InputError;
use slackline_model::table::{Name, Row};

use super::records::{Records, cut_short, value};
use crate::layout::Verdict;
use crate::outcome::{Dropped, Outcome};

pub(super) const RECORDS: Records = Records {
    name: "the accounting log of PBS",
    fields: "type id Exit_status ctime start end resources_used.walltime",
    times: ["ctime", "start", "end"],
    run_time: Some("resources_used.walltime"),
    id: Some("id"),
    has_pairs: true,
    starts,
    goes_on: |_| false,
    split,
    judge,
};

fn starts(line: &str) -> bool {
    let shape = line.bytes().map(|byte| if byte.is_ascii_digit() { b'0' } else { byte });
    let [_, kind, id] = Vec::from_iter(line.splitn(3, ';'))[..] else { return false };
    let is_kind = matches!(kind.as_bytes(), [letter] if letter.is_ascii_alphabetic());
    shape.take(19).eq(*b"00/00/0000 00:00:00") && is_kind && (id.contains(';') || kind != "E")
}

/// A job ends with a record `E`. A run that is broken off and done again ends with `R`.
fn split(record: &str, names: &[Name], row: &mut Row) -> Result<(), InputError> {
    if let [_, kind @ ("E" | "R"), id, pairs] = Vec::from_iter(record.splitn(4, ';'))[..] {
        if kind == "E" && value(pairs, "end").is_none() {
            return Err(cut_short());
        }
        let values = names[2..].iter().map(|name| value(pairs, &name.text).unwrap_or(""));
        [kind, id].into_iter().chain(values).for_each(|cell| row.push(cell));
    }
    Ok(())
}

fn judge(row: &Row) -> Verdict {
    match [0, 1, 2].map(|field| row.cell(field)) {
        ["R", ..] => Verdict::NoJob(Dropped::Attempt),
        [_, id, _] if id.contains("[]") => Verdict::NoJob(Dropped::Array),
        [.., ""] => Verdict::Job,
        [.., exit_status] => Verdict::Ended(Outcome::completed_if(exit_status == "0")),
    }
}
