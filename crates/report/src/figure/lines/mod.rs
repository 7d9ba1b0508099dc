//! A statistic against one axis. A panel has up to three strips that share that axis: the proven
//! bound, the worst case and the mean.

mod fit;
mod marks;
mod strips;

use plotters::style::Color;

use super::series::{Arrangement, Point};
use super::{Refusal, scale};
use crate::Table;
use crate::data::{Cell, axis_title};
use crate::draw::{Axis, Canvas, Frame, Key, Length, Look, Picture, Rect, Room, Sheet, Text};
use marks::Mark;
use strips::{Shows, Strip};

const STRIP_GAP: Length = 55;
/// Room for the last label of the horizontal axis, and below for its labels and title.
const OVERHANG: Length = 30;
const FOOTING: Length = 235;

/// The horizontal axis, which holds numbers or names.
struct Abscissa<'a> {
    levels: Vec<Cell<'a>>,
    numbers: Option<Vec<f64>>,
}

impl Abscissa<'_> {
    fn position(&self, point: &Point) -> f64 {
        let by_name =
            || self.levels.iter().position(|&level| level == point.place[0]).unwrap_or(0) as f64;
        self.numbers.as_ref().and(point.place[0].number()).unwrap_or_else(by_name)
    }

    fn axis(&self, figure: &Arrangement, width: Length) -> Axis {
        let Some(numbers) = &self.numbers else {
            let names =
                self.levels.iter().map(|&level| figure.data.value(&figure.plan.axes[0], level));
            return Axis::of_names(&names.collect::<Vec<_>>(), Room::Across(width));
        };
        let [demand, _] = scale::demands(figure.plan.spec.scale);
        let log = demand.unwrap_or_else(|| figure.plan.spec.fit || scale::grid_suits_log(numbers));
        Axis::of_grid(numbers, log, Room::Across(width))
    }
}

pub(super) fn draw(figure: &Arrangement) -> Result<(Picture, Table, String), Refusal> {
    let levels = figure.data.levels(&figure.rows, &figure.plan.axes[0]);
    let abscissa =
        Abscissa { numbers: levels.iter().map(|level| level.number()).collect(), levels };
    let strips = strips::choose(figure);
    let layout = sheet(figure, &abscissa, &strips).layout();

    let cell = layout.panels[0];
    let footing = Frame::footing(&abscissa.axis(figure, cell.width() * 3 / 4));
    let heights = strips::heights(
        &strips,
        cell.height() - footing - STRIP_GAP * (strips.len() as Length - 1),
    );
    let ordinates: Vec<Vec<Axis>> =
        strips.iter().zip(&heights).map(|(strip, &height)| strip.axes(figure, height)).collect();
    let indent = ordinates.iter().flatten().map(Axis::depth).max().unwrap_or(0);
    let x = abscissa.axis(
        figure,
        (cell.width() - indent - OVERHANG).min(if footing > FOOTING {
            cell.width() * 3 / 4
        } else {
            Length::MAX
        }),
    );

    let picture = layout.picture(indent, |canvas| {
        for (panel, cell) in layout.panels.iter().enumerate() {
            let mut top = cell.top;
            for (place, strip) in strips.iter().enumerate() {
                let rect = Rect {
                    left: cell.left + indent,
                    top,
                    right: cell.right - OVERHANG,
                    bottom: top + heights[place],
                };
                let is_lowest = place + 1 == strips.len();
                let frame =
                    Frame::draw(canvas, rect, &x, &ordinates[place][panel], [is_lowest, true]);
                if layout.starts_row(panel) {
                    frame.title_beside(canvas, &strip.title, cell.left - 15);
                }
                if is_lowest {
                    frame.title_below(canvas, &axis_title(&figure.plan.axes[0]));
                }
                plot(canvas, &frame, figure, &abscissa, strip, panel);
                top = rect.bottom + STRIP_GAP;
            }
        }
    })?;
    Ok((picture, figure.table(), explanation(figure, &strips)))
}

fn sheet(figure: &Arrangement, abscissa: &Abscissa, strips: &[Strip]) -> Sheet {
    let mut notes = vec![figure.runs_per("point")];
    let bounded = strips.iter().any(Strip::has_bound);
    if bounded
        && figure
            .points
            .iter()
            .any(|point| figure.data.varies(&point.rows, &slackline_results::Column::Bound))
    {
        notes.push("The bound is the largest of the pooled runs.".into());
    }
    let [x, y] = scale::demands(figure.plan.spec.scale);
    let ordinates = strips.iter().flat_map(|strip| strip.values.iter().flatten());
    notes.extend(
        scale::refused_log(x, abscissa.numbers.iter().flatten())
            .or(scale::refused_log(y, ordinates)),
    );
    let footing = Frame::footing(&abscissa.axis(figure, 1000)).max(FOOTING);
    let natural: Length = strips.iter().map(|strip| strip.height + STRIP_GAP).sum();
    Sheet {
        legend: legend(figure, abscissa, strips),
        gutter: Text::LABEL.leading() * if strips.len() > 1 { 2 } else { 1 } + 15,
        panel_height: natural + footing,
        least_panel_height: natural / 2 + footing,
        ..figure.sheet(notes)
    }
}

