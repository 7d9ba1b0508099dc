//! The other names that β, γ and the audit have in the interface. All of them are here.

use slackline_model::{InputError, Instance, Rational, Schedule, Value};

use crate::audit::measures;
use crate::blocking::{require_beta, require_gamma};
use crate::{Algorithm, Promise, Run, Setting};

/// The parameters that also have a flag, a key in `[grid]` and a field in [`Setting`] of their own.
/// There they apply to every algorithm that declares them.
pub const PARAMETER_ALIASES: [&str; 2] = ["beta", "gamma"];

/// The columns of the blocking algorithm's audit, in order. An audited sweep always has them.
pub const AUDIT_COLUMNS: &[&str] = &{
    let mut names = [""; measures::ALL.len()];
    let mut index = 0;
    while index < names.len() {
        names[index] = measures::ALL[index].name();
        index += 1;
    }
    names
};

/// [`Run::audit`], with the measures by name.
pub fn audit(
    instance: &Instance,
    _: &Setting,
    run: &Run,
    optimum: Option<&Schedule>,
) -> Vec<(&'static str, f64)> {
    let measures = run.audit(instance, optimum).into_iter();
    measures.map(|(measure, value)| (measure.name(), value)).collect()
}

impl Setting {
    /// Sets the parameters `beta` and `gamma` of every algorithm that has them and was given no
    /// value. Needs β ≥ 0 and 0 < γ ≤ 1.
    pub fn with_constants(
        self,
        beta: Option<Rational>,
        gamma: Option<Rational>,
    ) -> Result<Self, InputError> {
        beta.iter().try_for_each(require_beta)?;
        gamma.iter().try_for_each(require_gamma)?;
        Ok(Self { beta, gamma, ..self })
    }

    /// The value that [`with_constants`](Self::with_constants) gave the parameter `name`.
    pub(crate) fn aliased(&self, name: &str) -> Option<Value> {
        let mut fields = PARAMETER_ALIASES.into_iter().zip([&self.beta, &self.gamma]);
        fields.find(|(alias, _)| *alias == name)?.1.clone().map(Value::Number)
    }
}

impl Algorithm {
    /// Whether it has the parameter `beta` or `gamma`.
    pub fn takes_constants(&self) -> bool {
        PARAMETER_ALIASES.iter().any(|alias| self.parameter(alias).is_ok())
    }
}

impl Promise {
    /// For adversaries: the β and γ of a variant of the blocking algorithm.
    #[doc(hidden)]
    pub fn beta_and_gamma(&self) -> Option<(&Rational, &Rational)> {
        self.constant("beta").zip(self.constant("gamma"))
    }

    /// For adversaries: a region algorithm admits only sizes below b·p for the time a·p.
    #[doc(hidden)]
    pub fn a_and_b(&self) -> Option<(&Rational, &Rational)> {
        self.constant("a").zip(self.constant("b"))
    }
}
