//! σ, δ and K, and the bound that follows from them.

use slackline_model::{Commitment, InputError, Rational, Ticks};

use super::price::{Margins, Tariff};
use crate::{Parameter, Promise, Setting};

/// The largest σ and K. Up to here, no margin within exact time overflows.
const LARGEST: i128 = 1000;
/// Unless 1/σ is whole, each alarm needs a finer fraction than the last. They are then rounded up
/// to a grid with at least this many steps in the shortest job.
const ALARM_STEPS: Ticks = 1_000_000;

/// A choice of constants for each ε.
#[derive(Clone, Copy)]
pub(crate) enum Preset {
    /// `room`: for many jobs on ordinary input.
    Ordinary,
    /// `room-safe`: for a low bound.
    Safe,
    /// `room-credit`, while it has credit.
    Bold,
}

pub(super) struct Constants {
    pub(super) epsilon: Rational,
    pub(super) sigma: Rational,
    pub(super) delta: Rational,
    k: Rational,
    /// G = 1 + σ + K
    pub(super) g: Rational,
}

pub(super) fn parameters() -> [Parameter; 3] {
    let above = |name, least: i128| {
        Parameter::tested(name, None, move |value| {
            if *value > least.into() && *value <= LARGEST.into() {
                return Ok(());
            }
            Err(InputError::new(format!(
                "{} is out of range; use a number above {least} and at most {LARGEST}",
                value.to_decimal()
            )))
        })
    };
    [above("sigma", 0), above("delta", 0), above("K", -1)]
}

impl Constants {
    /// The preset's, where the user has chosen no others.
    pub(super) fn new(setting: &Setting, preset: Preset) -> Self {
        let ceiling = |number: Rational| Rational::from(number.times_ceil(1));
        let halves = setting.capped_epsilon().recip() * 2;
        let (n, delta_over_sigma, k) = match preset {
            Preset::Ordinary => (ceiling(halves + 2) * 4, 2.into(), Rational::new(1, 4)),
            Preset::Safe => {
                let n = ceiling(halves);
                (n.clone(), Rational::new(3, 2), ceiling(&n / 3) / n)
            }
            Preset::Bold => (ceiling(halves * 5 / 4), Rational::new(9, 8), Rational::new(1, 50)),
        };
        let chosen = |name| setting.number(name).cloned();
        let sigma = chosen("sigma").unwrap_or(n.recip());
        let delta = chosen("delta")
            .or(Some(&sigma * delta_over_sigma).filter(|delta| *delta < setting.epsilon))
            .unwrap_or((&sigma + &setting.epsilon) / 2);
        let delta = setting.delta.iter().cloned().fold(delta, Rational::max);
        Self::of(setting, sigma, delta, chosen("K").unwrap_or(k))
    }

    /// With the same σ, and a δ and K that give nearly the lowest bound for it.
    pub(super) fn cautious(&self, setting: &Setting) -> Self {
        let e = setting.capped_epsilon();
        let delta = &e - (&e - &self.sigma) * &e / 2;
        let k = Rational::new(1, 2).max(self.k.clone());
        Self::of(setting, self.sigma.clone(), delta.max(self.delta.clone()), k)
    }

    /// The constants that a run is audited against. One without a guarantee is held to those of
    /// `room`, and so serves as a control.
    pub(super) fn audited(setting: &Setting, promise: &Promise) -> Self {
        match (promise.constant("sigma"), &promise.delta_effective, promise.constant("K")) {
            (Some(sigma), Some(delta), Some(k)) => {
                Self::of(setting, sigma.clone(), delta.clone(), k.clone())
            }
            _ => {
                let mut plain = setting.clone();
                plain.parameters.clear();
                Self::new(&plain, Preset::Ordinary)
            }
        }
    }

