//! An algorithm's promise in words.

use slackline_model::{Commitment, Rational};
use slackline_online::Promise;

pub(crate) fn commitment(promise: &Promise) -> &'static str {
    match promise.commitment {
        _ if !promise.guaranteed => "no guarantee",
        Commitment::UponAdmission => "upon admission",
        Commitment::UponArrival => "upon arrival",
        Commitment::Delta(_) => "δ-commitment",
        _ => "never",
    }
}

/// A bound is rounded up, so that it stays one.
pub(crate) fn bound(bound: Option<&Rational>) -> String {
    bound.map_or("none".into(), |bound| Rational::new(bound.times_ceil(10), 10).to_decimal())
}
