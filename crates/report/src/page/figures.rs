//! The figures, with their captions and links to their files.

use super::html::{details, downloads, element, escape, link, table_downloads, wrap};
use crate::chapter::Chapter;
use crate::figure::Figure;

/// Screens are read from further away than paper.
const PIXELS_PER_POINT: f64 = 1.85;
/// On a narrow screen a figure scrolls rather than shrink further.
const LEAST_PIXELS_PER_POINT: f64 = 1.3;

/// Numbers the figures in the order in which the page first mentions them.
pub(super) struct Gallery<'a> {
    chapters: &'a [Chapter<'a>],
    shown: Vec<&'a str>,
}

impl<'a> Gallery<'a> {
    pub(super) fn new(chapters: &'a [Chapter<'a>]) -> Self {
        Self { chapters, shown: Vec::new() }
    }

    fn all(&self) -> impl Iterator<Item = &'a Figure> + use<'a> {
        self.chapters.iter().flat_map(|chapter| &chapter.figures)
    }

    /// The figure called `name`, or a link to it if it is already on the page.
    pub(super) fn mention(&mut self, name: &str) -> Option<String> {
        let figure = self.all().find(|figure| figure.name() == name)?;
        if let Some(place) = self.shown.iter().position(|&shown| shown == name) {
            let text = format!("Figure {}: {}", place + 1, figure.heading);
            return Some(wrap("p class=\"files\"", &link(&format!("#figure-{name}"), &text)));
        }
        self.shown.push(figure.name());
        Some(framed(figure, self.shown.len()))
    }

    /// Why some figures are not drawn, and then all that have not been mentioned.
    pub(super) fn rest(mut self) -> String {
        let refusals = self.chapters.iter().flat_map(|chapter| &chapter.refusals);
        let mut markup: String = refusals
            .map(|refusal| element("p class=\"alarm\"", &format!("The {refusal}.")))
            .collect();
        for figure in self.all() {
            if !self.shown.contains(&figure.name()) {
                markup.extend(self.mention(figure.name()));
            }
        }
        markup
    }
}

fn framed(figure: &Figure, number: usize) -> String {
    let width = f64::from(figure.picture.width());
    let [most, least] = [PIXELS_PER_POINT, LEAST_PIXELS_PER_POINT].map(|scale| scale * width);
    let label = escape(&figure.heading);
    let attributes = format!(r#"role="img" aria-label="{label}" style="min-width:{least:.0}px""#);
    let paper = format!(r#"div class="paper" style="flex-basis:{most:.0}px""#);
    let picture = wrap(&paper, &figure.picture.svg(&attributes, ""));
    wrap(
        &format!("figure id=\"figure-{}\"", escape(figure.name())),
        &(picture + &caption(figure, number)),
    )
}

fn caption(figure: &Figure, number: usize) -> String {
    let stop = if figure.heading.ends_with(['.', '?', '!']) { "" } else { "." };
    let title = element("strong", &format!("Figure {number}. {}{stop}", figure.heading));
    let formats = [("svg", "SVG"), ("pdf", "PDF"), ("png", "PNG"), ("tex", "pgfplots")];
    let files = downloads("Figure", &format!("figures/{}", figure.name()), &formats);
    let paragraphs = [
        wrap("p", &(title + &escape(&figure.caption))),
        wrap("p class=\"files\"", &(files + &table_downloads("Its numbers", &figure.table))),
        details("The workloads’ keys", &element("p", &figure.workloads)),
    ];
    wrap("figcaption", &paragraphs.concat())
}