    /// The cautious constants that `promise` names, and otherwise these.
    pub(super) fn backed_by(&self, setting: &Setting, promise: &Promise) -> Self {
        let named = |name, own| promise.constant(name).unwrap_or(own).clone();
        let (delta, k) = (named("cautious_delta", &self.delta), named("cautious_K", &self.k));
        Self::of(setting, self.sigma.clone(), delta, k)
    }

    fn of(setting: &Setting, sigma: Rational, delta: Rational, k: Rational) -> Self {
        Self { epsilon: setting.epsilon.clone(), g: &sigma + 1 + &k, sigma, delta, k }
    }

    /// Makes Gp whole, and σt at every event.
    pub(super) fn denominator(&self) -> Ticks {
        let exact = self.sigma.denom().saturating_mul((&self.k * self.sigma.denom()).denom());
        if self.rounds_alarms() { exact.saturating_mul(ALARM_STEPS) } else { exact }
    }

    fn rounds_alarms(&self) -> bool {
        self.sigma.numer() > 1
    }

    /// (1 + σ)·`work`
    pub(super) fn inflated(&self, work: Ticks) -> Ticks {
        work + self.sigma.times_floor(work)
    }

    /// The least t with σt ≥ `room` for which σt is whole.
    pub(super) fn time_to_gain(&self, room: Ticks) -> Ticks {
        let steps =
            if self.rounds_alarms() { -(-room).div_euclid(self.sigma.numer()) } else { room };
        steps.saturating_mul(self.sigma.denom())
    }

    /// The G of fact 4: no available job ever sees this many times its size as room.
    pub(super) fn waiting_factor(&self) -> Rational {
        if self.rounds_alarms() { &self.sigma / ALARM_STEPS + &self.g } else { self.g.clone() }
    }

    /// η: a job that is never admitted is available for at least ηp.
    pub(super) fn eta(&self) -> Rational {
        &self.epsilon - &self.delta
    }

    /// κ: an admission leaves the room κp (fact 2).
    pub(super) fn kappa(&self) -> Rational {
        (&self.delta - &self.sigma).min(self.k.clone())
    }

    /// Whether the theorem covers these values.
    pub(super) fn is_valid(&self) -> bool {
        self.kappa().is_positive() && self.eta().is_positive()
    }

    /// a: what one admission adds at most to σ∫dt/R (Lemma 2).
    pub(super) fn a(&self) -> f64 {
        self.tariff().payment(self.least_margins())
    }

    /// The least that an admission leaves.
    pub(super) fn least_margins(&self) -> Margins {
        Margins { room: self.kappa().to_f64(), below: self.k.to_f64() }
    }

    pub(super) fn tariff(&self) -> Tariff {
        let g_over_sigma = self.waiting_factor() / &self.sigma;
        Tariff {
            sigma: self.sigma.to_f64(),
            g_over_sigma: g_over_sigma.to_f64(),
            overhang: (&self.delta + 1).to_f64(),
            reach: ((&self.sigma + 1) * &g_over_sigma).to_f64() / self.eta().to_f64(),
        }
    }

    /// c, the competitive ratio.
    pub(super) fn bound(&self) -> f64 {
        1.0 + self.tariff().price(self.least_margins())
    }

    pub(super) fn promise(&self, commitment: Commitment) -> Promise {
        if !self.is_valid() {
            let mut promise = Promise::new(Commitment::None);
            promise.guaranteed = false;
            return promise.with_delta_effective(self.delta.clone());
        }
        Promise::new(commitment)
            .with_own_bound(self.bound())
            .with_delta_effective(self.delta.clone())
            .with_constant("sigma", self.sigma.clone())
            .with_constant("K", self.k.clone())
    }

    /// `promise`, with the bound of these cautious constants.
    pub(super) fn backing(&self, promise: Promise) -> Promise {
        promise
            .with_own_bound(self.bound())
            .with_constant("cautious_delta", self.delta.clone())
            .with_constant("cautious_K", self.k.clone())
    }
}
