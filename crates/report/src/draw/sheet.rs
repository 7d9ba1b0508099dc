//! The layout of a figure: title, legend, a grid of panels, and notes, from top to bottom.

use slackline_results::{FigureSize, FigureWidth};

use super::legend::Legend;
use super::look::ALARM;
use super::{Align, Canvas, Key, Length, Picture, Rect, Text, millimetres};
use crate::ReportError;

const COLUMN_MM: f64 = 85.0;
const PAGE_MM: f64 = 170.0;
const MARGIN: Length = 30;
const GAP: Length = 70;
const NARROWEST_PANEL: Length = 1250;
const MOST_HEADING_LINES: usize = 4;

/// A sentence below a figure.
#[derive(Clone, Debug)]
pub(crate) struct Note {
    pub(crate) text: String,
    /// Whether it tells of runs that are not in the figure.
    pub(crate) alarming: bool,
}

impl From<String> for Note {
    fn from(text: String) -> Self {
        Self { text, alarming: false }
    }
}

/// What a figure consists of, apart from what is in its panels.
#[derive(Default)]
pub(crate) struct Sheet {
    pub(crate) size: Option<FigureSize>,
    pub(crate) title: Option<String>,
    pub(crate) legend: Vec<Vec<Key>>,
    /// Room between the legend and the panels, for a colour bar.
    pub(crate) banner: Length,
    /// One for each panel.
    pub(crate) headings: Vec<String>,
    /// Room left of the first column, for what the panels of a row share.
    pub(crate) gutter: Length,
    /// The height of a panel, unless the size is given in full.
    pub(crate) panel_height: Length,
    /// The height below which a panel cannot be read. The figure rather grows.
    pub(crate) least_panel_height: Length,
    pub(crate) notes: Vec<Note>,
}

/// Where the parts of a [`Sheet`] go.
pub(crate) struct Layout {
    pub(crate) panels: Vec<Rect>,
    pub(crate) banner: Rect,
    columns: usize,
    size: (Length, Length),
    title: Vec<String>,
    legend: Legend,
    headings: Vec<Vec<String>>,
    notes: Vec<(Text, Vec<String>)>,
    notes_top: Length,
}

fn height(lines: &[String], text: Text) -> Length {
    lines.len() as Length * text.leading()
}

impl Sheet {
    fn width(&self) -> Length {
        millimetres(match self.size {
            Some(FigureSize::Millimetres([width, _])) => width,
            Some(FigureSize::Named(FigureWidth::Column)) => COLUMN_MM,
            None if self.headings.len() == 1 => COLUMN_MM,
            Some(FigureSize::Named(FigureWidth::Page)) | None => PAGE_MM,
        })
    }

    pub(crate) fn layout(self) -> Layout {
        let width = self.width();
        let inner = width - 2 * MARGIN;
        let gutter = self.gutter.min(inner / 2);
        let count = self.headings.len().max(1);
        let rows = count.div_ceil(((inner - gutter) / NARROWEST_PANEL).max(1) as usize);
        let columns = count.div_ceil(rows);
        let pitch = (inner - gutter + GAP) / columns as Length;

        let title = Text::TITLE.wrapped(self.title.as_deref().unwrap_or_default(), inner);
        let legend = Legend::new(self.legend, inner);
        let notes = paragraphs(&self.notes, inner);
        let mut headings: Vec<_> =
            self.headings.iter().map(|text| Text::HEADING.wrapped(text, pitch - GAP)).collect();
        headings.iter_mut().for_each(|lines| lines.truncate(MOST_HEADING_LINES));

        let above = MARGIN + height(&title, Text::TITLE) + legend.height;
        let banner =
            Rect { left: MARGIN, top: above, right: width - MARGIN, bottom: above + self.banner };
        let heading =
            GAP + headings.iter().map(|lines| height(lines, Text::HEADING)).max().unwrap_or(0);
        let below = GAP / 2
            + notes.iter().map(|(text, lines)| height(lines, *text)).sum::<Length>()
            + MARGIN;
        let panel_height = match self.size {
            Some(FigureSize::Millimetres([_, total])) => {
                ((millimetres(total) - banner.bottom - below) / rows as Length - heading)
                    .max(self.least_panel_height)
            }
            _ => self.panel_height,
        };
        let panel = |index: usize| {
            let left = MARGIN + gutter + pitch * (index % columns) as Length;
            let bottom = banner.bottom + (heading + panel_height) * (index / columns + 1) as Length;
            Rect { left, top: bottom - panel_height, right: left + pitch - GAP, bottom }
        };
        let end = panel(count - 1).bottom;
        let (panels, size) = ((0..count).map(panel).collect(), (width, end + below));
        Layout {
            panels,
            banner,
            columns,
            size,
            title,
            legend,
            headings,
            notes,
            notes_top: end + GAP / 2,
        }
    }
}

/// The plain notes as one paragraph, and the alarming ones as another.
fn paragraphs(notes: &[Note], width: Length) -> Vec<(Text, Vec<String>)> {
    let paragraph = |(alarming, text): (bool, Text)| {
        let chosen = notes.iter().filter(|note| note.alarming == alarming).map(|note| &*note.text);
        (text, text.wrapped(&chosen.collect::<Vec<_>>().join(" "), width))
    };
    [(false, Text::NOTE), (true, Text { colour: ALARM, ..Text::NOTE })].map(paragraph).into()
}

impl Layout {
    pub(crate) fn starts_row(&self, panel: usize) -> bool {
        panel.is_multiple_of(self.columns)
    }

    /// Draws everything around the panels, and lets `paint` fill them. `indent` is how far their
    /// frames lie from their left edges, so that headings can be centred on them.
    pub(crate) fn picture(
        &self,
        indent: Length,
        paint: impl FnOnce(&Canvas),
    ) -> Result<Picture, ReportError> {
        let svg = Canvas::record(self.size, |canvas| {
            canvas.paragraph(&self.title, (MARGIN, MARGIN - 15), Text::TITLE, Align::Left);
            self.legend.draw(canvas, (MARGIN, self.banner.top - self.legend.height));
            for (lines, panel) in self.headings.iter().zip(&self.panels) {
                let widest = lines.iter().map(|line| Text::HEADING.width(line)).max().unwrap_or(0);
                let x = (panel.centre().0 + indent / 2).min(panel.right - widest / 2);
                let top = panel.top - height(lines, Text::HEADING) - 15;
                canvas.paragraph(lines, (x, top), Text::HEADING, Align::Centre);
            }
            paint(canvas);
            let mut top = self.notes_top;
            for (text, lines) in &self.notes {
                canvas.paragraph(lines, (MARGIN, top), *text, Align::Left);
                top += height(lines, *text);
            }
        });
        Picture::new(&svg, self.size)
    }
}
