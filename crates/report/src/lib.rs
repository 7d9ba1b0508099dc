//! Statistics, figures, tables and the page of a Slackline report.
//!
//! This crate is a part of the `slackline` command. Programs use it through that crate's `Harness`.
//!
//! This crate reads [`Results`] and runs nothing. It knows no theorem and no algorithm by name.

mod chapter;
pub mod chart;
mod combined;
mod compare;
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
mod styling;
mod table;
mod terminal;
mod verdict;

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use slackline_results::Results;

pub use combined::Sweep;
pub use error::ReportError;
pub use export::results_csv;
pub use figure::Illustration;
pub use gantt::{Gantt, GanttFile};
pub use statistics::{PowerLaw, Span};
pub use table::{Entry, Table};
pub use verdict::{Outcome, Study, Verdict, Verdicts};

use chapter::{Chapter, Names};
use data::{Data, Part};
use draw::FontFile;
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
    /// Bounds that are exceeded, and figures and tables that could not be made.
    pub warnings: Vec<String>,
}

/// Writes `results.csv`, `results.parquet`, `figures/`, `tables/` and `report.html` into `dir`.
///
/// Each file is replaced atomically. Figures and tables of an earlier report that no longer apply
/// are removed; no other file is touched.
pub fn write(dir: &Path, results: &Results) -> Result<Written, ReportError> {
    write_data(dir, &Data::new(results, Path::new(".")), "slackline report .")
}

/// Writes one such report on all of `sweeps`, whose rows are told apart by the column `experiment`.
/// `redraw` is the command that writes it again, from `dir`.
pub fn write_combined(
    dir: &Path,
    mut sweeps: Vec<Sweep>,
    redraw: &str,
) -> Result<Written, ReportError> {
    let (results, places) = combined::take_rows(&mut sweeps);
    let parts =
        sweeps.iter().zip(places).map(|(it, rows)| Part::new(&it.results, &it.folder, rows));
    write_data(dir, &Data::of_parts(&results, parts.collect()), redraw)
}

fn write_data(dir: &Path, data: &Data, redraw: &str) -> Result<Written, ReportError> {
    let folder = Folder::open(dir)?;
    let (exported, chapter) =
        rayon::join(|| export::one_experiment(&folder, data), || Chapter::of_sweep(data));
    exported?;
    chapter.write(&folder)?;
    let findings = findings::sentences(data);
    folder.write(PAGE, page::of_sweep(&chapter, &findings, redraw))?;
    folder.remove_stale()?;
    let summary = terminal::findings(&chapter, &findings)
        + &terminal::files(dir, std::slice::from_ref(&chapter));
    let alarms = findings.into_iter().filter(|it| it.alarm.is_some()).map(|it| it.text);
    Ok(Written {
        page: dir.join(PAGE),
        summary,
        warnings: alarms.chain(chapter.refusals).collect(),
    })
}

/// Writes one report on several sweeps, each with its own figures and tables, and led by `study`.
///
/// Beside the study's figures, only those that the experiments ask for are drawn.
pub fn write_study(dir: &Path, sweeps: &[Sweep], mut study: Study) -> Result<Written, ReportError> {
    let folder = Folder::open(dir)?;
    let data: Vec<Data> = sweeps.iter().map(|it| Data::new(&it.results, &it.folder)).collect();
    export::several_experiments(&folder, &data)?;
    let mut names = Names::default();
    let mut figures = Vec::new();
    for described in &mut study.figures {
        described.table.name = names.take(&described.table.name);
        figures.push(Figure::new(described.clone(), &FontFile::default())?);
    }
    let mut chapters = Chapter::of_experiments(&data, &mut names);
    if let Some(first) = chapters.first_mut() {
        first.figures.extend(figures);
    }
    study.overview(&names.take("verdicts")).write(&folder)?;
    let verdicts = study.groups.iter_mut().flat_map(|group| &mut group.verdicts);
    for table in verdicts.filter_map(|verdict| verdict.table.as_mut()) {
        table.name = names.take(&table.name);
        table.write(&folder)?;
    }
    chapters.par_iter().try_for_each(|chapter| chapter.write(&folder))?;
    folder.write(PAGE, page::of_study(&chapters, &study))?;
    folder.remove_stale()?;
    let summary = terminal::files(dir, &chapters) + &terminal::paragraph(&study.conclusion);
    let warnings = chapters.into_iter().flat_map(|chapter| chapter.refusals).collect();
    Ok(Written { page: dir.join(PAGE), summary, warnings })
}
