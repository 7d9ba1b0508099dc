//! The values of the single runs, as one box plot for each series.

use plotters::style::Color;

use super::series::{Arrangement, Point};
use super::{Refusal, scale};
use crate::data::symbol;
use crate::draw::look::tint;
use crate::draw::{
    Align, Axis, Canvas, Frame, Key, Length, Look, Picture, Rect, Room, Sheet, Stroke, Text,
};
use crate::statistics::{Span, quantile};
use crate::table::{Entry, Heading};
use crate::{Table, number};

const QUANTILES: [(f64, &str, &str); 5] = [
    (0.0, "min.", "min"),
    (0.25, "25%", "q25"),
    (0.5, "median", "median"),
    (0.75, "75%", "q75"),
    (1.0, "max.", "max"),
];
const ROW_HEIGHT: Length = 190;
/// More runs than this are shown by their box alone.
const MOST_DOTS: usize = 60;

/// The lower and the upper ends of a point's runs, each in order.
struct Sample([Vec<f64>; 2]);

impl Sample {
    fn of(figure: &Arrangement, point: &Point) -> Option<Self> {
        let ends = [0, 1].map(|end| {
            let spans =
                point.rows.iter().filter_map(|&row| figure.data.span(row, &figure.plan.measure));
            let mut values: Vec<f64> = spans.map(|span| span.ends()[end]).collect();
            values.sort_by(f64::total_cmp);
            values
        });
        (!ends[0].is_empty()).then_some(Self(ends))
    }

    fn quantiles(&self, end: usize) -> [f64; 5] {
        QUANTILES.map(|(share, ..)| quantile(&self.0[end], share))
    }

    /// What the axis must hold: the extremes, and the largest finite value.
    fn reach(&self) -> impl Iterator<Item = f64> {
        let finite = |values: &Vec<f64>| values.iter().rfind(|value| value.is_finite()).copied();
        self.0
            .iter()
            .flat_map(move |values| {
                [values.first().copied(), finite(values), values.last().copied()]
            })
            .flatten()
    }
}

pub(super) fn draw(figure: &Arrangement) -> Result<(Picture, Table, String), Refusal> {
    let samples: Vec<Option<Sample>> =
        figure.points.iter().map(|point| Sample::of(figure, point)).collect();
    let in_panel =
        |panel| figure.points.iter().zip(&samples).filter(move |(point, _)| point.panel == panel);
    let reach =
        |panel| in_panel(panel).flat_map(|(_, sample)| sample).flat_map(Sample::reach).collect();
    let reaches = scale::shared_if_alike((0..figure.headings.len()).map(reach).collect());
    let [demand, _] = scale::demands(figure.plan.spec.scale);

    let names: Vec<String> =
        figure.series.iter().rev().map(|series| series.label.clone()).collect();
    let y = Axis::of_names(&names, Room::Up(Length::MAX));
    let layout = sheet(figure, &y, scale::refused_log(demand, reaches.iter().flatten())).layout();
    let runs = |point: &Point| format!("n = {}", number::count(point.summary.runs));
    let margin =
        35 + figure.points.iter().map(|point| Text::NOTE.width(&runs(point))).max().unwrap_or(0);

    let picture = layout.picture(-margin, |canvas| {
        for (panel, &cell) in layout.panels.iter().enumerate() {
            let log = demand.unwrap_or_else(|| scale::suits_log(&reaches[panel]));
            let x = Axis::around(&reaches[panel], log, Room::Across(cell.width() - margin));
            let rect = Rect {
                right: cell.right - margin,
                bottom: cell.bottom - Frame::footing(&x),
                ..cell
            };
            let frame = Frame::draw(canvas, rect, &x, &y, [true, layout.starts_row(panel)]);
            frame.title_below(canvas, &symbol(&figure.plan.measure));
            for (point, sample) in in_panel(panel) {
                let y = frame.y((names.len() - 1 - point.series) as f64);
                canvas.text(&runs(point), (rect.right + 30, y), Text::NOTE, Align::Left);
                let reach = (rect.height() / names.len() as Length / 4).min(45);
                sample.iter().for_each(|sample| {
                    draw_sample(canvas, &frame, sample, y, reach, figure.look(point))
                });
            }
        }
    })?;
    let explanation = "Each box spans the quartiles around the median. The whiskers reach the least and the largest value, and the marker is the largest.";
    Ok((picture, table(figure, &samples), explanation.into()))
}

