//! The few lines that a report prints.

use std::path::Path;

use crate::PAGE;
use crate::chapter::Chapter;
use crate::findings::{self, Finding, Tally};

const MOST_ROWS: usize = 24;

/// Each algorithm's worst ratio, the `alarms`, and how the algorithms compare.
pub(crate) fn findings(Chapter { data, comparisons, .. }: &Chapter, alarms: &[Finding]) -> String {
    if Tally::of([*data]).finished() == 0 {
        return String::new();
    }
    let table = findings::by_algorithm(data).excerpt(MOST_ROWS);
    let alarms = alarms.iter().flat_map(|finding| &finding.alarm).map(|alarm| format!("{alarm}."));
    let notes: String = table.notes.iter().cloned().chain(alarms).map(|note| note + "\n").collect();
    let sentences = comparisons.iter().flat_map(|it| it.sentences.iter().take(MOST_ROWS)).cloned();
    format!("\n{}{notes}{}\n", table.to_text(), paragraph(&Vec::from_iter(sentences)))
}

pub(crate) fn files(dir: &Path, chapters: &[Chapter]) -> String {
    let path = |name| dir.join(name).display().to_string();
    let figures = match chapters.iter().map(|chapter| chapter.figures.len()).sum() {
        0 => "none".into(),
        figures => format!("{} ({figures}, each as SVG, PDF, PNG and pgfplots)", path("figures")),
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
