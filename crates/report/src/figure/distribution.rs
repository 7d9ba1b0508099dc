//! The values of the single runs, as one box plot for each series.

use super::Refusal;
use super::arrangement::{Arrangement, Point};
use super::box_plot::{self, Sample};
use super::scale::{self, Rule};
use crate::Table;
use crate::data::symbol;
use crate::draw::{Axis, Frame, Length, Picture, Rect, Room, Sheet};
use crate::table::{Entry, Heading};

const EXPLANATION: &str = "Each box spans the quartiles around the median. The whiskers reach the least and the largest value, and the marker is the largest.";

struct Distribution<'a> {
    figure: &'a Arrangement<'a>,
    /// One for each of the figure's points, unless all its runs failed.
    samples: Vec<Option<Sample>>,
}

pub(super) fn draw(figure: &Arrangement) -> Result<(Picture, Table, String), Refusal> {
    let sample = |point: &Point| {
        let values =
            point.rows.iter().filter_map(|&row| figure.data.span(row, &figure.plan.measure));
        Sample::new(&values.collect::<Vec<_>>())
    };
    let distribution = Distribution { figure, samples: figure.points.iter().map(sample).collect() };
    Ok((distribution.picture()?, distribution.table(), EXPLANATION.into()))
}

impl Distribution<'_> {
    fn boxes(&self, panel: usize) -> impl Iterator<Item = (&Point<'_>, &Sample)> {
        let all = self.figure.points.iter().zip(&self.samples);
        all.filter_map(move |(point, sample)| {
            Some((point, sample.as_ref().filter(|_| point.panel == panel)?))
        })
    }

    fn picture(&self) -> Result<Picture, Refusal> {
        let figure = self.figure;
        let rule = Rule {
            demand: scale::demands(figure.plan.spec.scale)[0],
            baseline: figure.plan.is_ratio().then_some(1.0),
        };
        let reach = |panel| self.boxes(panel).flat_map(|(_, sample)| sample.reach()).collect();
        let mut reaches: Vec<Vec<f64>> = (0..figure.headings.len()).map(reach).collect();
        let mut notes = vec![figure.runs_per("box")];
        notes.extend((!rule.share(reaches.iter_mut().collect())).then(|| scale::OWN_SCALES.into()));
        notes.extend(rule.refusal(reaches.iter().flatten()));

        let names: Vec<String> =
            figure.series.iter().rev().map(|series| series.label.clone()).collect();
        let (y, rows) = (Axis::of_names(&names, Room::Up(Length::MAX)), names.len() as Length);
        let height = (rows * if rows > 8 { 130 } else { 190 }).max(300);
        let layout = self
            .sheet(notes, y.depth())
            .layout(height + Frame::FOOTING, rows * 95 + Frame::FOOTING);
        Ok(layout.picture(0, |canvas| {
            for (panel, (&cell, values)) in layout.panels.iter().zip(&reaches).enumerate() {
                let x = Axis::around(
                    &rule.reach(values),
                    rule.is_log(values),
                    Room::Across(cell.width()),
                );
                let rect = Rect {
                    right: cell.right - x.overhang(),
                    bottom: cell.bottom - Frame::FOOTING,
                    ..cell
                };
                let frame = Frame::draw(canvas, rect, &x, &y, [true, layout.starts_row(panel)]);
                frame.title_below(canvas, &symbol(&figure.plan.measure));
                for (point, sample) in self.boxes(panel) {
                    let y = frame.y((names.len() - 1 - point.series) as f64);
                    sample.draw(
                        canvas,
                        &frame,
                        y,
                        (rect.height() / rows / 4).min(45),
                        figure.look(point),
                    );
                }
            }
        })?)
    }

    fn sheet(&self, notes: Vec<String>, gutter: Length) -> Sheet {
        let largest = if self.figure.plan.is_ratio() { "worst" } else { "max." };
        let has_dots = self.samples.iter().flatten().any(Sample::has_dots);
        let legend = vec![box_plot::legend(largest, has_dots, self.figure.has_unproven())];
        Sheet { legend, gutter, ..self.figure.sheet(notes) }
    }

    fn table(&self) -> Table {
        const QUARTILES: [(&str, &str); 5] = [
            ("min.", "min"),
            ("25%", "q25"),
            ("median", "median"),
            ("75%", "q75"),
            ("max.", "max"),
        ];
        let (data, keys) = (self.figure.data, self.figure.plan.keys());
        let mut headings = Heading::of_keys(data, &keys);
        headings
            .extend([Heading::new("runs", "runs"), Heading::new("failed", "failed").unless_zero()]);
        headings.extend(QUARTILES.map(|(title, key)| Heading::range(title, key)));
        let row = |(point, sample): (&Point, &Option<Sample>)| {
            let mut entries = Entry::of_keys(data, &keys, &point.rows);
            entries.extend([point.summary.runs, point.summary.failed].map(Entry::from));
            entries.extend(
                sample
                    .as_ref()
                    .map_or([None; 5], |sample| sample.quartiles().map(Some))
                    .map(Entry::from),
            );
            entries
        };
        let rows = self.figure.points.iter().zip(&self.samples).map(row).collect();
        self.figure.annotated(Table::unnamed(headings, rows).explaining_ranges())
    }
}
