//! Holds `results.csv`, which is what gets published, against the rows of the journal.

use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::collections::HashMap;
use std::io::Read;
use std::path::Path;

use slackline_model::Rational;
use slackline_model::text::quoted;
use slackline_results::Results;

use crate::output::{program, shell_path};

/// The columns that say which run a row is and what it measured, and how the table's cell may
/// compare. A sweep that was killed has narrowed its brackets since it wrote the table.
const COLUMNS: [(&str, Ordering); 20] = [
    ("row", Equal),
    ("workload", Equal),
    ("repetition", Equal),
    ("epsilon", Equal),
    ("delta", Equal),
    ("machines", Equal),
    ("migration", Equal),
    ("algorithm", Equal),
    ("speed", Equal),
    ("objective", Equal),
    ("jobs", Equal),
    ("completed", Equal),
    ("value", Equal),
    ("trials", Equal),
    ("completed_mean", Equal),
    ("opt_lower", Less),
    ("opt_upper", Greater),
    ("ratio_lower", Less),
    ("ratio_upper", Greater),
    ("status", Equal),
];

type Cells = [Box<str>; COLUMNS.len()];

/// The number of the table's finished rows, if none says more than `results`.
pub(super) fn compare(dir: &Path, results: &Results) -> Result<usize, String> {
    let path = dir.join("results.csv");
    if !path.is_file() {
        return Ok(0);
    }
    let compare = || -> Result<usize, Box<dyn std::error::Error>> {
        let mut fresh = Vec::new();
        slackline_report::results_csv(results, &mut fresh)?;
        let known =
            finished_rows(&fresh[..])?.map(|row| row.map(|cells| (cells[0].clone(), cells)));
        let known = known.collect::<csv::Result<HashMap<_, _>>>()?;
        let mut count = 0;
        for stated in finished_rows(std::fs::File::open(&path)?)? {
            let stated = stated?;
            let row = &stated[0];
            let known =
                known.get(row).ok_or_else(|| format!("the journal has no row {}", quoted(row)))?;
            require_agreement(&stated, known)?;
            count += 1;
        }
        Ok(count)
    };
    compare().map_err(|problem| {
        let again = format!("{} report {}", program(), shell_path(dir));
        format!("{}: {problem}. If it is out of date, write it again:\n  {again}", path.display())
    })
}

fn finished_rows(table: impl Read) -> csv::Result<impl Iterator<Item = csv::Result<Cells>>> {
    let mut reader = csv::Reader::from_reader(table);
    let header = reader.headers()?;
    let places = COLUMNS.map(|(name, _)| header.iter().position(|it| it == name));
    let cells = move |record: csv::StringRecord| -> Cells {
        places.map(|place| place.map_or("", |place| &record[place]).into())
    };
    let has_failed =
        |row: &csv::Result<Cells>| matches!(row, Ok([.., status]) if &**status == "failed");
    Ok(reader
        .into_records()
        .map(move |record| record.map(cells))
        .filter(move |row| !has_failed(row)))
}

fn require_agreement(stated: &Cells, known: &Cells) -> Result<(), String> {
    for ((&(name, allowed), cell), known) in COLUMNS.iter().zip(stated).zip(known) {
        let claims_less = match name {
            "status" => &**cell != "exact",
            _ => allowed != Equal && cell.is_empty(),
        };
        if cell != known
            && !claims_less
            && !order(cell, known).is_some_and(|it| it == Equal || it == allowed)
        {
            let (row, cell, known) = (&stated[0], quoted(cell), quoted(known));
            return Err(format!("row {row} has {cell} for `{name}`, and the sweep has {known}"));
        }
    }
    Ok(())
}

/// Of two numbers. A ratio can be infinite.
fn order(one: &str, other: &str) -> Option<Ordering> {
    match [one, other].map(str::parse::<Rational>) {
        [Ok(one), Ok(other)] => Some(one.cmp(&other)),
        _ => one.parse::<f64>().ok()?.partial_cmp(&other.parse().ok()?),
    }
}
