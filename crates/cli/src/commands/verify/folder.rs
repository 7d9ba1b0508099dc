//! `verify` for the folder of a sweep.

use std::fmt::Write;
use std::path::Path;
use std::process::ExitCode;

use serde::Serialize;
use serde_json::json;
use slackline_sweep::{Confirmed, Fault, Folder, Shard, Tally, Verification};

use super::table;
use crate::failure::Failure;
use crate::json;
use crate::output::{self, counted};

/// Faults that are listed.
const SHOWN: usize = 10;

#[derive(Serialize)]
struct Answer<'a> {
    valid: bool,
    confirmed: usize,
    unconfirmed: usize,
    failed: usize,
    remaining: usize,
    faults: Vec<serde_json::Value>,
    rows: Vec<Files<'a>>,
}

#[derive(Serialize)]
struct Files<'a> {
    row: usize,
    instance: &'a Path,
    run: &'a Path,
    lower: Option<&'a Path>,
    upper: Option<&'a Path>,
}

pub(super) fn run(dir: &Path, as_json: bool) -> Result<ExitCode, Failure> {
    let folder = Folder::open(dir)?;
    let Verification { confirmed, faults, .. } = folder.verify()?;
    let Tally { done, failed, remaining, runs, .. } = folder.tally(Shard::ALL);
    let table = table::compare(dir, &folder.results());
    let mut faults =
        Vec::from_iter(faults.into_iter().map(|Fault { rows, reason, .. }| (rows, reason)));
    faults.extend(table.clone().err().map(|reason| (Vec::new(), reason)));
    if done == 0 {
        faults.push((Vec::new(), format!("{}: has no finished row yet", dir.display())));
    }

    let (valid, unconfirmed) = (faults.is_empty(), done - confirmed.len());
    let printed = if as_json {
        let fault = |(rows, reason): &(_, _)| json!({ "rows": rows, "reason": reason });
        let (faults, rows) =
            (faults.iter().map(fault).collect(), confirmed.iter().map(files).collect());
        json::print(&Answer {
            valid,
            confirmed: confirmed.len(),
            unconfirmed,
            failed,
            remaining,
            faults,
            rows,
        })
    } else {
        let mut text = format!(
            "{}: {}: {} confirmed, {unconfirmed} not confirmed, {failed} failed, {remaining} remaining\n",
            folder.name(),
            counted(runs, "row"),
            confirmed.len()
        );
        if let (Ok(rows @ 1..), true) = (table, valid) {
            let _ = writeln!(text, "results.csv agrees in its {}.", counted(rows, "finished row"));
        }
        output::print(|out| out.write_all(text.as_bytes()))
    };
    if valid {
        return printed.map(|()| ExitCode::SUCCESS);
    }
    let describe = |(rows, reason): &(Vec<usize>, String)| match rows[..] {
        [] => reason.clone(),
        [row] => format!("row {row}: {reason}"),
        [row, ref more @ ..] => format!("row {row} and {} more: {reason}", more.len()),
    };
    let mut lines = Vec::from_iter(faults.iter().take(SHOWN).map(describe));
    if faults.len() > SHOWN {
        lines.push(format!(
            "and {}; --json lists all",
            counted(faults.len() - SHOWN, "other fault")
        ));
    }
    Err(Failure::Run(lines.join("\nerror: ")))
}

fn files(Confirmed { row, instance, run, optimum, .. }: &Confirmed) -> Files<'_> {
    let [lower, upper] = [0, 1].map(|end| optimum.as_ref().map(|ends| ends[end].as_path()));
    Files { row: *row, instance, run, lower, upper }
}
