//! The values of the single runs, as one box plot for each series.

use slackline_results::Statistic;

use super::arrangement::{Arrangement, Point};
use super::box_plot::{self, Sample};
use super::scale::{self, Rule};
use crate::Table;
use crate::chart::{Axis, Chart, Extent, Length, Panel, Strip};
use crate::table::Heading;

const EXPLANATION: &str = "Each box spans the quartiles around the median. The whiskers reach the least and the largest value, and the marker is the largest.";
const QUARTILES: [(&str, &str); 5] =
    [("min.", "min"), ("25%", "q25"), ("median", "median"), ("75%", "q75"), ("max.", "max")];

struct Distribution<'a> {
    figure: &'a Arrangement<'a>,
    /// One for each of the figure's points, unless all its runs failed.
    samples: Vec<Option<Sample>>,
}

pub(super) fn describe(figure: &Arrangement) -> (Chart, Table, String) {
    let sample = |point: &Point| {
        let values =
            point.rows.iter().filter_map(|&row| figure.data.span(row, &figure.subject.measure));
        Sample::new(&values.collect::<Vec<_>>())
    };
    let distribution = Distribution { figure, samples: figure.points.iter().map(sample).collect() };
    (distribution.chart(), distribution.table(), EXPLANATION.into())
}

impl Distribution<'_> {
    fn boxes(&self, panel: usize) -> impl Iterator<Item = (&Point, &Sample)> {
        let all = self.figure.points.iter().zip(&self.samples);
        all.filter_map(move |(point, sample)| {
            Some((point, sample.as_ref().filter(|_| point.panel == panel)?))
        })
    }

    fn chart(&self) -> Chart {
        let (figure, subject) = (self.figure, self.figure.subject);
        let rule = Rule {
            demand: scale::demands(subject.spec.scale)[0],
            baseline: subject.is_relative().then_some(1.0),
            range: figure.range(&subject.measure, "x"),
        };
        let reach = |panel| self.boxes(panel).flat_map(|(_, sample)| sample.reach()).collect();
        let mut reaches: Vec<Vec<f64>> = (0..figure.headings.len()).map(reach).collect();
        let mut notes = vec![figure.runs_per("box")];
        notes.extend((!rule.share(reaches.iter_mut().collect())).then(|| scale::OWN_SCALES.into()));
        notes.extend(rule.notes(&reaches.concat()));

        let title = figure.styling.retitled(figure.measure(), &subject.measure, "x");
        let panel = |(panel, values): (usize, &Vec<f64>)| Panel {
            x: rule.axis(title.clone(), values),
            strips: vec![self.strip(panel)],
        };
        let has_dots = self.samples.iter().flatten().any(Sample::has_dots);
        let keys =
            box_plot::legend(figure.word_for(Statistic::Max), has_dots, figure.has_unproven());
        let panels = reaches.iter().enumerate().map(panel).collect();
        Chart { legend: vec![keys], ..figure.chart(panels, notes) }
    }

    /// The first series is the top row.
    fn strip(&self, panel: usize) -> Strip {
        let names = Vec::from_iter(self.figure.series.iter().rev().map(|it| it.label.clone()));
        let rows = names.len();
        let marks = |(point, sample): (&Point, &Sample)| {
            sample.marks((rows - 1 - point.series) as f64, &point.look)
        };
        Strip {
            heading: self.figure.headings[panel].clone(),
            y: Axis::new("", Extent::Names(names), false),
            height: (rows as Length * if rows > 8 { 130 } else { 190 }).max(250),
            marks: self.boxes(panel).flat_map(marks).collect(),
        }
    }

    fn table(&self) -> Table {
        let quartiles =
            Vec::from_iter(self.samples.iter().map(|it| it.as_ref().map(Sample::quartiles)));
        let numbers = |(place, (title, key)): (usize, (&str, &str))| {
            let entries =
                quartiles.iter().map(|own| own.map(|it| self.figure.entry(it[place])).into());
            (Heading::range(title, key), entries.collect())
        };
        self.figure.table(QUARTILES.into_iter().enumerate().map(numbers).collect(), Vec::new())
    }
}
