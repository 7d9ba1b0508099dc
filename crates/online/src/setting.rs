use std::collections::BTreeMap;

use slackline_model::limits::require_machines;
use slackline_model::{Commitment, InputError, Objective, Rational, Value};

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
    /// What is maximised.
    pub objective: Objective,
    /// The algorithm's parameters that have a value, given or by default.
    pub parameters: BTreeMap<String, Value>,
    /// What a randomised algorithm seeds its generator with.
    pub seed: u64,
    /// See [`with_constants`](Self::with_constants).
    pub beta: Option<Rational>,
    /// See [`with_constants`](Self::with_constants).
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
        let (objective, parameters) = Default::default();
        Ok(Self {
            epsilon,
            delta,
            machines,
            objective,
            parameters,
            seed: 0,
            beta: None,
            gamma: None,
        })
    }

    /// The same for another objective than the number of jobs.
    #[must_use]
    pub fn with_objective(self, objective: Objective) -> Self {
        Self { objective, ..self }
    }

    /// The value of the algorithm's parameter `name`, if that is a number.
    pub fn number(&self, name: &str) -> Option<&Rational> {
        match self.parameters.get(name)? {
            Value::Number(number) => Some(number),
            Value::Text(_) => None,
        }
    }

    /// The value of the algorithm's parameter `name`, if that is a word.
    pub fn text(&self, name: &str) -> Option<&str> {
        match self.parameters.get(name)? {
            Value::Number(_) => None,
            Value::Text(text) => Some(text),
        }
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
