//! Statistics, claims, figures, tables and the page of a Slackline report.
//!
//! This crate reads [`Results`] and runs nothing.
#![allow(dead_code, unused_imports)]

mod data;
mod error;
mod export;
mod folder;
mod number;
mod statistics;
mod table;
mod verdict;

use std::path::{Path, PathBuf};

use slackline_results::Results;

pub use error::ReportError;
pub use table::Table;
pub use verdict::{Outcome, Verdict};

use data::Data;
use folder::Folder;

/// What a report has written.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Written {
    /// The path of `report.html`.
    pub page: PathBuf,
    /// A few lines for the terminal: the main numbers, and where the files are.
    pub summary: String,
    /// The figures that could not be drawn as asked, each with the reason.
    pub warnings: Vec<String>,
}

/// Writes `results.csv`, `results.parquet`, `figures/`, `tables/` and `report.html` into `dir`.
///
/// Each file is replaced atomically. Figures and tables of an earlier report that no longer apply
/// are removed; no other file is touched.
pub fn write(dir: &Path, results: &Results) -> Result<Written, ReportError> {
    report(dir, std::slice::from_ref(results), None)
}

/// Writes one report on several experiments, whose journals are in `dir/experiments/<name>`.
///
/// The verdicts lead the page. Only the figures that the experiments ask for are drawn.
pub fn write_with_verdicts(
    dir: &Path,
    experiments: &[Results],
    verdicts: &[Verdict],
) -> Result<Written, ReportError> {
    report(dir, experiments, Some(verdicts))
}

fn report(
    dir: &Path,
    results: &[Results],
    verdicts: Option<&[Verdict]>,
) -> Result<Written, ReportError> {
    let folder = Folder::open(dir)?;
    let experiments: Vec<Data> = results.iter().map(Data::new).collect();
    export::write(&folder, &experiments, verdicts.is_some())?;
    folder.remove_stale()?;
    let summary = format!("table  {}\n", dir.join("results.csv").display());
    Ok(Written { page: dir.join("report.html"), summary, warnings: Vec::new() })
}
