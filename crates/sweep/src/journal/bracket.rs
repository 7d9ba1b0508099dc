//! What the journal's records say about one optimum. Its ends are in the units of its weights.

use std::time::Duration;

use slackline_model::Weight;

/// The best that any record says about an optimum. The order of the records does not matter.
#[derive(Clone, Copy)]
pub(crate) struct Bracket {
    pub(crate) lower: Weight,
    pub(crate) upper: Weight,
    /// An earlier release stored `upper` without a proof. It is shown until a solve replaces it.
    pub(crate) is_unconfirmed: bool,
    /// The experiment asks for a certificate, and there is none. It is shown until there is one.
    pub(crate) lacks_certificate: bool,
    /// A solver has finished with it.
    pub(crate) solved: bool,
    /// Solving it again, as the plan says, would only repeat an earlier solve.
    pub(super) exhausted: bool,
    /// The time of all its solves.
    pub(super) seconds: f32,
}

/// (upper − lower)/upper, which `gap` limits.
pub(crate) fn width(lower: Weight, upper: Weight) -> f64 {
    upper.saturating_sub(lower).max(0) as f64 / upper.max(1) as f64
}

impl Bracket {
    pub(super) const UNKNOWN: Self = Self {
        lower: 0,
        upper: Weight::MAX,
        is_unconfirmed: false,
        lacks_certificate: false,
        solved: false,
        exhausted: false,
        seconds: 0.0,
    };

    /// The ends that a solve may rely on.
    pub(crate) fn proven(self) -> [Weight; 2] {
        match self {
            Self { lacks_certificate: true, .. } => [0, Weight::MAX],
            Self { is_unconfirmed: true, .. } => [self.lower, Weight::MAX],
            _ => [self.lower, self.upper],
        }
    }

    pub(crate) fn width(self) -> f64 {
        width(self.lower, self.upper)
    }

    pub(crate) fn spent(self) -> Duration {
        Duration::try_from_secs_f32(self.seconds).unwrap_or(Duration::MAX)
    }

    /// Whether a row may show it.
    pub(crate) fn is_known(self) -> bool {
        self.solved || self.lower >= self.upper
    }

    /// Whether it has to be solved, however little time there is.
    pub(crate) fn is_missing(self) -> bool {
        !self.is_known() || self.is_unconfirmed || self.lacks_certificate
    }

    /// Whether it is missing, or solving it again could bring it nearer to `gap`.
    pub(crate) fn needs_solving(self, gap: f64) -> bool {
        self.is_missing() || (self.width() > gap && !self.exhausted)
    }
}
