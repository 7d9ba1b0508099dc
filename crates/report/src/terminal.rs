//! The few lines that a report prints.

use std::path::Path;

use crate::PAGE;
use crate::chapter::Chapter;
use crate::data::Data;
use crate::findings;

const MOST_ROWS: usize = 24;

/// Each algorithm's worst ratio, and any broken bound.
pub(crate) fn findings(data: &Data) -> String {
    if !data.has_optimum() {
        return String::new();
    }
    let table = findings::worst_by_algorithm(data).excerpt(MOST_ROWS);
    let alarms = findings::sentences(data).into_iter().filter(|finding| finding.alarming);
    let notes = table.notes.iter().cloned().chain(alarms.map(|alarm| alarm.text));
    format!("\n{}{}\n", table.to_text(), notes.map(|note| note + "\n").collect::<String>())
}

pub(crate) fn files(dir: &Path, chapters: &[Chapter]) -> String {
    let path = |name| dir.join(name).display().to_string();
    let figures = match chapters.iter().map(|chapter| chapter.figures.len()).sum() {
        0 => "none".into(),
        figures => format!("{} ({figures}, each as SVG, PDF and PNG)", path("figures")),
    };
    format!(
        "Report   {}\nResults  {} (and .parquet)\nFigures  {figures}\nTables   {} (LaTeX, Markdown and CSV)\n",
        path(PAGE),
        path("results.csv"),
        path("tables")
    )
}

/// One sentence to a line, after an empty one.
pub(crate) fn paragraph(sentences: &[String]) -> String {
    if sentences.is_empty() { String::new() } else { format!("\n{}\n", sentences.join("\n")) }
}
