//! The verdicts of a study: at a glance, and then one by one.

use super::figures::Gallery;
use super::html::{captioned, element, link, prose, wrap};
use super::replay;
use crate::chapter::Chapter;
use crate::verdict::{Outcome, Verdict, Verdicts};

/// The outcome, and how close the data came.
fn badge(Verdict { outcome, closeness, .. }: &Verdict) -> String {
    let class = match outcome {
        Outcome::Holds { .. } => "holds",
        Outcome::Violated => "violated",
        Outcome::NotDecided | Outcome::NotTested => "open",
    };
    let mut markup = element(&format!("span class=\"badge {class}\""), &outcome.to_string());
    markup.extend(closeness.iter().map(|closeness| element("small", closeness)));
    wrap("span class=\"outcome\"", &markup)
}

/// Each group under its source, with `markup` of its verdicts, which are numbered throughout.
fn by_source(
    groups: &[Verdicts],
    mut markup: impl FnMut(Vec<(&Verdict, usize)>) -> String,
) -> String {
    let mut numbers = 1..;
    let group = |Verdicts { source, verdicts }: &Verdicts| {
        element("p class=\"source\"", source) + &markup(verdicts.iter().zip(&mut numbers).collect())
    };
    groups.iter().map(group).collect()
}

pub(super) fn overview(groups: &[Verdicts]) -> String {
    let item = |(verdict, number): (&Verdict, usize)| {
        let claim = link(&format!("#claim-{number}"), &verdict.claim);
        wrap("li", &(claim + &prose("span", &verdict.statement) + &badge(verdict)))
    };
    by_source(groups, |all| {
        wrap("ul class=\"verdicts\"", &String::from_iter(all.into_iter().map(item)))
    }) + &element("p class=\"note\"", "An experiment can refute a claim, and cannot prove one.")
}

pub(super) fn in_full(groups: &[Verdicts], chapters: &[Chapter], gallery: &mut Gallery) -> String {
    let mut article = |(verdict, number): (&Verdict, usize)| {
        let mut markup = wrap("h3", &(element("span", &verdict.claim) + &badge(verdict)));
        markup +=
            &(prose("p class=\"statement\"", &verdict.statement) + &prose("p", &verdict.finding));
        markup.extend(counterexample(verdict, chapters));
        markup.extend(verdict.figures.iter().filter_map(|name| gallery.mention(name)));
        markup.extend(verdict.table.iter().map(captioned));
        markup.extend(verdict.remarks.iter().map(|remark| prose("p class=\"remark\"", remark)));

        wrap(&format!("article id=\"claim-{number}\""), &markup)
    };
    by_source(groups, |all| all.into_iter().map(&mut article).collect())
}

fn counterexample(verdict: &Verdict, chapters: &[Chapter]) -> Option<String> {
    let (experiment, number) = verdict.counterexample.as_ref()?;
    let data = chapters
        .iter()
        .map(|chapter| chapter.data)
        .find(|data| data.results.name == *experiment)?;
    let row = data.results.rows.iter().position(|row| row.number == *number)?;
    Some(replay::instances(data, &[row]))
}
