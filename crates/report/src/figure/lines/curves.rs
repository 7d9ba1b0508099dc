//! The lines, markers, bands and whiskers of a strip.

use slackline_results::{BoundSource, Dash, Marker, Statistic};

use super::strips::Strip;
use super::{Lines, bound};
use crate::chart::{Dot, Look, Mark};
use crate::figure::arrangement::Point;
use crate::statistics::Span;

/// Neighbouring points that one line runs through.
type Run<'a> = &'a [&'a Point];

impl Lines<'_> {
    /// Bands and bounds go below all lines, and the first series on top.
    pub(super) fn marks(&self, series: &[Run], strip: &Strip) -> Vec<Mark> {
        let runs = series.iter().rev().flat_map(|points| points.chunk_by(|a, b| a.look == b.look));
        let runs: Vec<Run> = runs.collect();
        let mut marks = Vec::new();
        if let Some(statistic) = strip.statistic {
            marks.extend(runs.iter().flat_map(|run| self.bands(run, statistic)));
        }
        for source in BoundSource::ALL.into_iter().rev().filter(|_| strip.has_bounds) {
            marks.extend(runs.iter().flat_map(|run| self.bounds(run, source)));
        }
        if let Some(statistic) = strip.statistic {
            marks.extend(runs.iter().flat_map(|run| self.measured(run, statistic)));
        }
        marks
    }

    /// `look`, without its line where one would mean nothing.
    pub(super) fn joining(&self, look: Look) -> Look {
        if self.abscissa.is_continuous() { look } else { marked(look).dashed(Dash::None) }
    }

    /// The stretches that a line joins: finite values with no gap between them.
    fn stretches(&self, run: Run, value: impl Fn(&Point) -> Option<Span>) -> Vec<Vec<(f64, Span)>> {
        let values =
            Vec::from_iter(run.iter().map(|it| Some((self.abscissa.position(it), value(it)?))));
        let is_finite =
            |value: &Option<(f64, Span)>| value.is_some_and(|(_, it)| it.low.is_finite());
        let is_joined =
            |a: &_, b: &_| self.abscissa.is_continuous() && is_finite(a) && is_finite(b);
        values
            .chunk_by(is_joined)
            .map(|values| values.iter().flatten().copied().collect())
            .collect()
    }

    fn bands(&self, run: Run, statistic: Statistic) -> Vec<Mark> {
        let stretches = self.stretches(run, |point| point.value(statistic));
        stretches.iter().filter_map(|ends| Mark::band(&run[0].look, ends)).collect()
    }

    /// Where a bound without markers has no line, it gets a short bar.
    fn bounds(&self, run: Run, source: BoundSource) -> Vec<Mark> {
        let look = run[0].look.bound(source);
        let curve = |stretch: Vec<(f64, Span)>| {
            let look = match stretch.len() {
                0 => return None,
                1 if look.marker == Marker::None => {
                    Look { marker: Marker::Bar, ..look.clone() }.sized(36.0)
                }
                _ => look.clone(),
            };
            Some(Mark::curve(look, stretch.into_iter().map(|(x, value)| [x, value.low])))
        };
        let stretches = self.stretches(run, |it| bound(self.figure, it, source).map(Span::exact));
        stretches.into_iter().filter_map(curve).collect()
    }

    /// A fitted law takes the place of the line.
    fn measured(&self, run: Run, statistic: Statistic) -> Vec<Mark> {
        let dot = |point: &&Point| {
            point.value(statistic).map_or(Dot::GAP, |value| Dot {
                interval: point.summary.interval.filter(|_| statistic == Statistic::Mean),
                ..[self.abscissa.position(point), value.low].into()
            })
        };
        let (look, law) = (self.joining(run[0].look.clone()), self.law_curve(run, statistic));
        let look = if law.is_some() { look.dashed(Dash::None) } else { look };
        law.into_iter().chain([Mark::Curve(look, run.iter().map(dot).collect())]).collect()
    }
}

/// Without a line, a series that the style gives no marker would not be seen.
fn marked(look: Look) -> Look {
    if look.marker == Marker::None { Look { marker: Marker::Circle, ..look } } else { look }
}
