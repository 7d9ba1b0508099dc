//! The verdicts of `reproduce`: at a glance, and then one by one.

use super::html::{captioned, element, link, wrap};
use super::{figures, replay};
use crate::chapter::Chapter;
use crate::findings::place_columns;
use crate::{Outcome, Verdict};

fn badge(outcome: Outcome) -> String {
    let class = match outcome {
        Outcome::Holds { .. } => "holds",
        Outcome::Violated => "violated",
        Outcome::NotDecided => "open",
    };
    element(&format!("span class=\"badge {class}\""), &outcome.to_string())
}

pub(super) fn overview(verdicts: &[Verdict]) -> String {
    let item = |(verdict, number): (&Verdict, usize)| {
        let claim = link(&format!("#claim-{number}"), &verdict.claim);
        wrap("li", &(claim + &element("span", &verdict.statement) + &badge(verdict.outcome)))
    };
    let items: String = verdicts.iter().zip(1..).map(item).collect();
    wrap("ul class=\"verdicts\"", &items)
        + &element("p class=\"note\"", "An experiment can refute a claim, and cannot prove one.")
}

pub(super) fn in_full(verdicts: &[Verdict], chapters: &[Chapter]) -> String {
    let article = |(verdict, number): (&Verdict, usize)| {
        let mut markup = wrap("h3", &(element("span", &verdict.claim) + &badge(verdict.outcome)));
        markup += &(element("p class=\"statement\"", &verdict.statement)
            + &element("p", &verdict.finding));
        markup.extend(counterexample(verdict, chapters));
        markup.extend(verdict.table.iter().map(captioned));
        markup.extend(verdict.remarks.iter().map(|remark| element("p class=\"remark\"", remark)));
        markup.extend(figure_links(verdict, chapters));
        wrap(&format!("article id=\"claim-{number}\""), &markup)
    };
    verdicts.iter().zip(1..).map(article).collect()
}

fn counterexample(verdict: &Verdict, chapters: &[Chapter]) -> Option<String> {
    let (experiment, number) = verdict.counterexample.as_ref()?;
    let data = chapters
        .iter()
        .map(|chapter| chapter.data)
        .find(|data| data.results.name == *experiment)?;
    let row = data.results.rows.iter().position(|row| row.number == *number)?;
    let instance = replay::instance(data, row, &place_columns(data), &replay::folder_of(data));
    Some(wrap("ul class=\"instances\"", &wrap("li", &instance)))
}

fn figure_links(verdict: &Verdict, chapters: &[Chapter]) -> Option<String> {
    let numbered = chapters.iter().flat_map(|chapter| &chapter.figures).zip(1..);
    let links: Vec<String> = (numbered
        .filter(|(figure, _)| verdict.figures.contains(&figure.name)))
    .map(|(figure, number): (_, usize)| {
        link(
            &format!("#{}", figures::anchor(&figure.name)),
            &format!("Figure {number}: {}", figure.heading),
        )
    })
    .collect();
    (!links.is_empty()).then(|| wrap("p class=\"files\"", &links.join("\n")))
}
