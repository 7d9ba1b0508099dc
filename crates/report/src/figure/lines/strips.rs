//! Which strips a panel has, and their vertical axes.

use slackline_results::Statistic;

use crate::draw::{Axis, Length, Room};
use crate::figure::scale::{self, finite_range};
use crate::figure::series::Arrangement;
use crate::statistics::{Span, Summary};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shows {
    Bound,
    Max,
    Mean,
}

impl Shows {
    pub(super) fn value(self, summary: &Summary) -> Option<Span> {
        match self {
            Self::Bound => summary.bound.map(Span::exact),
            Self::Max => summary.max,
            Self::Mean => summary.mean,
        }
    }

    /// For each panel, the values that its axis must hold.
    fn values(self, figure: &Arrangement) -> Vec<Vec<f64>> {
        let of_panel = |panel| {
            let spans = figure.panel(panel).filter_map(|point| self.value(&point.summary));
            spans.flat_map(Span::ends).collect()
        };
        (0..figure.headings.len()).map(of_panel).collect()
    }
}

pub(super) struct Strip {
    pub(super) shows: Shows,
    /// Whether the bound shares this strip with the measured values.
    pub(super) with_bound: bool,
    pub(super) title: String,
    pub(super) height: Length,
    pub(super) values: Vec<Vec<f64>>,
}

/// The strips from top to bottom. Single runs have no mean apart from their maximum.
pub(super) fn choose(figure: &Arrangement) -> Vec<Strip> {
    let plan = figure.plan;
    let repeated = figure.points.iter().any(|point| point.summary.runs > 1);
    let statistics: &[Statistic] = match plan.spec.statistic {
        Some(Statistic::Mean) => &[Statistic::Mean],
        None | Some(Statistic::Both) if repeated => &[Statistic::Max, Statistic::Mean],
        _ => &[Statistic::Max],
    };
    let strip = |&statistic: &Statistic| {
        let shows = if statistic == Statistic::Mean { Shows::Mean } else { Shows::Max };
        let height = if statistics.len() == 1 { 1350 } else { 830 };
        Strip {
            shows,
            with_bound: false,
            title: plan.measure_title(statistic),
            height,
            values: shows.values(figure),
        }
    };
    let mut strips: Vec<Strip> = statistics.iter().map(strip).collect();
    let bounds = Shows::Bound.values(figure);
    if !plan.is_ratio() || plan.spec.bound == Some(false) || bounds.iter().all(Vec::is_empty) {
        return strips;
    }
    let top = &mut strips[0];
    if top.values.iter().zip(&bounds).all(|(ratios, bounds)| readable_together(ratios, bounds)) {
        top.with_bound = true;
        top.values.iter_mut().zip(bounds).for_each(|(values, bounds)| values.extend(bounds));
    } else {
        top.height = top.height.min(1050);
        let title = "proven bound".into();
        strips.insert(
            0,
            Strip { shows: Shows::Bound, with_bound: false, title, height: 480, values: bounds },
        );
    }
    strips
}

/// A bound of hundreds would flatten ratios near 1, even on a logarithmic axis.
fn readable_together(ratios: &[f64], bounds: &[f64]) -> bool {
    let decades =
        |values: &[f64]| finite_range(values).map_or(0.0, |range| (range.high / range.low).log10());
    let together = decades(&[ratios, bounds].concat());
    together <= 1.1 || decades(ratios) >= 0.3 * together
}

/// Divides `total` among the strips, in proportion to their natural heights.
pub(super) fn heights(strips: &[Strip], total: Length) -> Vec<Length> {
    let natural: Length = strips.iter().map(|strip| strip.height).sum();
    strips.iter().map(|strip| (total * strip.height / natural).max(150)).collect()
}

impl Strip {
    pub(super) fn has_bound(&self) -> bool {
        self.with_bound || self.shows == Shows::Bound
    }

    /// The vertical axis of each panel. A linear one starts at a ratio of 1, or at 0.
    pub(super) fn axes(&self, figure: &Arrangement, height: Length) -> Vec<Axis> {
        let [_, demand] = scale::demands(figure.plan.spec.scale);
        let is_log = |values: &[f64]| match demand {
            Some(log) => log && values.iter().all(|&value| value > 0.0),
            None if self.shows == Shows::Bound => {
                finite_range(values).is_some_and(|range| range.high > 2.5 * range.low)
            }
            None => figure.plan.spec.fit || scale::suits_log(values),
        };
        let reach = |(panel, values): (usize, &Vec<f64>)| {
            let mut values = values.clone();
            if self.shows != Shows::Bound && !is_log(&values) {
                values.push(if figure.plan.is_ratio() { 1.0 } else { 0.0 });
            }
            // An interval may reach below any possible value; it is cut off there.
            let floor = finite_range(&values).map_or(0.0, |range| range.low)
                / if is_log(&values) { 1.5 } else { 1.0 };
            let intervals = figure.panel(panel).filter_map(|point| point.summary.interval);
            let ends = intervals.filter(|_| self.shows == Shows::Mean).flat_map(Span::ends);
            values.extend(ends.map(|end| if floor >= 0.0 { end.max(floor) } else { end }));
            values
        };
        let panels = scale::shared_if_alike(self.values.iter().enumerate().map(reach).collect());
        panels.iter().map(|values| Axis::around(values, is_log(values), Room::Up(height))).collect()
    }
}
