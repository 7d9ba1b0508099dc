//! A statistic as a colour over two axes, with its value written in each cell.

use plotters::style::{RGBColor, WHITE};
use slackline_results::Statistic;

use super::Refusal;
use super::arrangement::{Arrangement, Point};
use super::scale::{self, Rule};
use crate::data::{Cell, axis_title};
use crate::draw::look::{ALARM, INK, ramp};
use crate::draw::{Align, Axis, Canvas, Frame, Length, Picture, Rect, Room, Sheet, Stroke, Text};
use crate::statistics::Span;
use crate::{Table, number};

const BAR_WIDTH: Length = 1300;
const BAR_HEIGHT: Length = 65;
const NO_RUN: RGBColor = RGBColor(0xF4, 0xF4, 0xF4);
const VALUE: Text = Text { size: 68, ..Text::TICK };

struct Heatmap<'a> {
    figure: &'a Arrangement<'a>,
    statistic: Statistic,
    /// The values along each of the two axes.
    levels: [Vec<Cell<'a>>; 2],
    /// The axis of the colour bar, which all panels share.
    colours: Axis,
}

pub(super) fn draw(figure: &Arrangement) -> Result<(Picture, Table, String), Refusal> {
    let heatmap = Heatmap::new(figure);
    let what = figure.plan.measure_title(heatmap.statistic);
    let explanation = format!("Each cell has the {what} of its runs. Darker is larger.");
    Ok((heatmap.picture()?, figure.table(heatmap.statistic == Statistic::Mean), explanation))
}

fn value(point: &Point, statistic: Statistic) -> Option<Span> {
    if statistic == Statistic::Mean { point.summary.mean } else { point.summary.max }
}

impl<'a> Heatmap<'a> {
    fn new(figure: &'a Arrangement<'a>) -> Self {
        let Arrangement { data, plan, points, rows, .. } = figure;
        let statistic = plan.spec.statistic.unwrap_or(Statistic::Max);
        let values: Vec<f64> = points
            .iter()
            .filter_map(|point| value(point, statistic))
            .flat_map(Span::ends)
            .collect();
        let demand = scale::demands(plan.spec.scale).into_iter().max().flatten();
        let log = Rule { demand, baseline: None }.is_log(&values);
        let range = scale::finite_range(&values).unwrap_or(Span::exact(1.0));
        let levels = [0, 1].map(|axis| data.levels(rows, &plan.axes[axis]));
        Self {
            figure,
            statistic,
            levels,
            colours: Axis::exactly(range, log, Room::Across(BAR_WIDTH)),
        }
    }

    fn axis(&self, axis: usize, room: Room) -> Axis {
        let name = |&level| self.figure.data.value(&self.figure.plan.axes[axis], level);
        let names: Vec<String> = self.levels[axis].iter().map(name).collect();
        match self.levels[axis].iter().any(|level| matches!(level, Cell::Text(_))) {
            true => Axis::of_names(&names, room),
            false => Axis::of_numerals(&names, room),
        }
    }

    fn picture(&self) -> Result<Picture, Refusal> {
        let figure = self.figure;
        let gutter = Frame::title_room(1) + self.axis(1, Room::Up(Length::MAX)).depth();
        let sheet = Sheet { banner: BAR_HEIGHT + 130, gutter, ..figure.sheet(self.notes()) };
        let x = self.axis(0, Room::Across(sheet.panel_width()));
        let (footing, height) = (Frame::footing(&x), self.levels[1].len() as Length * 230);
        let layout = sheet.layout(height.clamp(800, 1700) + footing, 600 + footing);
        let y = self.axis(1, Room::Up(layout.panels[0].height() - footing));
        Ok(layout.picture(0, |canvas| {
            self.draw_bar(canvas, layout.banner);
            for (panel, &cell) in layout.panels.iter().enumerate() {
                let rect = Rect { bottom: cell.bottom - footing, ..cell };
                let frame = Frame::draw(canvas, rect, &x, &y, [true, layout.starts_row(panel)]);
                canvas.fill(rect, NO_RUN);
                figure.panel(panel).for_each(|point| self.draw_cell(canvas, &frame, point));
                frame.border(canvas);
                frame.title_below(canvas, &axis_title(&figure.plan.axes[0]));
                if layout.starts_row(panel) {
                    frame.title_beside(
                        canvas,
                        &axis_title(&figure.plan.axes[1]),
                        layout.banner.left + Frame::title_room(1),
                    );
                }
            }
        })?)
    }

