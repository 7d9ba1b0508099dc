//! The statistics of a group of rows.

use slackline_results::{Column, Point};

use super::{Data, RowIndex};
use crate::statistics::{Span, margin, maximum, mean};

/// What some runs measured in one column.
#[derive(Clone, Debug, Default)]
pub(crate) struct Summary {
    /// Runs that have a value.
    pub(crate) runs: usize,
    pub(crate) failed: usize,
    /// Runs whose value is a range.
    pub(crate) unproven: usize,
    pub(crate) max: Option<Span>,
    /// The first run with the largest lower end.
    pub(crate) worst: Option<RowIndex>,
    /// Of quotients it is the geometric mean.
    pub(crate) mean: Option<Span>,
    /// The 95% interval of the mean. It needs two instances, and finite values.
    pub(crate) interval: Option<Span>,
    /// The largest proven bound on the ratio, if every run has one.
    pub(crate) bound: Option<f64>,
    /// Likewise for the best proven one.
    pub(crate) sharp_bound: Option<f64>,
}

/// A mean, with an interval that counts the runs on one instance as one.
#[derive(Clone, Copy)]
struct Average {
    mean: f64,
    interval: Option<[f64; 2]>,
}

impl Average {
    fn arithmetic(data: &Data, rows: &[RowIndex], values: &[f64]) -> Option<Self> {
        Some(Self::around(mean(values)?, &data.by_instance(rows, values)))
    }

    fn geometric(data: &Data, rows: &[RowIndex], values: &[f64]) -> Option<Self> {
        let sample = data.by_instance(rows, &Vec::from_iter(values.iter().map(|it| it.ln())));
        let Self { mean, interval } = Self::around(mean(&sample)?, &sample);
        Some(Self { mean: mean.exp(), interval: interval.map(|ends| ends.map(f64::exp)) })
    }

    fn around(mean: f64, sample: &[f64]) -> Self {
        Self { mean, interval: margin(sample).map(|margin| [mean - margin, mean + margin]) }
    }
}

impl Summary {
    pub(crate) fn of(data: &Data, rows: &[RowIndex], column: &Column) -> Self {
        let values = || rows.iter().filter_map(|&row| Some((row, data.span(row, column)?)));
        let (lows, highs): (Vec<f64>, Vec<f64>) =
            values().map(|(_, span)| (span.low, span.high)).unzip();
        let valued: Vec<RowIndex> = values().map(|(row, _)| row).collect();
        let average = |values: &[f64]| match column {
            Column::Quotient => Average::geometric(data, &valued, values),
            _ => Average::arithmetic(data, &valued, values),
        };
        let lower = average(&lows);
        let ends = lower.zip(if lows == highs { lower } else { average(&highs) });
        let max = maximum(&lows).zip(maximum(&highs)).map(|(low, high)| Span { low, high });
        let mean = ends.map(|(lower, upper)| Span { low: lower.mean, high: upper.mean });
        let interval = ends.and_then(|(lower, upper)| {
            Span::around([lower.interval?, upper.interval?].into_iter().flatten())
        });
        let largest = |bound: fn(&Point) -> Option<f64>| {
            let bounds = rows.iter().map(|&row| bound(&data.row(row).point));
            bounds.reduce(|a, b| Some(a?.max(b?))).flatten()
        };
        Self {
            runs: lows.len(),
            failed: rows.iter().filter(|&&row| data.row(row).outcome.is_err()).count(),
            unproven: lows.iter().zip(&highs).filter(|(low, high)| low != high).count(),
            worst: max
                .and_then(|max| values().find(|(_, span)| span.low == max.low))
                .map(|(row, _)| row),
            max,
            mean,
            interval,
            bound: largest(|point| point.bound),
            sharp_bound: largest(|point| point.sharp_bound),
        }
    }

    /// The `sharp_bound`, where it says more than the `bound`.
    pub(crate) fn sharper_bound(&self) -> Option<f64> {
        self.sharp_bound.filter(|_| self.sharp_bound != self.bound)
    }
}
