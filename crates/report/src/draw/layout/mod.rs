//! The layout of a figure: title, legend, a grid of panels and footer, from top to bottom.

mod colour_bar;
mod frame;
mod grid;
mod legend;
mod marks;
mod paragraph;
mod tiles;

use slackline_results::{FigureSize, FigureWidth, LegendPlace};

pub(super) use colour_bar::ColourBar;
pub(super) use frame::Frame;
pub(super) use legend::Legend;
pub(super) use paragraph::{Align, Paragraph};

use super::geometry::millimetres;
use super::scale::Scale;
use super::{Length, Place, Rect, Text, Typeface};
use crate::chart::Chart;
use grid::Grid;

const COLUMN_MM: f64 = 85.0;
const PAGE_MM: f64 = 170.0;
const MARGIN: Length = 30;
const GAP: Length = 70;

/// A chart in which everything has its place.
pub(super) struct Drawing {
    pub(super) size: Place,
    /// The title and the footer.
    pub(super) paragraphs: Vec<Paragraph>,
    pub(super) frames: Vec<Frame>,
    pub(super) legend: Option<Legend>,
    /// What the colours of tiles mean.
    pub(super) colours: Option<Scale>,
    pub(super) colour_bar: Option<ColourBar>,
}

impl Drawing {
    pub(super) fn new(chart: &Chart, font: &Typeface) -> Self {
        let mut body = grid::natural_body(&chart.panels);
        let mut place = chart.legend_place;
        let fitted = |place, body| Self::with(chart, font, place, body);
        let (mut drawing, mut rows) = fitted(place, body);
        // Another height changes the ticks and may wrap a title, so it takes a few rounds to settle.
        for _ in 0..4 {
            let spare = match chart.size {
                Some(FigureSize::Millimetres([_, height])) => millimetres(height) - drawing.size.1,
                _ => 0,
            };
            let wanted = (body + spare.div_euclid(rows)).max(grid::least_body(&chart.panels));
            let is_cramped =
                drawing.legend.as_ref().is_some_and(|it| it.overflows(&drawing.frames));
            if wanted == body && !is_cramped {
                drawing.size.1 += spare.max(0);
                break;
            }
            place = if is_cramped && wanted == body { LegendPlace::Top } else { place };
            body = wanted;
            (drawing, rows) = fitted(place, body);
        }
        for frame in &mut drawing.frames {
            frame.marks = marks::settled(frame, drawing.colours.as_ref(), font);
        }
        drawing
    }

    /// The drawing whose panels are `body` high, and the number of their rows.
    fn with(chart: &Chart, font: &Typeface, place: LegendPlace, body: Length) -> (Self, Length) {
        let asked = asked_width(chart) - 2 * MARGIN;
        let mut legend = Legend::new(&chart.legend, place, asked, font);
        let beside = legend.as_ref().filter(|_| place == LegendPlace::Right);
        let beside = beside.map_or(0, |legend| GAP + legend.rect.width());
        let grid = Grid::new(&chart.panels, (asked - beside, body), font);
        let width = grid.width + beside;
        let colours = chart.colours.as_ref().map(|axis| ColourBar::scale(axis, width, font));
        let mut colour_bar = (chart.colours.as_ref().zip(colours.clone()))
            .filter(|_| place != LegendPlace::None)
            .map(|(axis, scale)| ColourBar::new(axis, scale, width, font));

        let mut stack = Stack { bottom: MARGIN, width, paragraphs: Vec::new() };
        stack.write(Paragraph::new(chart.title.clone(), Text::TITLE, width, font));
        let centre = MARGIN + (grid.indent + width) / 2;
        let mut set_keys = |stack: &mut Stack| {
            if let Some(legend) = legend.as_mut().filter(|it| it.has_own_lines()) {
                legend.rect = stack.take((legend.rect.width(), legend.rect.height()), centre);
            }
            if let Some(bar) = &mut colour_bar {
                bar.move_to(stack.take(bar.size(), centre));
            }
        };
        if place != LegendPlace::Bottom {
            set_keys(&mut stack);
        }
        let (rows, corner) = (grid.rows, stack.take((width, grid.height), centre));
        if place == LegendPlace::Bottom {
            set_keys(&mut stack);
        }
        let frames = grid.frames((corner.left, corner.top));
        if let Some(legend) = legend.as_mut().filter(|it| !it.has_own_lines()) {
            legend.move_to(&frames[..chart.panels[0].strips.len()], MARGIN + width);
            stack.bottom = stack.bottom.max(legend.rect.bottom);
        }
        if !(chart.notes.is_empty() && chart.warnings.is_empty()) {
            stack.bottom += GAP / 2;
        }
        for (sentences, text) in [(&chart.notes, Text::NOTE), (&chart.warnings, Text::WARNING)] {
            stack.write(Paragraph::new(sentences.join(" ").into(), text, width, font));
        }
        let size = (width + 2 * MARGIN, stack.bottom + MARGIN);
        (Self { size, paragraphs: stack.paragraphs, frames, legend, colours, colour_bar }, rows)
    }
}

fn asked_width(chart: &Chart) -> Length {
    millimetres(match chart.size {
        Some(FigureSize::Millimetres([width, _])) => width,
        Some(FigureSize::Named(FigureWidth::Column)) => COLUMN_MM,
        None if chart.panels.len() == 1 => COLUMN_MM,
        Some(FigureSize::Named(FigureWidth::Page)) | None => PAGE_MM,
    })
}

/// The part of the figure that is filled, from the top down.
struct Stack {
    bottom: Length,
    width: Length,
    paragraphs: Vec<Paragraph>,
}

impl Stack {
    /// The next room of this `size`, as near to `centre` as the margins allow.
    fn take(&mut self, size: Place, centre: Length) -> Rect {
        let left = (centre - size.0 / 2).min(MARGIN + self.width - size.0).max(MARGIN);
        self.bottom += size.1;
        Rect::new((left, self.bottom - size.1), size)
    }

    fn write(&mut self, paragraph: Paragraph) {
        let rect = self.take((self.width, paragraph.height()), 0);
        self.paragraphs.extend(paragraph.placed((MARGIN, rect.centre().1), Align::Left));
    }
}
