//! The figures, with their captions and links to their files.

use super::html::{downloads, element, escape, table_downloads, wrap};
use crate::chapter::Chapter;
use crate::figure::Figure;

/// Screens are read from further away than paper.
const PIXELS_PER_POINT: f64 = 1.85;
/// On a narrow screen a figure scrolls rather than shrink further.
const LEAST_PIXELS_PER_POINT: f64 = 1.3;

pub(super) fn anchor(name: &str) -> String {
    format!("figure-{name}")
}

pub(super) fn all(chapters: &[Chapter]) -> String {
    let figures = chapters.iter().flat_map(|chapter| &chapter.figures).zip(1..).map(one);
    let refusals = chapters.iter().flat_map(|chapter| &chapter.refusals);
    let refusals = refusals.map(|refusal| element("p class=\"alarm\"", &format!("The {refusal}.")));
    let markup: String = refusals.chain(figures).collect();
    if markup.is_empty() {
        element("p", "There is nothing to draw: no run has finished.")
    } else {
        markup
    }
}

fn one((figure, number): (&Figure, usize)) -> String {
    let [most, least] = [PIXELS_PER_POINT, LEAST_PIXELS_PER_POINT]
        .map(|scale| scale * f64::from(figure.picture.width()));
    let attributes = format!(
        "role=\"img\" aria-label=\"{}\" style=\"max-width:{most:.0}px;min-width:{least:.0}px\"",
        escape(&figure.heading)
    );
    let stop = if figure.heading.ends_with(['.', '?', '!']) { "" } else { "." };
    let title = element("strong", &format!("Figure {number}. {}{stop}", figure.heading));
    let files = downloads(
        "Figure",
        &format!("figures/{}", figure.name),
        [("svg", "SVG"), ("pdf", "PDF"), ("png", "PNG")],
    );
    let caption = [
        wrap("p", &(title + &escape(&figure.caption))),
        element("p class=\"note\"", &figure.workloads),
        wrap("p class=\"files\"", &(files + &table_downloads("Its numbers", &figure.table))),
    ];
    let picture = wrap("div class=\"paper\"", &figure.picture.svg(&attributes, ""));
    wrap(
        &format!("figure id=\"{}\"", escape(&anchor(&figure.name))),
        &(picture + &wrap("figcaption", &caption.concat())),
    )
}
