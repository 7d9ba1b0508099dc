//! What the commands that run or read a sweep have in common.

use std::fmt::Write;
use std::path::Path;
use std::process::ExitCode;
use std::time::Duration;

use slackline_report::{ReportError, Written};
use slackline_sweep::{Experiment, Folder, Options, Shard, SweepError, Tally, Widths};

use crate::failure::Failure;
use crate::output::{self, counted, program, shell_path};

/// Different reasons for failures that are listed.
const REASONS: usize = 5;

impl From<SweepError> for Failure {
    fn from(error: SweepError) -> Self {
        match error {
            SweepError::Input(error) => Self::Input(error),
            other => Self::Run(other.to_string()),
        }
    }
}

impl From<ReportError> for Failure {
    fn from(error: ReportError) -> Self {
        Self::Run(error.to_string())
    }
}

/// Runs what `dir` lacks of `shard`, with progress on standard error.
pub(crate) fn run(
    experiment: &Experiment,
    dir: &Path,
    threads: usize,
    shard: Shard,
) -> Result<Folder, Failure> {
    Ok(experiment.run(dir, &options(threads, shard))?)
}

/// With progress on standard error.
pub(crate) fn options(threads: usize, shard: Shard) -> Options {
    let mut options = Options::new(threads);
    (options.shard, options.progress) = (shard, true);
    options
}

/// Writes the tables, figures and page of `folder` into `dir`.
pub(crate) fn write_report(dir: &Path, folder: Folder) -> Result<Written, ReportError> {
    let results = folder.results();
    // The journal's index is as large as the rows.
    drop(folder);
    slackline_report::write(dir, &results)
}

/// Prints a report's warnings, and returns its summary.
pub(crate) fn summary_of(written: Result<Written, ReportError>) -> Result<String, Failure> {
    let written = written?;
    written.warnings.iter().for_each(output::warn);
    Ok(written.summary)
}

/// Prints `text` and gives the exit status, even if nobody reads the text.
pub(crate) fn conclude(text: &str, is_sound: bool) -> Result<ExitCode, Failure> {
    let printed = output::print(|out| out.write_all(text.as_bytes()));
    if is_sound { printed.map(|()| ExitCode::SUCCESS) } else { Ok(ExitCode::FAILURE) }
}

/// "quick: 12 runs: 10 done (2 unproven), 1 failed, 1 remaining", and why runs failed.
pub(crate) fn describe(name: &str, tally: &Tally) -> String {
    let Tally { done, unproven, failed, remaining, .. } = tally;
    let mut text = format!(
        "{name}: {}: {done} done ({unproven} unproven), {failed} failed, {remaining} remaining\n",
        counted(tally.runs, "run")
    );
    if tally.unconfirmed > 0 {
        let _ = writeln!(
            text,
            "  {} by `milp` in an earlier release took CBC's word; the next sweep repeats them",
            counted(tally.unconfirmed, "solve")
        );
    }
    if tally.without_files > 0 {
        let runs = counted(tally.without_files, "run");
        let _ =
            writeln!(text, "  {runs} without certificates yet; the next sweep repeats their work");
    }
    let mut failures = Vec::from_iter(&tally.failures);
    failures.sort_by_key(|&(_, &(_, first_row))| first_row);
    for (reason, (runs, first_row)) in failures.iter().take(REASONS) {
        let _ =
            writeln!(text, "  {} failed, first row {first_row}: {reason}", counted(*runs, "run"));
    }
    if failures.len() > REASONS {
        let others = counted(failures.len() - REASONS, "other reason");
        let _ = writeln!(text, "  and {others}; see the column `reason` of results.csv");
    }
    text
}

/// The command that leads to the first failure, if there is one.
pub(crate) fn advice_on_failure(dir: &Path, tally: &Tally) -> String {
    tally.failures.values().map(|&(_, row)| row).min().map_or(String::new(), |row| {
        let command = format!("{} instance {} {row} -o row-{row}.csv", program(), shell_path(dir));
        format!("To look into row {row}:\n  {command}\n")
    })
}

/// How wide the brackets are, if any is open.
pub(crate) fn widths(tally: &Tally) -> String {
    match tally.widths {
        Widths { open: 0, .. } => String::new(),
        widths => format!("{} of {} optima unproven: {widths}\n", widths.open, widths.known),
    }
}

/// The solves that are left, and the longest that they can take.
pub(crate) fn outlook(tally: &Tally, threads: usize) -> String {
    if tally.solves == 0 {
        return String::new();
    }
    let (all, left) = (counted(tally.solves, "solve"), tally.solves_left);
    let mut text =
        format!("{all} of the optimum: {} done, {left} remaining\n", tally.solves - left);
    let limit = match (tally.total_time, tally.work_limit) {
        _ if left == 0 => return text,
        (Some(time), _) => return text + &format!("they share the sweep's {}\n", rough(time)),
        (None, Some(work)) => format!("work limit of {work}, at a second for each unit"),
        (None, None) => format!("limit of {}", humantime::format_duration(tally.time_limit)),
    };
    let (longest, threads) = (rough(tally.longest(threads)), counted(threads, "thread"));
    let _ = writeln!(
        text,
        "longest solving time: {longest} on {threads}, if each solve takes its {limit}"
    );
    text
}

/// Rounded up to whole seconds, and beyond an hour to whole minutes.
pub(crate) fn rough(duration: Duration) -> impl std::fmt::Display {
    let seconds = duration.as_secs().saturating_add(u64::from(duration.subsec_nanos() > 0));
    let step = if seconds > 3600 { 60 } else { 1 };
    humantime::format_duration(Duration::from_secs(seconds.div_ceil(step).saturating_mul(step)))
}