fn legend(figure: &Arrangement, abscissa: &Abscissa, strips: &[Strip]) -> Vec<Vec<Key>> {
    let joined = abscissa.numbers.as_ref().is_some_and(|numbers| numbers.len() > 1);
    let fitted = strips
        .iter()
        .find(|strip| strip.shows != Shows::Bound)
        .filter(|_| figure.plan.spec.fit && joined);
    let series = figure.series.iter().enumerate().filter_map(|(index, series)| {
        let slopes = fitted.map(|strip| {
            fit::slopes(figure, abscissa, strip, index, strips.iter().any(Strip::has_bound))
        });
        let parts: Vec<String> = [series.label.clone()]
            .into_iter()
            .chain(slopes.flatten())
            .filter(|part| !part.is_empty())
            .collect();
        (!parts.is_empty()).then(|| Key::series(parts.join(": "), series.look, joined))
    });
    let neutral = Look::NEUTRAL;
    let bound = Key::new("proven bound", move |canvas, rect| {
        canvas.line(&rect.midline(), neutral.bound_line());
        neutral.bound_marker(canvas, rect.centre());
    });
    let interval = Key::new("95% interval", move |canvas, rect| {
        marks::whisker(
            canvas,
            rect.centre().0,
            [rect.bottom + 5, rect.top - 5],
            [true; 2],
            neutral,
        );
    });
    let band = Key::new("optimum unproven", move |canvas, rect| {
        canvas.fill(rect, neutral.band().to_rgba())
    });
    let has_intervals = strips.iter().any(|strip| strip.shows == Shows::Mean)
        && figure.points.iter().any(|point| point.summary.interval.is_some());
    let kinds = [
        (strips.iter().any(|strip| strip.with_bound), bound),
        (has_intervals, interval),
        (figure.has_unproven(), band),
    ];
    vec![
        series.collect(),
        kinds.into_iter().filter_map(|(used, key)| used.then_some(key)).collect(),
    ]
}

/// Bands and bounds go below all lines, and the first series lies on top.
fn plot(
    canvas: &Canvas,
    frame: &Frame,
    figure: &Arrangement,
    abscissa: &Abscissa,
    strip: &Strip,
    panel: usize,
) {
    let points: Vec<&Point> = figure.panel(panel).collect();
    let lines: Vec<&[&Point]> = points.chunk_by(|a, b| a.series == b.series).collect();
    let joined = abscissa.numbers.is_some();
    let pitch = frame.rect.width() / abscissa.levels.len() as Length / 2 / lines.len() as Length;
    let dodge = if !joined || abscissa.levels.len() == 1 {
        pitch.min(60)
    } else if strip.shows == Shows::Mean {
        pitch.min(14).min(70 / lines.len() as Length)
    } else {
        0
    };
    let marks = |index: usize, shows: Shows| -> Vec<Mark> {
        let shift = dodge * (2 * index as Length + 1 - lines.len() as Length) / 2;
        let mark = |point: &&Point| Mark {
            x: frame.x(abscissa.position(point)) + shift,
            value: shows.value(&point.summary),
            interval: point.summary.interval.filter(|_| shows == Shows::Mean),
            look: figure.look(point),
        };
        lines[index].iter().map(mark).collect()
    };
    for index in (0..lines.len()).rev() {
        if strip.has_bound() {
            marks::bound(canvas, frame, &marks(index, Shows::Bound), joined);
        }
        marks::band(canvas, frame, &marks(index, strip.shows), joined);
    }
    for index in (0..lines.len()).rev().filter(|_| strip.shows != Shows::Bound) {
        let law = fit::law(lines[index].iter().copied(), abscissa, strip.shows)
            .filter(|_| figure.plan.spec.fit && joined);
        if let Some(law) = law {
            fit::draw(canvas, frame, law, lines[index], abscissa, figure.look(lines[index][0]));
        }
        marks::values(canvas, frame, &marks(index, strip.shows), joined && law.is_none());
    }
}

fn explanation(figure: &Arrangement, strips: &[Strip]) -> String {
    let sentence = |strip: &Strip| match strip.shows {
        Shows::Bound => "The top strip has the proven bound, on a scale of its own.",
        Shows::Max if strip.with_bound => {
            "Filled markers are the largest value among the runs at a point; dashed lines are proven bounds."
        }
        Shows::Max if figure.plan.is_ratio() => {
            "The worst ratio is the largest among the runs at a point."
        }
        Shows::Max => "The maximum is taken over the runs at a point.",
        Shows::Mean => {
            "The mean has its 95% interval by Student’s t; series are set slightly apart sideways."
        }
    };
    let mut sentences: Vec<&str> = strips.iter().map(sentence).collect();
    if figure.plan.spec.fit {
        sentences
            .push("Solid lines are power laws fitted by least squares; the slope is the exponent.");
    }
    if figure.has_unproven() {
        sentences.push("Where an optimum is unproven, the marker is the checked lower end and the band reaches to the proven upper end.");
    }
    sentences.join(" ")
}
