//! What a completed job is worth. Weights are exact, like time.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use num_integer::Integer;
use sha2::{Digest, Sha256};

use crate::limits::MAX_WEIGHT;
use crate::text::unknown_name;
use crate::{InputError, Rational};

/// A weight or a sum of weights, in the whole units of its [`Weights`].
pub type Weight = i128;

/// What is maximised.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    serde::Serialize,
    serde::Deserialize,
)]
#[serde(rename_all = "lowercase")]
pub enum Objective {
    /// Throughput: the number of completed jobs.
    #[default]
    Jobs,
    /// Utilisation: their total size, so w = p.
    Size,
    /// Weighted throughput: their total weight.
    Weight,
}

impl Objective {
    /// All of them, the default first.
    pub const ALL: [Self; 3] = [Self::Jobs, Self::Size, Self::Weight];

    /// Its name in flags, keys and results.
    pub fn name(self) -> &'static str {
        match self {
            Self::Jobs => "jobs",
            Self::Size => "size",
            Self::Weight => "weight",
        }
    }
}

impl fmt::Display for Objective {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Objective {
    type Err = InputError;

    fn from_str(name: &str) -> Result<Self, InputError> {
        let found = Self::ALL.into_iter().find(|objective| objective.name() == name);
        found.ok_or_else(|| unknown_name("objective", name, Self::ALL.map(Self::name)))
    }
}

/// One weight for each job, as whole units over a common denominator.
///
/// None is negative, and their sum is at most [`MAX_WEIGHT`], so no sum of them overflows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Weights {
    /// None if every job weighs 1.
    units: Option<Arc<[Weight]>>,
    denominator: Weight,
}

impl Weights {
    /// Every job weighs 1.
    pub const UNIT: Self = Self { units: None, denominator: 1 };

    /// The weights `units / denominator`. The units are made as coarse as the weights allow.
    pub fn new(mut units: Vec<Weight>, denominator: Weight) -> Result<Self, InputError> {
        if !(1..=MAX_WEIGHT).contains(&denominator) {
            return Err(beyond_limit());
        }
        if let Some(job) = units.iter().position(|&weight| weight < 0) {
            let weight = Rational::new(units[job], denominator).to_decimal();
            let job = job + 1;
            let message =
                format!("job number {job} has the negative weight {weight}; use 0 or more");
            return Err(InputError::new(message));
        }
        let step = units.iter().fold(denominator, |step, weight| match step {
            1 => 1,
            _ => step.gcd(&(weight % step)),
        });
        units.iter_mut().for_each(|weight| *weight /= step);
        if units.iter().fold(0, |sum: Weight, &weight| sum.saturating_add(weight)) > MAX_WEIGHT {
            return Err(beyond_limit());
        }
        let denominator = denominator / step;
        let are_unit = denominator == 1 && units.iter().all(|&weight| weight == 1);
        Ok(Self { units: (!are_unit).then(|| units.into()), denominator })
    }

    /// The same from fractions.
    pub fn from_rationals(weights: &[Rational]) -> Result<Self, InputError> {
        let denominator = weights.iter().try_fold(1, |common: Weight, weight| {
            let finer = weight.denom() / common.gcd(&weight.denom());
            common.checked_mul(finer).filter(|&common| common <= MAX_WEIGHT)
        });
        let denominator = denominator.ok_or_else(beyond_limit)?;
        let units = |weight: &Rational| weight.numer().saturating_mul(denominator / weight.denom());
        Self::new(weights.iter().map(units).collect(), denominator)
    }

    /// The weight of the job with this index, in units.
    pub fn of(&self, job: usize) -> Weight {
        self.units.as_ref().map_or(1, |units| units[job])
    }

    /// How many units make the weight 1.
    pub fn denominator(&self) -> Weight {
        self.denominator
    }

    /// `units` as the user counts weight.
    pub fn value(&self, units: Weight) -> Rational {
        Rational::new(units, self.denominator)
    }

    /// Whether every job weighs 1.
    pub fn are_unit(&self) -> bool {
        self.units.is_none()
    }

    /// SHA-256 of the weights in the order of their jobs, in hexadecimal. Empty for unit weights.
    pub fn fingerprint(&self) -> String {
        let Some(units) = &self.units else {
            return String::new();
        };
        let mut hash = Sha256::new();
        [self.denominator].iter().chain(&**units).for_each(|it| hash.update(it.to_le_bytes()));
        crate::text::hexadecimal(&hash.finalize())
    }

    /// Whether these can be the weights of so many jobs.
    pub(crate) fn fit(&self, jobs: usize) -> bool {
        self.units.as_ref().is_none_or(|units| units.len() == jobs)
    }

    /// The weights of these jobs, in that order.
    pub(crate) fn of_jobs(&self, jobs: &[usize]) -> Result<Self, InputError> {
        Self::new(jobs.iter().map(|&job| self.of(job)).collect(), self.denominator)
    }
}

fn beyond_limit() -> InputError {
    InputError::new(
        "the weights are beyond exact arithmetic: over their common denominator, their sum may \
         have 33 digits; round them, or change their unit",
    )
}
