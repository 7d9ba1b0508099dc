//! A frame as a plotters chart: two axes with their grid, ticks and labels.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};
use plotters::prelude::ChartBuilder;

use super::canvas::{Canvas, INFALLIBLE, lettering, stroke};
use crate::chart::look::MUTED;
use crate::draw::layout::{Align, Frame};
use crate::draw::pen::{BORDER_WIDTH, FAINT_GRID, GRID, TICK_LENGTH};
use crate::draw::scale::Scale;
use crate::draw::{Rect, Text};

impl Canvas<'_> {
    pub(super) fn frame(&self, frame: &Frame, colours: Option<&Scale>) {
        let Frame { rect, x, y, .. } = frame;
        frame.heading.iter().for_each(|heading| self.paragraph(heading));
        self.mesh(*rect, x, Some(y));
        for tick in x.ticks.iter().filter(|_| x.is_upright && x.is_labelled) {
            let place = (frame.at([tick.value, y.range.low]).0, rect.bottom + 2 * TICK_LENGTH);
            self.text(&tick.label.text, place, Text::TICK, Align::Hanging);
        }
        frame.y_title.iter().chain(&frame.x_title).for_each(|title| self.paragraph(title));
        let border = || self.ring(&rect.corners(), (MUTED, BORDER_WIDTH));
        if !frame.has_tiles() {
            border();
        }
        frame.marks.iter().for_each(|mark| self.mark(mark, frame, colours));
        if frame.has_tiles() {
            border();
        }
    }

    /// The grid in `rect`, and the labels outside it.
    pub(super) fn mesh(&self, rect: Rect, x: &Scale, y: Option<&Scale>) {
        let depth =
            |scale: Option<&Scale>| scale.filter(|it| it.is_labelled).map_or(0, |it| it.depth);
        let (below, beside) = (depth(Some(x)), depth(y));
        let size = (rect.width() + beside + 1, rect.height() + below + 1);
        let area = self.root.clone().shrink((rect.left - beside, rect.top), size);
        let mut chart = ChartBuilder::on(&area)
            .x_label_area_size(below)
            .y_label_area_size(beside)
            .build_cartesian_2d(x.clone(), y.unwrap_or(x).clone())
            .expect(INFALLIBLE);
        let mut mesh = chart.configure_mesh();
        if !x.has_grid {
            mesh.disable_x_mesh();
        }
        if !y.is_some_and(|y| y.has_grid) {
            mesh.disable_y_mesh();
        }
        (mesh.bold_line_style(stroke(GRID)).light_line_style(stroke(FAINT_GRID)))
            .axis_style(stroke((MUTED, BORDER_WIDTH)))
            .label_style(lettering(Text::TICK))
            .set_all_tick_mark_size(TICK_LENGTH)
            .draw()
            .expect(INFALLIBLE);
    }
}

impl Ranged for Scale {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (from, to): (i32, i32)) -> i32 {
        from + (self.share(*value) * f64::from(to - from)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        match hint.weight().allow_light_points() {
            true => self.minor_ticks(),
            false => self.ticks.iter().map(|tick| tick.value).collect(),
        }
    }

    fn range(&self) -> Range<f64> {
        self.range.low..self.range.high
    }
}

impl ValueFormatter<f64> for Scale {
    fn format_ext(&self, value: &f64) -> String {
        let tick = self.ticks.iter().find(|tick| tick.value == *value && !self.is_upright);
        tick.map(|tick| tick.label.text.clone()).unwrap_or_default()
    }
}
