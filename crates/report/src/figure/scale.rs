//! Which axes are logarithmic.

use slackline_results::Scale;

use crate::statistics::Span;

/// Values that differ by more than this factor are hard to read on a linear axis.
const WIDE: f64 = 8.0;

/// What `scale` demands of the horizontal and the vertical axis, if anything.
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

/// Whether measured values are spread widely enough for a logarithmic axis.
pub(super) fn suits_log(values: &[f64]) -> bool {
    finite_range(values).is_some_and(|range| range.low > 0.0 && range.high > WIDE * range.low)
}

/// Whether the ascending values of a grid are spread more evenly on a logarithmic axis.
pub(super) fn grid_suits_log(values: &[f64]) -> bool {
    let widest_gap = |scaled: fn(f64) -> f64| {
        let widest =
            values.windows(2).map(|pair| scaled(pair[1]) - scaled(pair[0])).fold(0.0, f64::max);
        widest / (scaled(values[values.len() - 1]) - scaled(values[0]))
    };
    values.len() > 2 && values[0] > 0.0 && widest_gap(f64::ln) < widest_gap(|value| value)
}

/// Panels share an axis if that leaves each of them a fair part of it.
pub(super) fn shared_if_alike(panels: Vec<Vec<f64>>) -> Vec<Vec<f64>> {
    let all = panels.concat();
    let log = suits_log(&all);
    let extent = |values: &[f64]| {
        finite_range(values)
            .map(|range| if log { (range.high / range.low).ln() } else { range.high - range.low })
    };
    let whole = extent(&all).unwrap_or(0.0);
    let alike = panels.iter().all(|own| extent(own).is_none_or(|own| own >= 0.35 * whole));
    let ends = finite_range(&all)
        .into_iter()
        .flat_map(Span::ends)
        .chain(all.iter().copied().find(|value| value.is_infinite()));
    let common: Vec<f64> = ends.collect();
    panels
        .into_iter()
        .map(|own| if alike || own.is_empty() { [own, common.clone()].concat() } else { own })
        .collect()
}

/// The note for a logarithmic axis that was asked for and cannot be had.
pub(super) fn refused_log<'a>(
    demand: Option<bool>,
    mut values: impl Iterator<Item = &'a f64>,
) -> Option<String> {
    (demand == Some(true) && values.any(|&value| value <= 0.0))
        .then(|| "An axis is linear, because a logarithmic one cannot show 0 or less.".into())
}
