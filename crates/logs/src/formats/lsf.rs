//! The file `lsb.acct` of LSF: fields with spaces between them, and texts in quotes.

use slackline_model::InputError;
use slackline_model::table::{Name, Row};

use super::records::{Records, cut_short, is_count};
use crate::layout::Verdict;
use crate::outcome::Outcome;

pub(super) const RECORDS: Records = Records {
    name: "the accounting log of LSF",
    fields: "eventType version eventTime jobId userId options numProcessors submitTime beginTime \
             termTime startTime userName queue resReq dependCond preExecCmd fromHost cwd inFile \
             outFile errFile jobFile jStatus",
    times: ["submitTime", "startTime", "eventTime"],
    run_time: None,
    id: None,
    has_pairs: false,
    starts,
    goes_on: |record| record.matches('"').count() % 2 == 1,
    split,
    judge,
};

/// After so many fields come two lists of hosts, each after its length, and then `jStatus`.
const FIXED: usize = 22;
/// The bit of `jStatus` for a job that is done, and has not exited.
const DONE: u32 = 0x40;

/// `"JOB_FINISH" "10.1" 1770627950`
fn starts(line: &str) -> bool {
    let [kind, version, time] = Vec::from_iter(line.split(' ').take(3))[..] else { return false };
    let is_quoted = |field: &str, is: fn(char) -> bool| {
        let inside = field.strip_prefix('"').and_then(|it| it.strip_suffix('"'));
        inside.is_some_and(|inside| inside.starts_with(is))
    };
    is_quoted(kind, |it| it.is_ascii_uppercase())
        && kind.contains('_')
        && is_quoted(version, |it| it.is_ascii_digit())
        && is_count(time)
}

fn split(record: &str, _: &[Name], row: &mut Row) -> Result<(), InputError> {
    if !record.starts_with("\"JOB_FINISH\" ") {
        return Ok(());
    }
    // A quote within a text is doubled, so it leaves the text and enters it again.
    let mut is_inside = false;
    let ends_field = |character: char| {
        is_inside ^= character == '"';
        character == ' ' && !is_inside
    };
    let mut fields = record.split(ends_field).filter(|field| !field.is_empty());
    fields.by_ref().take(FIXED).for_each(|field| row.push(field));
    for _ in 0..2 {
        let hosts = fields.next().and_then(|it| it.parse().ok()).ok_or_else(cut_short)?;
        fields.by_ref().take(hosts).for_each(drop);
    }
    row.push(fields.next().filter(|status| is_count(status)).ok_or_else(cut_short)?);
    Ok(())
}

fn judge(row: &Row) -> Verdict {
    let is_done = row.cell(FIXED).parse().is_ok_and(|status: u32| status & DONE != 0);
    Verdict::Ended(Outcome::completed_if(is_done))
}
