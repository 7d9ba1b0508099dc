//! δ′, s, β, γ and the bounds that follow from them.

use slackline_model::limits::MAX_TICKS;
use slackline_model::{Commitment, InputError, Rational, Ticks};

use super::tuning;
use crate::sharp_bound::Owned;
use crate::{Parameter, Promise, Setting};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Variant {
    /// Algorithm 1 as published at ESA.
    Conference,
    /// arXiv:1912.10769v2, which compares sizes instead of classes.
    Journal,
    /// Algorithm 1 with the β and γ that give the best bound.
    Tuned,
}

impl Variant {
    /// Without a value, β and γ are the paper's, which depend on δ′.
    pub(super) fn parameters(self) -> Vec<Parameter> {
        match self {
            Self::Tuned => Vec::new(),
            Self::Conference | Self::Journal => vec![
                Parameter::tested("beta", None, require_beta),
                Parameter::tested("gamma", None, require_gamma),
            ],
        }
    }
}

pub(crate) fn require_beta(beta: &Rational) -> Result<(), InputError> {
    if *beta >= 0.into() {
        return Ok(());
    }
    Err(InputError::new(format!("β = {} is negative; use a beta of 0 or more", beta.to_decimal())))
}

pub(crate) fn require_gamma(gamma: &Rational) -> Result<(), InputError> {
    if gamma.is_positive() && *gamma <= 1.into() {
        return Ok(());
    }
    Err(InputError::new(format!(
        "γ = {} does not make a child shorter than its parent; use a gamma above 0 and at most 1",
        gamma.to_decimal()
    )))
}

#[derive(Clone, Debug)]
pub(crate) struct Constants {
    pub(crate) variant: Variant,
    pub(crate) epsilon: Rational,
    /// δ′, which decides how long a job is available.
    pub(crate) delta: Rational,
    /// min(δ′, 1): the paper's δ wherever it sets a length. They differ only for ε > 1.
    pub(crate) s: Rational,
    pub(crate) beta: Rational,
    pub(crate) gamma: Rational,
}

impl Constants {
    pub(crate) fn new(setting: &Setting, variant: Variant) -> Result<Self, InputError> {
        let least = setting.capped_epsilon() / 2;
        let delta = setting.delta.clone().filter(|delta| *delta > least).unwrap_or(least);
        let s = delta.clone().min(1.into());
        let (beta, gamma) = match variant {
            Variant::Tuned => tuning::best_beta_and_gamma(&s)?,
            Variant::Conference | Variant::Journal => (
                setting.number("beta").cloned().unwrap_or_else(|| s.recip() * 16),
                setting.number("gamma").cloned().unwrap_or_else(|| &s / 16),
            ),
        };
        Ok(Self { variant, epsilon: setting.epsilon.clone(), delta, s, beta, gamma })
    }

    /// Those of a finished run. The variants differ in nothing that an audit reads.
    pub(crate) fn promised(setting: &Setting, promise: &Promise) -> Option<Self> {
        let (beta, gamma) = promise.beta_and_gamma()?;
        let papers = Self::new(setting, Variant::Conference).ok()?;
        Some(Self { beta: beta.clone(), gamma: gamma.clone(), ..papers })
    }

    /// Makes sp and βp whole. Thresholds are only compared with, so they need no factor.
    pub(super) fn denominator(&self) -> Ticks {
        self.s.denom().saturating_mul((&self.beta * self.s.denom()).denom())
    }

    /// (1 + δ)p
    pub(crate) fn interval_length(&self, processing: Ticks) -> Ticks {
        processing + self.s.times_floor(processing)
    }

    /// βp, cut where it outlasts every interval.
    pub(super) fn blocking_length(&self, processing: Ticks) -> Ticks {
        self.beta.times_floor(processing).min(MAX_TICKS)
    }

    pub(super) fn promise(&self, commitment: Commitment) -> Promise {
        let guaranteed = self.meets_lemma_4() && self.meets_inequality_1();
        let mut promise = Promise::new(if guaranteed { commitment } else { Commitment::None })
            .with_delta_effective(self.delta.clone())
            .with_constant("beta", self.beta.clone())
            .with_constant("gamma", self.gamma.clone());
        promise.guaranteed = guaranteed;
        if !guaranteed {
            return promise;
        }
        let additive = if self.variant == Variant::Journal { 5 } else { 4 };
        promise.with_published_bound(self.alpha() + additive).with_own_bound(self.charge())
    }

    /// 1 + 2δ: Lemma 4's bound on |S(j)|/p.
    pub(crate) fn longest_stretch(&self) -> Rational {
        &self.s * 2 + 1
    }

    fn meets_lemma_4(&self) -> bool {
        self.longest_stretch() * &self.gamma <= self.s
    }

    fn meets_inequality_1(&self) -> bool {
        let (stretch, half_beta) = (self.longest_stretch(), &self.beta / 2);
        let share = &half_beta / (&half_beta + &stretch);
        share * (&self.s + 1 - stretch * &self.gamma * 2) >= 1.into()
    }

    /// The sharper bound's formula. A job owns (1 + s)p at the threshold γp, and βp at p/2.
    pub(crate) fn charge(&self) -> f64 {
        let [interval, beta, gamma] =
            [&(&self.s + 1), &self.beta, &self.gamma].map(Rational::to_f64);
        let owned = Owned {
            weight: interval / gamma + 2.0 * beta,
            span: (interval + beta) / gamma,
            thresholds: 2,
            parts_are_long: &self.epsilon - &self.delta <= &self.s + 1,
        };
        owned.charge(&self.epsilon, &self.delta)
    }

    /// α of Theorem 7.
    pub(crate) fn alpha(&self) -> Rational {
        &self.epsilon / (&self.epsilon - &self.delta)
            * (&self.beta * 2 + self.longest_stretch() / &self.gamma)
    }
}
