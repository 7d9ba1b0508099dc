//! How the report was made, and how to read its numbers.

use super::html::{details, element, link, wrap};
use crate::chapter::Chapter;

const DEFINITIONS: [(&str, &str); 4] = [
    (
        "Ratio",
        "Optimum over algorithm. It is ∞ if the algorithm completes nothing while the optimum does, and 1 if neither does.",
    ),
    (
        "Worst ratio",
        "The largest among the runs. It shows that the competitive ratio is at least that.",
    ),
    (
        "Mean",
        "The arithmetic mean of the ratios, with a 95% interval by Student’s t. The interval takes the runs as independent draws, which pooled ones are not.",
    ),
    (
        "Bracket",
        "An optimum that is not proven: its lower end has a checked schedule and its upper end a proof. Every statistic is computed for both ends, and ranges are rounded outwards.",
    ),
];

fn term(name: &str, markup: &str) -> String {
    element("dt", name) + &wrap("dd", markup)
}

/// `redraw` is the command that writes the page again.
pub(super) fn section(chapters: &[Chapter], redraw: &str) -> String {
    let records = || chapters.iter().map(|chapter| &chapter.data.results.provenance);
    let distinct = |mut texts: Vec<String>| -> String {
        texts.sort();
        texts.dedup();
        texts.iter().map(|text| element("div", text)).collect()
    };
    let inputs: Vec<String> = records()
        .flat_map(|record| &record.inputs)
        .map(|(name, checksum)| format!("{name}, SHA-256 {checksum}"))
        .collect();
    let mut terms =
        term("Slackline", &distinct(records().map(|record| record.version.clone()).collect()));
    terms += &term("Machine", &distinct(records().map(|record| record.machine.clone()).collect()));
    if !inputs.is_empty() {
        terms += &term("Input files", &distinct(inputs));
    }
    terms += &term(
        "Every run",
        &["results.csv", "results.parquet"].map(|file| link(file, file)).join(" · "),
    );
    terms += &term("To redraw", &element("code", redraw));
    terms.extend(DEFINITIONS.map(|(name, meaning)| term(name, &element("span", meaning))));
    let experiment = |Chapter { data, .. }: &Chapter| {
        let text = data.results.provenance.experiment.replace("\r\n", "\n");
        details(&format!("The experiment file {}.toml", data.results.name), &element("pre", &text))
    };
    wrap("dl", &terms) + &chapters.iter().map(experiment).collect::<String>()
}
