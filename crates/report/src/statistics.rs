//! Ranges, the maximum, quantiles and power laws.
//!
//! Where an optimum is not proven a run has a range of values. Each statistic is then a range
//! too, and holds whatever the true optima are.

pub(crate) use slackline_results::sample::{margin, mean};

/// A value that lies between two ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    /// The value is at least this.
    pub low: f64,
    /// It is at most this.
    pub high: f64,
}

impl From<[f64; 2]> for Span {
    fn from([low, high]: [f64; 2]) -> Self {
        Self { low, high }
    }
}

impl Span {
    /// A value that is known.
    pub fn exact(value: f64) -> Self {
        Self { low: value, high: value }
    }

    /// Whether the ends are equal.
    pub fn is_exact(self) -> bool {
        self.low == self.high
    }

    /// The lower end and the upper.
    pub fn ends(self) -> [f64; 2] {
        [self.low, self.high]
    }

    /// The least span that holds all `values`, if there are any.
    pub fn around(values: impl IntoIterator<Item = f64>) -> Option<Self> {
        let join = |a: Self, b: Self| Self { low: a.low.min(b.low), high: a.high.max(b.high) };
        values.into_iter().map(Self::exact).reduce(join)
    }
}

pub(crate) fn maximum(values: &[f64]) -> Option<f64> {
    values.iter().copied().reduce(f64::max)
}

/// The quantile of `sorted`, interpolated linearly as R and NumPy do by default.
pub(crate) fn quantile(sorted: &[f64], share: f64) -> f64 {
    let place = share * (sorted.len() - 1) as f64;
    let (below, above) = (sorted[place.floor() as usize], sorted[place.ceil() as usize]);
    if below == above || below.is_infinite() {
        below
    } else {
        below + (above - below) * place.fract()
    }
}

/// y = factor · x^exponent
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PowerLaw {
    pub(crate) factor: f64,
    /// The slope on logarithmic axes.
    pub exponent: f64,
}

impl PowerLaw {
    /// Least squares on the logarithms of the finite, positive points. It needs two different x.
    pub fn fit(points: impl IntoIterator<Item = (f64, f64)>) -> Option<Self> {
        let logarithms = points.into_iter().map(|(x, y)| (x.ln(), y.ln()));
        let (xs, ys): (Vec<f64>, Vec<f64>) =
            logarithms.filter(|(x, y)| x.is_finite() && y.is_finite()).unzip();
        let (mean_x, mean_y) = (mean(&xs)?, mean(&ys)?);
        let spread: f64 = xs.iter().map(|x| (x - mean_x).powi(2)).sum();
        let together: f64 = xs.iter().zip(&ys).map(|(x, y)| (x - mean_x) * (y - mean_y)).sum();
        let exponent = together / spread;
        exponent.is_finite().then(|| Self { factor: (mean_y - exponent * mean_x).exp(), exponent })
    }

    pub(crate) fn at(self, x: f64) -> f64 {
        self.factor * x.powf(self.exponent)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quantiles_interpolate_between_neighbours() {
        let values = [1.0, 2.0, 4.0, 10.0];
        assert_eq!(
            [0.0, 0.25, 0.5, 0.75, 1.0].map(|q| quantile(&values, q)),
            [1.0, 1.75, 3.0, 5.5, 10.0]
        );
        assert_eq!(quantile(&[1.0, f64::INFINITY, f64::INFINITY], 0.75), f64::INFINITY);
    }

    #[test]
    fn a_power_law_is_fitted_to_the_finite_points() {
        // In powers of 2 the points are (0, 0), (1, 2) and (2, 3): slope 3/2, intercept 1/6.
        let law =
            PowerLaw::fit([(1.0, 1.0), (2.0, 4.0), (4.0, 8.0), (8.0, f64::INFINITY)]).unwrap();
        assert!(
            (law.exponent - 1.5).abs() < 1e-12 && (law.factor.log2() - 1.0 / 6.0).abs() < 1e-12
        );
        assert_eq!(PowerLaw::fit([(3.0, 1.0), (3.0, 2.0), (3.0, 5.0)]), None);
    }
}
