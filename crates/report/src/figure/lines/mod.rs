//! A statistic against one axis. A panel has up to three strips that share that axis: the bounds,
//! the worst case and the mean.

mod abscissa;
mod curves;
mod fit;
mod strips;
mod words;

use slackline_results::{BoundSource, Column, Statistic};

use super::arrangement::{Arrangement, Point};
use super::table::Numbers;
use crate::Table;
use crate::chart::{Chart, Label, Panel, Strip};
use crate::table::{Entry, Heading};
use abscissa::Abscissa;
use strips::Strips;

struct Lines<'a> {
    figure: &'a Arrangement<'a>,
    abscissa: Abscissa,
    strips: Strips,
}

pub(super) fn describe(figure: &Arrangement) -> (Chart, Table, String) {
    let lines = Lines { figure, abscissa: Abscissa::new(figure), strips: Strips::new(figure) };
    let panels = (0..figure.headings.len()).map(|panel| lines.panel(panel)).collect();
    let chart = Chart { legend: lines.legend(), ..figure.chart(panels, lines.notes()) };
    (chart, figure.table(lines.numbers(), lines.bound_notes()), lines.explanation())
}

/// The bound on a point's ratio that rests on `source`.
fn bound(figure: &Arrangement, point: &Point, source: BoundSource) -> Option<f64> {
    let is_declared = || point.rows.iter().any(|&row| figure.data.row(row).point.bound_is_users);
    match source {
        BoundSource::Slackline => point.summary.sharper_bound(),
        _ => point.summary.bound.filter(|_| is_declared() == (source == BoundSource::User)),
    }
}

impl Lines<'_> {
    fn panel(&self, panel: usize) -> Panel {
        let points: Vec<&Point> = self.figure.panel(panel).collect();
        let series: Vec<&[&Point]> = points.chunk_by(|a, b| a.series == b.series).collect();
        let mut strips = Vec::from_iter(self.strips.panels[panel].iter().map(|strip| Strip {
            heading: Label::default(),
            y: self.strips.axis(strip, self.title(strip)),
            height: strip.height,
            marks: self.marks(&series, strip),
        }));
        strips[0].heading = self.figure.headings[panel].clone();
        Panel { x: self.abscissa.axis.clone(), strips }
    }

    fn shows(&self, statistic: Statistic) -> bool {
        self.strips.all().any(|strip| strip.statistic == Some(statistic))
    }

    fn draws(&self, source: BoundSource) -> bool {
        self.strips.all().any(|strip| strip.has_bounds)
            && self.figure.points.iter().any(|point| bound(self.figure, point, source).is_some())
    }

    fn numbers(&self) -> Vec<Numbers> {
        let figure = self.figure;
        let statistics = [Statistic::Max, Statistic::Mean].into_iter().filter(|&it| self.shows(it));
        let mut numbers = Vec::from_iter(statistics.map(|statistic| figure.numbers_of(statistic)));
        if self.shows(Statistic::Mean) {
            let is_quotient = figure.subject.measure == Column::Quotient;
            let entry = if is_quotient { Entry::QuotientInterval } else { Entry::Interval };
            let heading = Heading::range("95% interval", "interval").unless_zero();
            numbers.push(figure.numbers(heading, |it| it.summary.interval.map(entry).into()));
        }
        if self.strips.all().any(|strip| strip.has_bounds) {
            let [usual, sharper] = [("bound", "bound"), ("sharper bound", "sharp_bound")]
                .map(|(title, key)| Heading::new(title, key).unless_zero());
            numbers.push(figure.numbers(usual, |it| it.summary.bound.map(Entry::Bound).into()));
            numbers.push(
                figure.numbers(sharper, |it| it.summary.sharp_bound.map(Entry::Bound).into()),
            );
        }
        numbers.extend(self.slope_numbers());
        numbers
    }
}
