//! Round values for the ticks of an axis, as candidates from the densest to the sparsest.

use crate::chart::Label;
use crate::number::{parameter, plain, rounded, scientific};
use crate::statistics::Span;

#[derive(Clone, Debug, PartialEq)]
pub(in crate::draw) struct Tick {
    pub(in crate::draw) value: f64,
    pub(in crate::draw) label: Label,
}

/// `mantissa` · 10^`exponent`, as the float that the decimal would be read as.
fn decimal(mantissa: i64, exponent: i32) -> f64 {
    format!("{mantissa}e{exponent}").parse().expect("two integers make a float")
}

fn decade(value: f64) -> i32 {
    value.log10().floor().clamp(-300.0, 300.0) as i32
}

/// Multiples of 1, 2 or 5 times a power of ten. With `whole`, no step is below 1.
pub(super) fn linear(range: Span, whole: bool) -> Vec<Vec<Tick>> {
    let finest = decade(range.high - range.low) - 1;
    let finest = if whole { finest.max(0) } else { finest };
    let multiples = |(step, exponent): (i64, i32)| {
        let size = decimal(step, exponent);
        let places = (range.low / size).ceil() as i64..=(range.high / size).floor() as i64;
        let tick = |place: i64| {
            let value = decimal(place.saturating_mul(step), exponent);
            let label = match exponent {
                -8..0 => format!("{value:.*}", exponent.unsigned_abs() as usize).replace('-', "−"),
                5.. if value != 0.0 => scientific(value),
                _ => plain(value),
            };
            Tick { value, label: label.into() }
        };
        places.take(200).map(tick).collect()
    };
    (finest..=finest + 1)
        .flat_map(|exponent| [1, 2, 5].map(|step| (step, exponent)))
        .map(multiples)
        .collect()
}

/// Round values in each decade, then whole decades. A short range gets evenly stepped ones.
pub(super) fn logarithmic(range: Span, whole: bool) -> Vec<Vec<Tick>> {
    let pattern = |mantissas: &[i64], stride: i32| -> Vec<Tick> {
        let as_power = stride > 1 || range.high >= 1e5 || range.low <= 1e-4;
        let label = |value| {
            if as_power && !(0.5..10.0).contains(&value) { scientific(value) } else { plain(value) }
        };
        in_decades(range, mantissas, stride)
            .map(|value| Tick { value, label: label(value).into() })
            .collect()
    };
    let mut candidates =
        if range.high < 4.0 * range.low { linear(range, whole) } else { Vec::new() };
    candidates.extend([&[1, 2, 5][..], &[1, 3]].map(|mantissas| pattern(mantissas, 1)));
    candidates.extend([1, 2, 3, 5, 10, 20, 50, 100].map(|stride| pattern(&[1], stride)));
    candidates.extend(linear(range, whole));
    candidates
}

/// The faint lines that show an axis to be logarithmic.
pub(super) fn minor(range: Span) -> Vec<f64> {
    let few_decades = range.high < 1e5 * range.low;
    in_decades(range, &[1, 2, 3, 4, 5, 6, 7, 8, 9], 1).filter(|_| few_decades).collect()
}

fn in_decades(range: Span, mantissas: &[i64], stride: i32) -> impl Iterator<Item = f64> {
    (decade(range.low)..=decade(range.high))
        .filter(move |exponent| exponent % stride == 0)
        .flat_map(move |exponent| {
            mantissas.iter().map(move |&mantissa| decimal(mantissa, exponent))
        })
        .filter(move |value| (range.low..=range.high).contains(value))
}

/// The grid's own values, if there is just one or all are round and short.
pub(super) fn at_values(values: &[f64]) -> Option<Vec<Tick>> {
    let is_short = |value: f64| value == 0.0 || (1e-3..1e5).contains(&value.abs());
    let is_round =
        |&value: &f64| is_short(value) && (rounded(value, 2) == value || value.fract() == 0.0);
    let ticks = values.iter().map(|&value| Tick { value, label: parameter(value).into() });
    (values.len() == 1 || values.iter().all(is_round)).then(|| ticks.collect())
}
