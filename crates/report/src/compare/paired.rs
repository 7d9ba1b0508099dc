//! The statistics of quotients, from runs of two algorithms on the same instances.
//!
//! Runs on one instance are not independent, so their logarithms are averaged first, and the
//! interval and the test count instances.

use slackline_results::Column;
use slackline_results::sample::{mean, standard_error};
use statrs::distribution::{Binomial, ContinuousCDF, DiscreteCDF, StudentsT};

use crate::data::{Data, RowIndex, Summary};
use crate::statistics::Span;

/// How an algorithm did against the baseline.
pub(super) struct Paired {
    pub(super) wins: usize,
    pub(super) ties: usize,
    pub(super) losses: usize,
    pub(super) instances: usize,
    /// The geometric mean. There is none if some quotients are 0 and others ∞.
    pub(super) quotient: Option<f64>,
    /// Its 95% interval.
    pub(super) interval: Option<Span>,
    pub(super) test: Option<Test>,
    /// The first run with the least quotient, and that quotient.
    pub(super) worst: (RowIndex, f64),
}

/// A two-sided test of the hypothesis that neither algorithm is better.
#[derive(Clone, Copy)]
pub(super) struct Test {
    pub(super) name: &'static str,
    pub(super) p: f64,
    /// Whether the evidence, strong or weak, is for the algorithm.
    pub(super) is_in_favour: bool,
}

impl Paired {
    /// None if none of `rows` has a quotient.
    pub(super) fn of(data: &Data, rows: &[RowIndex]) -> Option<Self> {
        let runs = || rows.iter().filter_map(|&row| Some((row, data.quotient(row)?)));
        let worst = runs().reduce(|worst, run| if run.1 < worst.1 { run } else { worst })?;
        let (rows, logarithms): (Vec<_>, Vec<_>) = runs().map(|(row, it)| (row, it.ln())).unzip();
        // Exactly, since a float does not tell weights of 20 digits apart.
        let value = |row| data.weight(row, &Column::Value);
        let orders = || rows.iter().map(|&row| value(row).cmp(&data.partner(row).and_then(value)));
        let sample = data.by_instance(&rows, &logarithms);
        let Summary { mean, interval, .. } = Summary::of(data, &rows, &Column::Quotient);
        Some(Self {
            wins: orders().filter(|order| order.is_gt()).count(),
            ties: orders().filter(|order| order.is_eq()).count(),
            losses: orders().filter(|order| order.is_lt()).count(),
            instances: sample.len(),
            quotient: mean.map(|mean| mean.low),
            interval,
            test: (sample.len() > 1).then(|| t_test(&sample).unwrap_or_else(|| sign_test(&sample))),
            worst,
        })
    }
}

/// Student's test needs finite values that differ.
fn t_test(sample: &[f64]) -> Option<Test> {
    let (mean, error) = mean(sample).zip(standard_error(sample).filter(|&error| error > 0.0))?;
    let t = StudentsT::new(0.0, 1.0, (sample.len() - 1) as f64).ok()?;
    Some(Test { name: "t", p: 2.0 * t.sf((mean / error).abs()), is_in_favour: mean > 0.0 })
}

fn sign_test(sample: &[f64]) -> Test {
    let count = |wanted: fn(&&f64) -> bool| sample.iter().filter(wanted).count() as u64;
    let (above, below) = (count(|it| **it > 0.0), count(|it| **it < 0.0));
    let tail = Binomial::new(0.5, above + below).map_or(1.0, |it| it.cdf(above.min(below)));
    Test { name: "sign", p: (2.0 * tail).min(1.0), is_in_favour: above > below }
}

/// Holm's adjustment: the chance is at most p that any true hypothesis gets a value up to p.
pub(super) fn holm(values: &mut [&mut f64]) {
    values.sort_by(|a, b| a.total_cmp(b));
    let (count, mut least) = (values.len(), 0.0);
    for (smaller, p) in values.iter_mut().enumerate() {
        least = (**p * (count - smaller) as f64).clamp(least, 1.0);
        **p = least;
    }
}