fn sheet(figure: &Arrangement, y: &Axis, note: Option<String>) -> Sheet {
    let neutral = Look::NEUTRAL;
    let places = |rect: Rect| [0, 1, 2, 3, 4].map(|quarter| rect.left + rect.width() * quarter / 4);
    let mut keys = vec![
        Key::new("quartiles and range", move |canvas, rect| {
            draw_box(canvas, places(rect), rect.centre().1, 28, neutral)
        }),
        Key::series(if figure.plan.is_ratio() { "worst" } else { "max." }.into(), neutral, false),
    ];
    if figure.points.iter().any(|point| point.summary.runs <= MOST_DOTS) {
        keys.push(Key::new("one run", move |canvas, rect| {
            draw_dot(canvas, rect.centre(), neutral)
        }));
    }
    if figure.has_unproven() {
        keys.push(Key::new("upper ends, where unproven", move |canvas, rect| {
            draw_upper(canvas, places(rect), rect.centre().1, neutral)
        }));
    }
    let rows = figure.series.len() as Length;
    let footing = 235;
    Sheet {
        legend: vec![keys],
        gutter: y.depth(),
        panel_height: (rows * if rows > 8 { 130 } else { ROW_HEIGHT }).max(300) + footing,
        least_panel_height: rows * 95 + footing,
        ..figure.sheet(note.into_iter().collect())
    }
}

fn draw_sample(
    canvas: &Canvas,
    frame: &Frame,
    sample: &Sample,
    y: Length,
    reach: Length,
    look: Look,
) {
    let [lower, upper] = [0, 1].map(|end| sample.quantiles(end).map(|value| frame.x(value)));
    if sample.0[0] != sample.0[1] {
        draw_upper(canvas, upper, y + reach + reach / 2, look);
    }
    draw_box(canvas, lower, y, reach, look);
    for (index, &value) in sample.0[0].iter().enumerate().filter(|_| sample.0[0].len() <= MOST_DOTS)
    {
        // Steps of the golden ratio spread the dots evenly, and the same way each time.
        let offset = ((0.5 + index as f64 * 0.618).fract() - 0.5) * 1.4 * f64::from(reach);
        draw_dot(canvas, (frame.x(value), y + offset as Length), look);
    }
    look.marker(canvas, (lower[4], y));
}

fn draw_box(
    canvas: &Canvas,
    [least, lower, median, upper, largest]: [Length; 5],
    y: Length,
    reach: Length,
    look: Look,
) {
    let stroke = Stroke::solid(look.colour, 7);
    let rect = Rect::bar([lower, upper], y, reach);
    canvas.line(&[(least, y), (largest, y)], stroke);
    canvas.line(&[(least, y - reach / 2), (least, y + reach / 2)], stroke);
    canvas.fill(rect, tint(look.colour, 0.82));
    canvas.outline(rect, stroke);
    canvas.line(&[(median, rect.top), (median, rect.bottom)], Stroke::solid(look.colour, 14));
}

fn draw_upper(
    canvas: &Canvas,
    [least, lower, _, upper, largest]: [Length; 5],
    y: Length,
    look: Look,
) {
    let pale = tint(look.colour, 0.55);
    canvas.fill(Rect::bar([least, largest], y, 4), pale);
    canvas.fill(Rect::bar([lower, upper], y, 11), pale);
    canvas.fill(Rect::bar([largest - 4, largest + 4], y, 15), pale);
}

fn draw_dot(canvas: &Canvas, place: (Length, Length), look: Look) {
    canvas.disc(place, 8, tint(look.colour, -0.4).mix(0.6));
}

fn table(figure: &Arrangement, samples: &[Option<Sample>]) -> Table {
    let keys = figure.plan.keys();
    let mut headings = Heading::of_keys(figure.data, &keys);
    headings.extend([Heading::new("runs", "runs"), Heading::new("failed", "failed").unless_zero()]);
    headings.extend(QUANTILES.map(|(_, title, key)| Heading::range(title, key)));
    let row = |(point, sample): (&Point, &Option<Sample>)| {
        let mut entries = Entry::of_keys(figure.data, &keys, &point.rows);
        entries.extend([point.summary.runs.into(), point.summary.failed.into()]);
        let span = |place: usize| {
            sample.as_ref().map(|sample| Span {
                low: sample.quantiles(0)[place],
                high: sample.quantiles(1)[place],
            })
        };
        entries.extend((0..QUANTILES.len()).map(|place| Entry::from(span(place))));
        entries
    };
    figure.annotated(Table::unnamed(headings, figure.points.iter().zip(samples).map(row).collect()))
}
