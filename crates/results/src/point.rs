//! Where a run is in the grid, and what its algorithm promises there.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use slackline_model::{Objective, Rational, Value};

use crate::BoundSource;

/// A point of the grid, and the algorithm that ran there.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Point {
    /// ε
    pub epsilon: Rational,
    /// δ as requested; none for commitment upon admission.
    pub delta: Option<Rational>,
    /// The δ′ that the algorithm used, if it uses one.
    pub delta_effective: Option<Rational>,
    /// m
    pub machines: usize,
    /// How much faster the algorithm's machines are than the optimum's.
    #[serde(default = "one", skip_serializing_if = "is_one")]
    pub speed: Rational,
    /// What a completed job is worth.
    #[serde(default, skip_serializing_if = "is_default")]
    pub objective: Objective,
    /// Whether the optimum may migrate.
    pub migration: bool,
    /// The algorithm's name.
    pub algorithm: String,
    /// Every parameter that the algorithm declares, in its order. Points can share the list.
    #[serde(default, skip_serializing_if = "<[_]>::is_empty")]
    pub parameters: Arc<[Parameter]>,
    /// Whether the algorithm migrates. With `migration` false and m > 1, it may beat the optimum.
    pub algorithm_migrates: bool,
    /// False where the user's parameters void the algorithm's commitment and bound.
    pub guaranteed: bool,
    /// Above 0 where a release has corrected what the algorithm does here.
    #[serde(default, skip_serializing_if = "is_default")]
    pub revision: u32,
    /// The published bound on the ratio, or the user's: against this optimum, at this speed and for
    /// this objective.
    pub bound: Option<f64>,
    /// The lower of `bound` and Slackline's own.
    #[serde(default)]
    pub sharp_bound: Option<f64>,
    /// Whether `bound` is what a user's algorithm says of itself.
    #[serde(default, skip_serializing_if = "is_default")]
    pub bound_is_users: bool,
}

/// A parameter of an algorithm, as it was set for a run.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Parameter {
    /// The name that the algorithm gives it.
    pub name: String,
    /// None where the algorithm works it out from the setting.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub value: Option<Value>,
    /// Whether the experiment leaves it to the algorithm.
    #[serde(default, skip_serializing_if = "is_default")]
    pub is_default: bool,
}

fn one() -> Rational {
    1.into()
}

fn is_one(number: &Rational) -> bool {
    *number == one()
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

impl Point {
    /// An algorithm without parameters or bounds, on one machine of speed 1, that counts jobs.
    pub fn new(algorithm: &str, epsilon: Rational) -> Self {
        Self {
            epsilon,
            delta: None,
            delta_effective: None,
            machines: 1,
            speed: one(),
            objective: Objective::default(),
            migration: false,
            algorithm: algorithm.into(),
            parameters: Arc::default(),
            algorithm_migrates: false,
            guaranteed: true,
            revision: 0,
            bound: None,
            sharp_bound: None,
            bound_is_users: false,
        }
    }

    /// The parameter called `name`, if the algorithm declares one.
    pub fn parameter(&self, name: &str) -> Option<&Parameter> {
        self.parameters.iter().find(|parameter| parameter.name == name)
    }

    /// The value of that parameter, if it is a number.
    pub fn number(&self, name: &str) -> Option<&Rational> {
        match self.parameter(name)?.value.as_ref()? {
            Value::Number(number) => Some(number),
            Value::Text(_) => None,
        }
    }

    /// The `sharp_bound`, where it says more than the `bound`. It is then Slackline's own.
    pub fn sharper_bound(&self) -> Option<f64> {
        self.sharp_bound.filter(|&sharp| self.bound.is_none_or(|bound| sharp < bound))
    }

    /// The bound that rests on `source`, if there is one.
    pub fn bound_from(&self, source: BoundSource) -> Option<f64> {
        match source {
            BoundSource::Published => self.bound.filter(|_| !self.bound_is_users),
            BoundSource::User => self.bound.filter(|_| self.bound_is_users),
            BoundSource::Slackline => self.sharper_bound(),
        }
    }

    /// What the lowest bound rests on.
    pub fn bound_source(&self) -> Option<BoundSource> {
        BoundSource::ALL.into_iter().rfind(|&source| self.bound_from(source).is_some())
    }
}
