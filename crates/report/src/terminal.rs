//! The few lines that a report prints.

use std::path::Path;

use crate::PAGE;
use crate::chapter::Chapter;
use crate::findings::{self, Tally};
use crate::number::{count, counted};

const MOST_ROWS: usize = 24;

pub(crate) fn findings(chapter: &Chapter) -> String {
    let tally = Tally::of([chapter.data]);
    let table = findings::worst_by_algorithm(chapter.data);
    let mut text = String::new();
    if tally.finished() > 0 {
        let shown = table.excerpt(MOST_ROWS);
        text += &shown.to_text();
        let alarms =
            findings::sentences(chapter.data).into_iter().filter(|finding| finding.alarming);
        text.extend(
            table.notes.into_iter().chain(alarms.map(|alarm| alarm.text)).map(|line| line + "\n"),
        );
        text += "\n";
    }
    let parts = [
        (tally.exact, "with a proven optimum"),
        (tally.unproven, "with a bracket"),
        (tally.failed, "failed"),
        (tally.missing, "not made yet"),
    ];
    let all = parts.iter().map(|(runs, _)| runs).sum();
    let parts: Vec<String> = parts
        .iter()
        .filter(|(runs, _)| *runs > 0)
        .map(|(runs, how)| format!("{} {how}", count(*runs)))
        .collect();
    text + &format!(
        "{}{}{}.\n",
        counted(all, "run"),
        if all > 0 { ": " } else { "" },
        parts.join(", ")
    )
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
