//! Which axes are logarithmic, and which are shared.

use slackline_results::Scale;

use super::words::applying;
use crate::chart::{Axis, Extent, Label};
use crate::statistics::Span;

/// Values that differ by more than this factor are hard to read on a linear axis.
const WIDE: f64 = 8.0;
/// A shared axis must leave each panel this much of its length.
const FAIR_SHARE: f64 = 0.25;

/// What `scale` demands of the horizontal and the vertical axis: to be logarithmic, or not to be.
pub(super) fn demands(scale: Scale) -> [Option<bool>; 2] {
    match scale {
        Scale::Auto => [None, None],
        Scale::Linear => [Some(false), Some(false)],
        Scale::Log => [Some(true), Some(true)],
        Scale::LogX => [Some(true), Some(false)],
        Scale::LogY => [Some(false), Some(true)],
    }
}

pub(super) fn finite_range(values: &[f64]) -> Option<Span> {
    Span::around(values.iter().copied().filter(|value| value.is_finite()))
}

/// How an axis for measured values is chosen.
#[derive(Clone, Copy)]
pub(super) struct Rule {
    pub(super) demand: Option<bool>,
    /// A value that a linear axis always shows, so that it exaggerates no difference.
    pub(super) baseline: Option<f64>,
    /// The ends that the style gives it.
    pub(super) range: Option<Span>,
}

impl Rule {
    /// The axis for `values`.
    pub(super) fn axis(self, title: Label, values: &[f64]) -> Axis {
        let extent = self.range.map_or_else(|| Extent::Around(self.reach(values)), Extent::Exactly);
        Axis::new(title, extent, self.is_log(values))
    }

    pub(super) fn is_log(self, values: &[f64]) -> bool {
        if let Some(range) = self.range {
            let inside = Vec::from_iter(values.iter().map(|it| it.clamp(range.low, range.high)));
            return range.low > 0.0 && Self { range: None, ..self }.is_log(&inside);
        }
        let range = finite_range(values).filter(|range| range.low > 0.0);
        range.is_some_and(|range| self.demand.unwrap_or(range.high > WIDE * range.low))
    }

    /// All that the axis for `values` must show.
    pub(super) fn reach(self, values: &[f64]) -> Vec<f64> {
        values.iter().copied().chain(self.baseline.filter(|_| !self.is_log(values))).collect()
    }

    /// Gives the axes the same range if that leaves each a fair part of it, and says if it did.
    pub(super) fn share(self, mut axes: Vec<&mut Vec<f64>>) -> bool {
        let all: Vec<f64> = axes.iter().flat_map(|values| values.iter().copied()).collect();
        let log = self.is_log(&all);
        let extent = |values: &[f64]| match log {
            true => finite_range(values).map(|range| (range.high / range.low).ln()),
            false => finite_range(&[values, self.baseline.as_slice()].concat())
                .map(|range| range.high - range.low),
        };
        let least = FAIR_SHARE * extent(&all).unwrap_or(0.0);
        let alike = self.range.is_some()
            || axes.iter().all(|own| own.is_empty() || extent(own).is_none_or(|own| own >= least));
        for values in axes.iter_mut().filter(|values| alike || values.is_empty()) {
            values.clone_from(&all);
        }
        alike
    }

    /// The notes on a logarithmic axis that cannot be had, and on `values` beyond the range.
    pub(super) fn notes(self, values: &[f64]) -> impl Iterator<Item = String> + use<> {
        let least = self.range.or(finite_range(values)).map_or(1.0, |range| range.low);
        let is_cut = |range: Span| values.iter().any(|it| !(range.low..=range.high).contains(it));
        let linear = "An axis is linear, because a logarithmic one cannot show 0 or less.";
        applying([
            (self.demand == Some(true) && least <= 0.0, linear.into()),
            (self.range.is_some_and(is_cut), "Some values lie beyond the range shown.".into()),
        ])
    }
}

/// The note for panels that do not share their axes.
pub(super) const OWN_SCALES: &str = "The panels have different scales.";

/// Whether the ascending values of a grid are spread clearly more evenly on a logarithmic axis.
pub(super) fn grid_suits_log(values: &[f64]) -> bool {
    let widest_gap = |scaled: fn(f64) -> f64| {
        let gaps = values.windows(2).map(|pair| scaled(pair[1]) - scaled(pair[0]));
        gaps.fold(0.0, f64::max) / (scaled(values[values.len() - 1]) - scaled(values[0]))
    };
    let is_wide = values[0] > 0.0 && values[values.len() - 1] >= 4.0 * values[0];
    is_wide && widest_gap(f64::ln) < 0.8 * widest_gap(|value| value)
}
