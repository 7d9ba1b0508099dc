//! The mean of independent draws, and how far it may be off.

use std::cell::RefCell;
use std::collections::HashMap;

use statrs::distribution::{ContinuousCDF, StudentsT};

/// The arithmetic mean, if there are values.
pub fn mean(values: &[f64]) -> Option<f64> {
    let [least, most] = [f64::min, f64::max].map(|end| values.iter().copied().reduce(end));
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    // Rounding must not move the mean of equal values off them.
    (!mean.is_nan()).then_some(mean.max(least?).min(most?))
}

/// The standard error of the mean. It needs two values, and finite ones.
pub fn standard_error(values: &[f64]) -> Option<f64> {
    let mean = mean(values).filter(|_| values.len() > 1)?;
    let count = values.len() as f64;
    let variance = values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / (count - 1.0);
    Some((variance / count).sqrt()).filter(|error| error.is_finite())
}

/// Half the width of the 95% interval of the mean, by Student's t.
pub fn margin(values: &[f64]) -> Option<f64> {
    standard_error(values).map(|error| critical_t(values.len() - 1) * error)
}

fn critical_t(freedom: usize) -> f64 {
    thread_local! {
        /// The quantile is found by iteration, and a large table asks for the same one in each row.
        static KNOWN: RefCell<HashMap<usize, f64>> = RefCell::default();
    }
    // Beyond this the quantile moves in its fifth digit only, and its iteration loses precision.
    const LARGEST: usize = 50_000;
    let quantile = || {
        let t = StudentsT::new(0.0, 1.0, freedom.min(LARGEST) as f64);
        t.map_or(f64::NAN, |t| t.inverse_cdf(0.975))
    };
    KNOWN.with_borrow_mut(|known| *known.entry(freedom).or_insert_with(quantile))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn critical_values_match_the_published_table_of_students_t() {
        let table =
            [(1, 12.706), (2, 4.303), (4, 2.776), (19, 2.093), (100, 1.984), (5_000_000, 1.960)];
        for (freedom, published) in table {
            assert!((critical_t(freedom) - published).abs() < 5e-4, "{freedom} degrees of freedom");
        }
    }

    #[test]
    fn equal_values_have_their_own_mean_and_no_margin() {
        assert_eq!((mean(&[0.1; 3]), margin(&[0.1; 3])), (Some(0.1), Some(0.0)));
    }

    #[test]
    fn one_value_or_an_infinite_one_has_no_interval() {
        assert_eq!(margin(&[2.0]), None);
        assert_eq!(margin(&[2.0, f64::INFINITY]), None);
        assert_eq!(mean(&[2.0, f64::INFINITY]), Some(f64::INFINITY));
    }
}
