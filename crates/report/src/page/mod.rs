//! `report.html`: one file that needs no network, no script and no font.

mod figures;
mod html;
mod making;
mod replay;
mod status;
mod verdicts;
mod widths;

use slackline_model::Objective;

use crate::chapter::Chapter;
use crate::compare::Comparison;
use crate::data::Data;
use crate::draw::Glyphs;
use crate::findings::{self, Finding};
use crate::verdict::Study;
use figures::Gallery;
use html::{captioned, details, element, link, prose, wrap};

/// A part of the page: its anchor, its heading and its markup.
type Section = (&'static str, &'static str, String);

pub(crate) fn of_sweep(chapter: &Chapter, findings: &[Finding], redraw: &str) -> String {
    let chapters = std::slice::from_ref(chapter);
    let data = chapter.data;
    let mut lead = status::tiles(chapters);
    if !data.results.rows.is_empty() {
        lead += &html::table(&findings::by_algorithm(data));
    }
    let sentences = chapter.comparisons.iter().flat_map(|comparison| &comparison.sentences);
    lead.extend(sentences.map(|sentence| prose("p", sentence)));
    lead.extend(findings.iter().map(|finding| {
        element(if finding.alarm.is_some() { "p class=\"alarm\"" } else { "p" }, &finding.text)
    }));
    lead += &(status::gaps(chapters) + &widths::distribution(chapters));

    let mut figures = Gallery::new(chapters).rest();
    if figures.is_empty() {
        figures = element("p", "There is nothing to draw: no run has finished.");
    }
    let worst = data.has_optimum().then(|| replay::introduction() + &replay::worst(data));
    let sections = [
        ("findings", "Findings", lead),
        ("comparison", "Comparison", comparisons(chapter)),
        ("figures", "Figures", figures),
        ("tables", "Tables", tables(chapter)),
        ("worst", "Worst instances", worst.unwrap_or_default()),
        ("making", "How it was made", making::section(chapters, redraw)),
    ];
    document(&data.results.name, chapters, &sections)
}

pub(crate) fn of_study(chapters: &[Chapter], study: &Study) -> String {
    let folded = |markup: &dyn Fn(&Chapter) -> String| -> String {
        chapters
            .iter()
            .map(|chapter| details(&chapter.data.results.name, &markup(chapter)))
            .collect()
    };
    let worst = folded(&|chapter| replay::worst(chapter.data));
    let mut gallery = Gallery::new(chapters);
    let first = study.figures.first().and_then(|figure| gallery.mention(&figure.table.name));
    let mut lead = first.unwrap_or_default();
    lead += &prose("p", &study.conclusion.join(" "));
    lead +=
        &(verdicts::overview(&study.groups) + &status::tiles(chapters) + &status::gaps(chapters));
    lead += &widths::distribution(chapters);
    let sections = [
        ("verdicts", "Verdicts", lead),
        ("claims", "Claim by claim", verdicts::in_full(&study.groups, chapters, &mut gallery)),
        ("figures", "Further figures", gallery.rest()),
        ("tables", "Tables", folded(&|chapter| comparisons(chapter) + &tables(chapter))),
        ("worst", "Worst instances", replay::introduction() + &worst),
        ("making", "How it was made", making::section(chapters, &study.redraw)),
    ];
    document(&study.title, chapters, &sections)
}

fn tables(chapter: &Chapter) -> String {
    chapter.tables.iter().map(captioned).collect()
}

fn comparisons(Chapter { data, comparisons, .. }: &Chapter) -> String {
    let markup = |Comparison { table, examples, .. }: &Comparison| match examples[..] {
        [] => captioned(table),
        _ => {
            captioned(table) + &details("Where each did worst", &replay::instances(data, examples))
        }
    };
    comparisons.iter().map(markup).collect()
}

/// What the page's main number means.
fn lede(chapters: &[Chapter]) -> String {
    let all = || chapters.iter().map(|chapter| chapter.data);
    let rows = || all().flat_map(|data| &data.results.rows);
    let mut text = String::from(match rows().all(|row| row.point.objective == Objective::Jobs) {
        true => "A run’s value is the number of jobs that the algorithm completes on time.",
        false => {
            "A run’s value is what the jobs that it completes on time are worth: their number, their size or their weight, as the objective says."
        }
    });
    if rows().flat_map(|row| &row.outcome).any(|run| run.trials().is_some()) {
        text += " Of a randomised algorithm it is the mean over the trials.";
    }
    if all().any(Data::has_optimum) {
        text += " The ratio is the offline optimum over that value.";
    }
    if all().any(Data::has_optimum) && rows().any(|row| row.point.speed != 1.into()) {
        text += " A speed applies only to the algorithm’s machines, so a ratio can be below 1.";
    }
    text
}

fn document(title: &str, chapters: &[Chapter], sections: &[Section]) -> String {
    let sections = || sections.iter().filter(|(.., markup)| !markup.is_empty());
    let mut glyphs = Glyphs::default();
    for figure in chapters.iter().flat_map(|chapter| &chapter.figures) {
        glyphs.merge(&figure.picture.glyphs);
    }
    let contents: Vec<String> =
        sections().map(|(anchor, heading, _)| link(&format!("#{anchor}"), heading)).collect();
    let header = [
        element("p class=\"kicker\"", "Slackline report"),
        element("h1", title),
        element("p class=\"lede\"", &lede(chapters)),
        wrap("nav", &contents.join("\n")),
    ];
    let section = |(anchor, heading, markup): &Section| {
        wrap(&format!("section id=\"{anchor}\""), &(element("h2", heading) + markup))
    };
    let head = [
        "<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n".into(),
        element("title", &format!("{title} · Slackline")),
        wrap("style", include_str!("style.css")),
    ];
    let body = [
        wrap("header", &header.concat()),
        wrap("main", &sections().map(section).collect::<String>()),
        wrap("svg class=\"glyphs\" aria-hidden=\"true\"", &glyphs.definitions()),
    ];
    format!(
        "<!DOCTYPE html>\n{}",
        wrap("html lang=\"en\"", &(wrap("head", &head.concat()) + &wrap("body", &body.concat())))
    )
}
