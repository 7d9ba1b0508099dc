//! How the report was made, and how to read its numbers.

use std::path::Path;

use slackline_results::Provenance;

use super::html::{details, element, link, wrap};
use crate::chapter::Chapter;
use crate::data::Part;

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
        "The arithmetic mean of the ratios, with a 95% interval by Student’s t. Runs on one instance at several points count as one draw.",
    ),
    (
        "Bracket",
        "An optimum that is not proven: its lower end has a checked schedule and its upper end a proof. Every statistic is computed for both ends, and ranges are rounded outwards.",
    ),
];

fn term(name: &str, markup: &str) -> String {
    element("dt", name) + &wrap("dd", markup)
}

/// `text` without the folders of those input files that the experiment names by absolute paths.
fn shareable(text: &str, record: &Provenance) -> String {
    let absolute = record.inputs.iter().filter(|(name, _)| Path::new(name).is_absolute());
    absolute.fold(text.replace("\r\n", "\n"), |text, (name, _)| {
        text.replace(
            name,
            &format!("…/{}", Path::new(name).file_name().unwrap_or_default().display()),
        )
    })
}

fn inputs(record: &Provenance) -> impl Iterator<Item = String> {
    record
        .inputs
        .iter()
        .map(|(name, checksum)| format!("{}, SHA-256 {checksum}", shareable(name, record)))
}

/// `redraw` is the command that writes the page again.
pub(super) fn section(chapters: &[Chapter], redraw: &str) -> String {
    let parts = || chapters.iter().flat_map(|chapter| &chapter.data.parts);
    let records = || parts().map(|part| part.provenance);
    let distinct = |mut texts: Vec<String>| -> String {
        texts.sort();
        texts.dedup();
        texts.iter().map(|text| element("div", text)).collect()
    };
    let inputs: Vec<String> = records().flat_map(inputs).collect();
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
    let experiment = |Part { name, provenance, .. }: &Part| {
        let text = shareable(&provenance.experiment, provenance);
        details(&format!("The experiment file of {name}"), &element("pre", &text))
    };
    wrap("dl", &terms) + &parts().map(experiment).collect::<String>()
}