    fn notes(&self) -> Vec<String> {
        let figure = self.figure;
        let mut notes = vec![figure.runs_per("cell")];
        if figure
            .points
            .iter()
            .filter_map(|point| value(point, self.statistic))
            .any(|value| !value.is_exact())
        {
            notes.push(
                "A cell with a corner has an unproven optimum; the corner shows the upper end."
                    .into(),
            );
        }
        if figure.points.len() < figure.headings.len() * self.levels[0].len() * self.levels[1].len()
        {
            notes.push("A blank cell has no run.".into());
        }
        notes
    }

    fn colour(&self, value: f64) -> RGBColor {
        if value.is_infinite() { INK } else { ramp(self.colours.share(value)) }
    }

    fn draw_bar(&self, canvas: &Canvas, banner: Rect) {
        const STEPS: Length = 65;
        let width = BAR_WIDTH.min(banner.width() * 3 / 5);
        let title = self.figure.plan.measure_title(self.statistic);
        let title = Text::LABEL.shortened(&title, banner.width() - width - 150);
        let left = banner.centre().0 - (width - Text::LABEL.width(&title) - 60) / 2;
        let rect =
            Rect::bar([left, left + width], banner.top + 25 + BAR_HEIGHT / 2, BAR_HEIGHT / 2);
        canvas.text(&title, (left - 60, rect.centre().1), Text::LABEL, Align::Right);
        let frame = Frame::draw(canvas, rect, &self.colours, &Axis::blank(), [true, false]);
        for step in 0..STEPS {
            let colour = ramp((f64::from(step) + 0.5) / f64::from(STEPS));
            canvas.fill(Rect { left: left + width * step / STEPS, ..rect }, colour);
        }
        frame.border(canvas);
    }

    fn draw_cell(&self, canvas: &Canvas, frame: &Frame, point: &Point) {
        let position =
            |axis: usize| self.levels[axis].iter().position(|&level| level == point.place[axis]);
        let [column, row] = [0, 1].map(|axis| position(axis).unwrap_or(0) as f64);
        let ((left, top), (right, bottom)) =
            (frame.at(column - 0.5, row + 0.5), frame.at(column + 0.5, row - 0.5));
        let rect = Rect { left, top, right, bottom };
        let Some(value) = value(point, self.statistic) else {
            let mark = if VALUE.width("failed") < rect.width() { "failed" } else { "×" };
            return canvas.text(
                mark,
                rect.centre(),
                Text { colour: ALARM, ..VALUE },
                Align::Centre,
            );
        };
        canvas.fill(rect, self.colour(value.low));
        let (seam, side) = (Stroke::solid(WHITE, 4), rect.width().min(rect.height()));
        if !value.is_exact() {
            let reach = (side / 2).min(60);
            let corner = [(right - reach, top), (right, top + reach), (right, top)];
            canvas.polygon(&corner, self.colour(value.high));
            canvas.line(&corner[..2], seam);
        }
        // Between small cells a seam would be a grid, and no outline at all a hairline.
        canvas
            .outline(rect, if side > 60 { seam } else { Stroke::solid(self.colour(value.low), 3) });
        let ink = if self.colours.share(value.low) > 0.45 { WHITE } else { INK };
        write_value(canvas, rect, number::span(value), Text { colour: ink, ..VALUE });
    }
}

/// A range takes two lines if it must. What does not fit is left to the table.
fn write_value(canvas: &Canvas, rect: Rect, value: String, text: Text) {
    let lines: Vec<String> = match text.width(&value) + 40 < rect.width() {
        true => vec![value],
        false => value.split_inclusive('–').map(String::from).collect(),
    };
    let height = lines.len() as Length * text.leading();
    if height <= rect.height() && lines.iter().all(|line| text.width(line) + 10 < rect.width()) {
        canvas.paragraph(
            &lines,
            (rect.centre().0, rect.centre().1 - height / 2),
            text,
            Align::Centre,
        );
    }
}
