//! Statistics, claims, figures, tables and the page of a Slackline report.
//!
//! This crate is a part of the `slackline` command. Programs use it through that crate's `Harness`.
//!
//! This crate reads [`Results`] and runs nothing.

mod chapter;
mod claims;
mod data;
mod draw;
mod error;
mod export;
mod figure;
mod findings;
mod folder;
mod gantt;
pub mod number;
mod page;
mod statistics;
mod table;
mod terminal;
mod verdict;

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use slackline_results::Results;

pub use claims::verdicts;
pub use error::ReportError;
pub use gantt::{Gantt, GanttFile};
pub use statistics::{PowerLaw, Span};
pub use table::{Entry, Table};
pub use verdict::{Outcome, Verdict};

use chapter::{Chapter, Names};
use claims::{TRUE_RATIO, TrueRatio};
use data::Data;
use figure::Figure;
use folder::Folder;

const PAGE: &str = "report.html";

/// What a report has written.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Written {
    /// The path of `report.html`.
    pub page: PathBuf,
    /// A few lines for the terminal: the main numbers, and where the files are.
    pub summary: String,
    /// The figures that could not be drawn, each with the reason.
    pub warnings: Vec<String>,
}

/// Writes `results.csv`, `results.parquet`, `figures/`, `tables/` and `report.html` into `dir`.
///
/// Each file is replaced atomically. Figures and tables of an earlier report that no longer apply
/// are removed; no other file is touched.
pub fn write(dir: &Path, results: &Results) -> Result<Written, ReportError> {
    let folder = Folder::open(dir)?;
    let data = Data::new(results);
    let (exported, chapter) =
        rayon::join(|| export::one_experiment(&folder, &data), || Chapter::of_sweep(&data));
    exported?;
    chapter.write(&folder)?;
    folder.write(PAGE, page::of_sweep(&chapter))?;
    folder.remove_stale()?;
    let summary = terminal::findings(&data) + &terminal::files(dir, std::slice::from_ref(&chapter));
    Ok(Written { page: dir.join(PAGE), summary, warnings: chapter.refusals })
}

/// Writes one report on several experiments, whose journals are in `dir/experiments/<name>`.
///
/// The verdicts lead the page. Beside the figure of the true ratio, only those that the
/// experiments ask for are drawn.
pub fn write_with_verdicts(
    dir: &Path,
    experiments: &[Results],
    verdicts: &[Verdict],
) -> Result<Written, ReportError> {
    let folder = Folder::open(dir)?;
    let data: Vec<Data> = experiments.iter().map(Data::new).collect();
    export::several_experiments(&folder, &data)?;
    let mut names = Names::default();
    let true_ratio = TrueRatio::of(experiments);
    let figure = Figure::of_true_ratio(names.take(TRUE_RATIO), &true_ratio)?;
    let mut chapters = Chapter::of_experiments(&data, &mut names);
    if let Some(first) = chapters.first_mut() {
        first.figures.extend(figure);
    }
    verdict::overview(&names.take("verdicts"), verdicts).write(&folder)?;
    let mut verdicts = verdicts.to_vec();
    for table in verdicts.iter_mut().filter_map(|verdict| verdict.table.as_mut()) {
        table.name = names.take(&table.name);
        table.write(&folder)?;
    }
    chapters.par_iter().try_for_each(|chapter| chapter.write(&folder))?;
    let both_sides = true_ratio.sentences();
    folder.write(PAGE, page::with_verdicts(&chapters, &verdicts, &both_sides))?;
    folder.remove_stale()?;
    let summary = terminal::files(dir, &chapters) + &terminal::paragraph(&both_sides);
    let warnings = chapters.into_iter().flat_map(|chapter| chapter.refusals).collect();
    Ok(Written { page: dir.join(PAGE), summary, warnings })
}
