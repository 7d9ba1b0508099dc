//! A plotters chart: two axes with their grid, ticks and labels.

use plotters::coord::CoordTranslate;
use plotters::prelude::{Cartesian2d, ChartBuilder, Color, RGBColor};

use super::canvas::INFALLIBLE;
use super::look::MUTED;
use super::{Align, Axis, Canvas, Length, Place, Rect, Stroke, Text};

pub(super) const TICK_LENGTH: Length = 20;
const TITLE_GAP: Length = 15;
const GRID: RGBColor = RGBColor(0xDD, 0xDD, 0xDD);
const FAINT_GRID: RGBColor = RGBColor(0xF1, 0xF1, 0xF1);
const BORDER: Stroke = Stroke::solid(MUTED, 5);

/// The part of the canvas that shows data, and how values map to it.
pub(crate) struct Frame {
    pub(crate) rect: Rect,
    x: Axis,
    y: Axis,
    coordinates: Cartesian2d<Axis, Axis>,
}

impl Frame {
    /// The room below a frame for one line of labels and a title.
    pub(crate) const FOOTING: Length = 2 * TICK_LENGTH + Text::TICK.size + Text::LABEL.size * 3 / 2;

    /// Draws the grid in `rect`. The labels lie outside it, for the axes marked in `labelled`.
    pub(crate) fn draw(
        canvas: &Canvas,
        rect: Rect,
        x: &Axis,
        y: &Axis,
        labelled: [bool; 2],
    ) -> Self {
        let below = if labelled[0] { x.depth() } else { 0 };
        let beside = if labelled[1] { y.depth() } else { 0 };
        let size = (rect.width() + beside + 1, rect.height() + below + 1);
        let area = canvas.root.clone().shrink((rect.left - beside, rect.top), size);
        let mut chart = ChartBuilder::on(&area)
            .x_label_area_size(below)
            .y_label_area_size(beside)
            .build_cartesian_2d(x.clone(), y.clone())
            .expect(INFALLIBLE);
        (chart.configure_mesh())
            .bold_line_style(GRID.stroke_width(4))
            .light_line_style(FAINT_GRID.stroke_width(3))
            .axis_style(BORDER.colour.stroke_width(BORDER.width))
            .label_style(Text::TICK.style())
            .set_all_tick_mark_size(TICK_LENGTH)
            .draw()
            .expect(INFALLIBLE);
        let frame =
            Self { rect, x: x.clone(), y: y.clone(), coordinates: chart.as_coord_spec().clone() };
        for (value, label) in x.labels().filter(|_| x.upright && labelled[0]) {
            canvas.text(
                label,
                (frame.x(value), rect.bottom + 2 * TICK_LENGTH),
                Text::TICK,
                Align::Hanging,
            );
        }
        frame.set_off_infinity(canvas);
        frame.border(canvas);
        frame
    }

    fn set_off_infinity(&self, canvas: &Canvas) {
        let Rect { left, top, right, bottom } = self.rect;
        let dotted = Stroke { dashes: Some((8, 14)), ..BORDER };
        if let Some(x) = self.x.finite_end().map(|end| self.x(end)) {
            canvas.line(&[(x, top), (x, bottom)], dotted);
        }
        if let Some(y) = self.y.finite_end().map(|end| self.y(end)) {
            canvas.line(&[(left, y), (right, y)], dotted);
        }
    }

    pub(crate) fn border(&self, canvas: &Canvas) {
        canvas.outline(self.rect, BORDER);
    }

    pub(crate) fn at(&self, x: f64, y: f64) -> Place {
        self.coordinates.translate(&(x, y))
    }

    pub(crate) fn x(&self, x: f64) -> Length {
        self.at(x, 1.0).0
    }

    pub(crate) fn y(&self, y: f64) -> Length {
        self.at(1.0, y).1
    }

    /// Whether `y` is within the frame, and not cut off at its edge.
    pub(crate) fn shows(&self, y: f64) -> bool {
        self.y.shows(y)
    }

    /// Writes the title of the horizontal axis below its labels.
    pub(crate) fn title_below(&self, canvas: &Canvas, title: &str) {
        let place =
            (self.rect.centre().0, self.rect.bottom + self.x.depth() + Text::LABEL.size * 3 / 4);
        canvas.text(
            &Text::LABEL.shortened(title, self.rect.width()),
            place,
            Text::LABEL,
            Align::Centre,
        );
    }

    /// The room that an axis and its title need below a frame.
    pub(crate) fn footing(x: &Axis) -> Length {
        x.depth() + Text::LABEL.size * 3 / 2
    }

    /// The room beside a frame's labels for a title of so many `lines`.
    pub(crate) fn title_room(lines: Length) -> Length {
        lines * Text::LABEL.leading() + TITLE_GAP
    }

    /// Writes the title of the vertical axis, in up to two lines that end at `right`.
    pub(crate) fn title_beside(&self, canvas: &Canvas, title: &str, right: Length) {
        let length = self.rect.height() + Text::LABEL.size / 2;
        let mut lines = Text::LABEL.wrapped(title, length);
        // The title keeps clear of the canvas's edge, and loses no word without an ellipsis.
        let most = if right < Self::title_room(2) { 1 } else { 2 };
        if lines.len() > most {
            let rest = lines.split_off(most - 1).join(" ");
            lines.push(Text::LABEL.shortened(&rest, length));
        }
        for (line, text) in (0..).zip(lines.iter().rev()) {
            let x = right - TITLE_GAP - Text::LABEL.leading() * line - Text::LABEL.leading() / 2;
            canvas.text(text, (x, self.rect.centre().1), Text::LABEL, Align::Upright);
        }
    }
}
