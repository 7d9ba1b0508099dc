//! A statistic as a colour over two axes, with its value written in each cell.

use plotters::style::{RGBColor, WHITE};
use slackline_results::Statistic;

use super::series::Arrangement;
use super::{Refusal, scale};
use crate::data::{Cell, axis_title};
use crate::draw::look::{ALARM, INK, ramp};
use crate::draw::{Align, Axis, Canvas, Frame, Length, Picture, Rect, Room, Sheet, Stroke, Text};
use crate::statistics::{Span, Summary};
use crate::{Table, number};

const BAR_WIDTH: Length = 1300;
const BAR_HEIGHT: Length = 65;
const NO_RUN: RGBColor = RGBColor(0xF4, 0xF4, 0xF4);
const VALUE: Text = Text { size: 68, ..Text::TICK };

/// The colours of the values, which all panels share.
struct Colours(Axis);

impl Colours {
    fn of(&self, value: f64) -> RGBColor {
        if value.is_infinite() { INK } else { ramp(self.0.share(value)) }
    }

    fn ink_on(&self, value: f64) -> RGBColor {
        if self.0.share(value) > 0.45 { WHITE } else { INK }
    }

    fn draw_bar(&self, canvas: &Canvas, banner: Rect, title: &str) {
        const STEPS: Length = 65;
        let title = Text::LABEL.shortened(title, (banner.width() - BAR_WIDTH - 200).max(0));
        let left = banner.left + Text::LABEL.width(&title) + 90;
        let rect =
            Rect::bar([left, left + BAR_WIDTH], banner.top + 25 + BAR_HEIGHT / 2, BAR_HEIGHT / 2);
        canvas.text(&title, (banner.left, rect.centre().1), Text::LABEL, Align::Left);
        let across = Axis::unmarked(Span { low: 0.0, high: 1.0 }, false, Room::Up(BAR_HEIGHT));
        let frame = Frame::draw(canvas, rect, &self.0, &across, [true, false]);
        for step in 0..STEPS {
            let colour = ramp((f64::from(step) + 0.5) / f64::from(STEPS));
            canvas.fill(Rect { left: left + BAR_WIDTH * step / STEPS, ..rect }, colour);
        }
        frame.border(canvas);
    }
}

pub(super) fn draw(figure: &Arrangement) -> Result<(Picture, Table, String), Refusal> {
    let Arrangement { data, plan, .. } = figure;
    let statistic = plan.spec.statistic.unwrap_or(Statistic::Max);
    let value =
        |summary: &Summary| if statistic == Statistic::Mean { summary.mean } else { summary.max };
    let values: Vec<f64> = figure
        .points
        .iter()
        .filter_map(|point| value(&point.summary))
        .flat_map(Span::ends)
        .collect();
    let range = scale::finite_range(&values).unwrap_or(Span::exact(1.0));
    let [x_demand, y_demand] = scale::demands(plan.spec.scale);
    let log = x_demand.zip(y_demand).map_or_else(|| scale::suits_log(&values), |(x, y)| x || y);
    let colours = Colours(Axis::exactly(range, log && range.low > 0.0, Room::Across(BAR_WIDTH)));

    let levels = [0, 1].map(|axis| data.levels(&figure.rows, &plan.axes[axis]));
    let names = [0, 1].map(|axis| {
        levels[axis].iter().map(|&level| data.value(&plan.axes[axis], level)).collect::<Vec<_>>()
    });
    let layout = sheet(figure, &names).layout();
    let cell = layout.panels[0];
    let indent = Axis::of_names(&names[1], Room::Up(Length::MAX)).depth().min(cell.width() / 2);
    let x = Axis::of_names(&names[0], Room::Across(cell.width() - indent));
    let height = (cell.height() - Frame::footing(&x)).max(150);
    let y = Axis::of_names(&names[1], Room::Up(height));

    let picture = layout.picture(indent, |canvas| {
        colours.draw_bar(canvas, layout.banner, &plan.measure_title(statistic));
        for (panel, &cell) in layout.panels.iter().enumerate() {
            let rect = Rect { left: cell.left + indent, bottom: cell.top + height, ..cell };
            let frame = Frame::draw(canvas, rect, &x, &y, [true, true]);
            canvas.fill(rect, NO_RUN);
            for point in figure.panel(panel) {
                let [column, row] = [0, 1].map(|axis| position(&levels[axis], point.place[axis]));
                let ((left, top), (right, bottom)) =
                    (frame.at(column - 0.5, row + 0.5), frame.at(column + 0.5, row - 0.5));
                draw_cell(
                    canvas,
                    Rect { left, top, right, bottom },
                    value(&point.summary),
                    &colours,
                );
            }
            frame.border(canvas);
            frame.title_below(canvas, &axis_title(&plan.axes[0]));
            if layout.starts_row(panel) {
                frame.title_beside(canvas, &axis_title(&plan.axes[1]), cell.left - 15);
            }
        }
    })?;
    let explanation = format!(
        "Each cell has the {} of its runs; darker is larger, on one scale for all panels.",
        plan.measure_title(statistic)
    );
    Ok((picture, figure.table(), explanation))
}

fn position(levels: &[Cell], cell: Cell) -> f64 {
    levels.iter().position(|&level| level == cell).unwrap_or(0) as f64
}

fn sheet(figure: &Arrangement, names: &[Vec<String>; 2]) -> Sheet {
    let mut notes = vec![figure.runs_per("cell")];
    if figure.has_unproven() {
        notes.push("A split cell has an unproven optimum; its corner shows the upper end.".into());
    }
    if figure.points.len() < figure.headings.len() * names[0].len() * names[1].len() {
        notes.push("A blank cell has no run.".into());
    }
    let footing = Frame::footing(&Axis::of_names(&names[0], Room::Across(1200)));
    Sheet {
        banner: BAR_HEIGHT + 130,
        gutter: Text::LABEL.leading() + 15,
        panel_height: (names[1].len() as Length * 230).clamp(800, 1700) + footing,
        least_panel_height: 600 + footing,
        ..figure.sheet(notes)
    }
}

fn draw_cell(canvas: &Canvas, rect: Rect, value: Option<Span>, colours: &Colours) {
    let Some(value) = value else {
        let text = Text { colour: ALARM, ..VALUE };
        let mark = if text.width("failed") < rect.width() { "failed" } else { "×" };
        return canvas.text(mark, rect.centre(), text, Align::Centre);
    };
    canvas.fill(rect, colours.of(value.low));
    let seam = Stroke::solid(WHITE, 4);
    if !value.is_exact() {
        let reach = (rect.width().min(rect.height()) / 2).min(60);
        let corner = [
            (rect.right - reach, rect.top),
            (rect.right, rect.top + reach),
            (rect.right, rect.top),
        ];
        canvas.polygon(&corner, colours.of(value.high));
        canvas.line(&corner[..2], seam);
    }
    if rect.width().min(rect.height()) > 60 {
        canvas.outline(rect, seam);
    }
    let text = Text { colour: colours.ink_on(value.low), ..VALUE };
    let whole = number::span(value);
    let lines: Vec<String> = if text.width(&whole) + 60 < rect.width() {
        vec![whole]
    } else {
        whole.split_inclusive('–').map(String::from).collect()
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
