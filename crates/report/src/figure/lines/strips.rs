//! Which strips each panel has, and their vertical axes.

use slackline_results::{BoundSource, Statistic};

use super::bound;
use crate::chart::{Axis, Label, Length};
use crate::figure::arrangement::Arrangement;
use crate::figure::scale::{self, Rule, finite_range};
use crate::statistics::Span;

pub(super) struct Strip {
    /// The maximum or the mean. A strip without one is for the bounds alone.
    pub(super) statistic: Option<Statistic>,
    pub(super) has_bounds: bool,
    /// The height that it would like.
    pub(super) height: Length,
    /// What its axis must hold.
    values: Vec<f64>,
}

/// The strips of every panel, from top to bottom.
pub(super) struct Strips {
    pub(super) panels: Vec<Vec<Strip>>,
    rule: Rule,
    /// Whether the panels have the same axes.
    shared: bool,
}

impl Strips {
    pub(super) fn new(figure: &Arrangement) -> Self {
        let (subject, spec) = (figure.subject, &figure.subject.spec);
        let rule = Rule {
            demand: scale::demands(spec.scale)[1].or(spec.fit.then_some(true)),
            baseline: Some(if subject.is_relative() { 1.0 } else { 0.0 }),
            range: figure.range(&subject.measure, "y"),
        };
        let panels =
            (0..figure.headings.len()).map(|panel| measured(figure, panel, rule)).collect();
        let mut strips = Self { panels, rule, shared: true };
        if subject.is_ratio() && spec.bound != Some(false) {
            strips.add_bounds(figure);
        }
        strips.share_axes();
        strips
    }

    /// All panels of one workload show the bounds in the same way.
    fn add_bounds(&mut self, figure: &Arrangement) {
        let workload = |panel| {
            figure.panel(panel).next().map(|point| &figure.data.row(point.rows[0]).workload.name)
        };
        let bounds = |panel| {
            let all =
                figure.panel(panel).flat_map(|it| BoundSource::ALL.map(|of| bound(figure, it, of)));
            Vec::from_iter(all.flatten())
        };
        let is_cramped = |&panel: &usize| match self.rule.range {
            Some(range) => bounds(panel).iter().any(|&bound| bound > range.high),
            None => !readable_together(&self.panels[panel][0].values, &bounds(panel)),
        };
        let cramped: Vec<_> = (0..self.panels.len()).filter(is_cramped).map(workload).collect();
        for (panel, strips) in self.panels.iter_mut().enumerate() {
            let values = bounds(panel);
            if values.is_empty() {
                continue;
            }
            if cramped.contains(&workload(panel)) {
                strips[0].height = strips[0].height.min(1000);
                strips.insert(0, Strip { statistic: None, has_bounds: true, height: 540, values });
            } else {
                strips[0].has_bounds = true;
                strips[0].values.extend(values);
            }
        }
    }

    fn share_axes(&mut self) {
        for statistic in [None, Some(Statistic::Max), Some(Statistic::Mean)] {
            let rule = self.rule_for(statistic);
            let strips = self.panels.iter_mut().flatten().filter(|it| it.statistic == statistic);
            self.shared &= rule.share(strips.map(|strip| &mut strip.values).collect());
        }
        for panel in &mut self.panels {
            let strips = panel.iter_mut().filter(|strip| !strip.has_bounds);
            self.rule.share(strips.map(|strip| &mut strip.values).collect());
        }
    }

    fn rule_for(&self, statistic: Option<Statistic>) -> Rule {
        let of_bounds =
            Rule { demand: self.rule.demand.or(Some(true)), baseline: None, range: None };
        if statistic.is_some() { self.rule } else { of_bounds }
    }

    pub(super) fn axis(&self, strip: &Strip, title: Label) -> Axis {
        self.rule_for(strip.statistic).axis(title, &strip.values)
    }

    pub(super) fn all(&self) -> impl Iterator<Item = &Strip> {
        self.panels.iter().flatten()
    }

    pub(super) fn notes(&self) -> Vec<String> {
        let measured = self.all().filter(|strip| strip.statistic.is_some());
        let values = Vec::from_iter(measured.flat_map(|strip| &strip.values).copied());
        let own_scales = (!self.shared).then(|| scale::OWN_SCALES.into());
        own_scales.into_iter().chain(self.rule.notes(&values)).collect()
    }
}

fn values(figure: &Arrangement, panel: usize, statistic: Statistic) -> Vec<f64> {
    figure.panel(panel).filter_map(|point| point.value(statistic)).flat_map(Span::ends).collect()
}

/// Single runs have no mean apart from their maximum.
fn measured(figure: &Arrangement, panel: usize, rule: Rule) -> Vec<Strip> {
    let repeated = figure.points.iter().any(|point| point.summary.runs > 1);
    let statistics: &[Statistic] = match figure.subject.statistic() {
        Statistic::Mean => &[Statistic::Mean],
        Statistic::Both if repeated => &[Statistic::Max, Statistic::Mean],
        _ => &[Statistic::Max],
    };
    let strip = |&statistic: &Statistic| {
        let mut values = values(figure, panel, statistic);
        if statistic == Statistic::Mean && rule.range.is_none() {
            values.extend(interval_ends(figure, panel, rule, &values));
        }
        let height = if statistics.len() == 1 { 1350 } else { 830 };
        Strip { statistic: Some(statistic), has_bounds: false, height, values }
    };
    statistics.iter().map(strip).collect()
}

/// The interval of two or three runs can be wide enough to flatten all else. It is then cut off.
fn interval_ends(figure: &Arrangement, panel: usize, rule: Rule, means: &[f64]) -> Vec<f64> {
    let seen = [rule.reach(means), values(figure, panel, Statistic::Max)].concat();
    let Some(Span { low, high }) = finite_range(&seen) else { return Vec::new() };
    let spare = (high - low) / 4.0;
    // A quotient lies on both sides of its baseline.
    let is_below = rule.baseline.is_some_and(|baseline| low < baseline);
    let floor = if rule.is_log(means) {
        low / 1.5
    } else if is_below {
        low - spare
    } else {
        low
    };
    let intervals = figure.panel(panel).filter_map(|point| point.summary.interval);
    intervals.flat_map(Span::ends).map(|end| end.clamp(floor, high + spare)).collect()
}

/// A bound of hundreds would flatten ratios near 1, even on a logarithmic axis.
fn readable_together(ratios: &[f64], bounds: &[f64]) -> bool {
    let decades = |range: Span| (range.high / range.low).log10();
    let together = finite_range(&[ratios, bounds].concat()).map_or(0.0, decades);
    finite_range(ratios)
        .is_none_or(|own| own.low >= 8.0 || together <= 1.1 || decades(own) >= 0.3 * together)
}
