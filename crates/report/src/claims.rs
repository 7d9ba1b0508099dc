//! The numbers behind the figure of the true ratio.

use slackline_model::Rational;

/// The name of its figure.
pub const TRUE_RATIO: &str = "true-ratio";

/// What is known at one ε and δ, on one machine.
pub struct Sides {
    /// ε
    pub epsilon: Rational,
    /// δ
    pub delta: Option<Rational>,
    /// The worst checked ratio of all runs.
    pub found: f64,
    /// That of the runs on random jobs.
    pub random: Option<f64>,
    /// Slackline's bound.
    pub sharp_bound: f64,
    /// The paper's.
    pub bound: f64,
}

/// The settings in which an adversary has played.
#[derive(Default)]
pub struct TrueRatio {
    /// With commitment upon admission, from the largest ε down.
    pub over_epsilon: Vec<Sides>,
    /// At the largest ε of those with the most values of δ, from the least δ up.
    pub over_delta: Vec<Sides>,
}
