use slackline_model::limits::require_machines;
use slackline_model::{Commitment, InputError, Rational};

/// What an algorithm knows before the first job arrives.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Setting {
    /// ε: every job has d − r ≥ (1 + ε)p.
    pub epsilon: Rational,
    /// δ for δ-commitment; none for commitment upon admission.
    pub delta: Option<Rational>,
    /// m
    pub machines: usize,
    /// The user's own β for the blocking algorithm.
    pub beta: Option<Rational>,
    /// The user's own γ for the blocking algorithm.
    pub gamma: Option<Rational>,
}

impl Setting {
    /// Needs 0 < δ < ε and at least one machine.
    pub fn new(
        epsilon: Rational,
        delta: Option<Rational>,
        machines: usize,
    ) -> Result<Self, InputError> {
        require_machines(machines)?;
        if !epsilon.is_positive() {
            let epsilon = epsilon.to_decimal();
            return Err(InputError::new(format!(
                "ε = {epsilon} leaves no slack; use an epsilon above 0, such as 0.5"
            )));
        }
        if let Some(delta) =
            delta.as_ref().filter(|&delta| !delta.is_positive() || *delta >= epsilon)
        {
            return Err(InputError::new(format!(
                "δ = {} must lie strictly between 0 and ε = {}; use a delta such as {}, or leave it \
                 out for commitment upon admission",
                delta.to_decimal(),
                epsilon.to_decimal(),
                (&epsilon / 2).to_decimal()
            )));
        }
        Ok(Self { epsilon, delta, machines, beta: None, gamma: None })
    }

    /// Replaces the paper's β or γ. Needs β ≥ 0 and 0 < γ ≤ 1.
    pub fn with_constants(
        self,
        beta: Option<Rational>,
        gamma: Option<Rational>,
    ) -> Result<Self, InputError> {
        if let Some(beta) = beta.as_ref().filter(|&beta| *beta < 0.into()) {
            let beta = beta.to_decimal();
            return Err(InputError::new(format!(
                "β = {beta} is negative; use a beta of 0 or more"
            )));
        }
        if let Some(gamma) =
            gamma.as_ref().filter(|&gamma| !gamma.is_positive() || *gamma > 1.into())
        {
            return Err(InputError::new(format!(
                "γ = {} does not make a child shorter than its parent; use a gamma above 0 and at most 1",
                gamma.to_decimal()
            )));
        }
        Ok(Self { beta, gamma, ..self })
    }

    /// The commitment that is asked for: δ-commitment, or without a δ, upon admission.
    pub fn commitment(&self) -> Commitment {
        self.delta.clone().map_or(Commitment::UponAdmission, Commitment::Delta)
    }

    /// min(ε, 1): the algorithms' constants are meant for small slack.
    pub(crate) fn capped_epsilon(&self) -> Rational {
        self.epsilon.clone().min(1.into())
    }
}
