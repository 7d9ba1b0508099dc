//! An algorithm's promise in words.

use slackline_model::{Commitment, Rational};
use slackline_online::Promise;
use slackline_results::{BoundSource, bound_text};

pub(crate) fn commitment(promise: &Promise) -> &'static str {
    match promise.commitment {
        _ if !promise.guaranteed => "no guarantee",
        Commitment::UponAdmission => "upon admission",
        Commitment::UponArrival => "upon arrival",
        Commitment::Delta(_) => "δ-commitment",
        _ => "never",
    }
}

/// The bounds on an algorithm's ratio. If it migrates, they are against the migratory optimum.
pub(crate) struct Bounds {
    /// The published one, or the user's.
    pub(crate) stated: Option<(BoundSource, f64)>,
    /// Slackline's own, where it says more.
    pub(crate) own: Option<f64>,
}

impl Bounds {
    pub(crate) fn of(promise: &Promise, machines: usize) -> Self {
        let stated =
            promise.bound_against(machines, promise.migrates).as_ref().map(Rational::to_f64);
        let source =
            if promise.bound_is_published { BoundSource::Published } else { BoundSource::User };
        let own = promise.own_bound().filter(|&own| stated.is_none_or(|stated| own < stated));
        Self { stated: stated.map(|bound| (source, bound)), own }
    }

    pub(crate) fn lowest(&self) -> Option<(BoundSource, f64)> {
        self.own.map(|own| (BoundSource::Slackline, own)).or(self.stated)
    }

    /// A sentence that says whose word each bound rests on.
    pub(crate) fn sentence(&self) -> String {
        let own =
            |own| format!("by Slackline's own proof, without peer review, {}", bound_text(own));
        let stated = self.stated.map(|(source, bound)| (source, bound_text(bound)));
        match (stated, self.own.map(own)) {
            (Some((BoundSource::User, bound)), _) => format!("Declared bound: {bound}."),
            (Some((_, bound)), Some(own)) => format!("Proven bound: {bound}; {own}."),
            (Some((_, bound)), None) => format!("Proven bound: {bound}."),
            (None, Some(own)) => format!("Proven bound: {own}."),
            (None, None) => "Proven bound: none.".into(),
        }
    }
}
