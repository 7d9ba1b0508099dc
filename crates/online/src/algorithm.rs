//! An algorithm as commands and experiments know it: what it declares, and what the user chose.

use std::collections::BTreeMap;
use std::sync::Arc;

use slackline_model::text::{quoted, unknown_name};
use slackline_model::{ErrorKind, InputError, Measure, Rational, Value};

use crate::{Audit, OnlineAlgorithm, Parameter, Promise, Setting};

/// The flag says whether the run is an adversary's game.
type Factory = dyn Fn(&Setting, bool) -> Result<Box<dyn OnlineAlgorithm>, InputError> + Send + Sync;

/// A named way to make an [`OnlineAlgorithm`] for a [`Setting`].
///
/// It also carries the values of its parameters, the speed of its machines and the seed of its
/// coins, so that whoever runs it, or plays against it, needs to know none of them.
#[derive(Clone)]
pub struct Algorithm {
    name: Arc<str>,
    make: Arc<Factory>,
    parameters: Arc<[Parameter]>,
    pub(crate) audit: Option<Audit>,
    randomised: bool,
    pub(crate) suits: Option<fn(&Setting) -> bool>,
    values: BTreeMap<String, Value>,
    speed: Rational,
    seed: u64,
}

/// Declaring an algorithm.
impl Algorithm {
    /// An algorithm that `make` sets up afresh for each run.
    pub fn new<A: OnlineAlgorithm + 'static>(
        name: &str,
        make: impl Fn(&Setting) -> A + Send + Sync + 'static,
    ) -> Self {
        Self::fallible(name, move |setting| Ok(make(setting)))
    }

    /// Like [`new`](Self::new), and `make` may refuse a setting.
    pub fn fallible<A: OnlineAlgorithm + 'static>(
        name: &str,
        make: impl Fn(&Setting) -> Result<A, InputError> + Send + Sync + 'static,
    ) -> Self {
        Self::of(name, Arc::new(move |setting, _| Ok(Box::new(make(setting)?))))
    }

    /// Like [`new`](Self::new), and `make` is told whether the run is an adversary's game.
    #[doc(hidden)]
    pub fn external<A: OnlineAlgorithm + 'static>(
        name: &str,
        make: impl Fn(&Setting, bool) -> A + Send + Sync + 'static,
    ) -> Self {
        Self::of(name, Arc::new(move |setting, game| Ok(Box::new(make(setting, game)))))
    }

    fn of(name: &str, make: Arc<Factory>) -> Self {
        Self {
            name: name.into(),
            make,
            parameters: Arc::new([]),
            audit: None,
            randomised: false,
            suits: None,
            values: BTreeMap::new(),
            speed: 1.into(),
            seed: 1,
        }
    }

    /// It has these parameters, and finds their values in its [`Setting`].
    #[must_use]
    pub fn with_parameters(self, parameters: impl IntoIterator<Item = Parameter>) -> Self {
        Self { parameters: parameters.into_iter().collect(), ..self }
    }

    /// Its runs can be measured by `audit`.
    #[must_use]
    pub fn with_audit(self, audit: Audit) -> Self {
        Self { audit: Some(audit), ..self }
    }

    /// It draws random numbers from [`Setting::seed`], and is scored by its mean over trials.
    #[must_use]
    pub fn randomised(self) -> Self {
        Self { randomised: true, ..self }
    }

    /// It is meant only for the settings that `suits` accepts, such as those with one machine.
    #[must_use]
    pub fn only_for(self, suits: fn(&Setting) -> bool) -> Self {
        Self { suits: Some(suits), ..self }
    }
}

/// The user's choices.
impl Algorithm {
    /// The same algorithm under another name.
    #[must_use]
    pub fn named(self, name: &str) -> Self {
        Self { name: name.into(), ..self }
    }

    /// With the value `text` for its parameter `name`.
    pub fn with_value(self, name: &str, text: &str) -> Result<Self, InputError> {
        let value = self.parameter(name)?.read(text).map_err(|error| error.about(name))?;
        Ok(self.with_values([(name.into(), value)]))
    }

    /// With values that [`Parameter::read`] has given. None restores the default.
    #[must_use]
    pub fn with_values(
        mut self,
        values: impl IntoIterator<Item = (String, Option<Value>)>,
    ) -> Self {
        for (name, value) in values {
            match value {
                Some(value) => self.values.insert(name, value),
                None => self.values.remove(&name),
            };
        }
        self
    }

    /// On machines that are `speed` times as fast as the optimum's. It then sees each size divided
    /// by that, and the slack that follows.
    pub fn at_speed(self, speed: Rational) -> Result<Self, InputError> {
        if speed < 1.into() {
            let speed = speed.to_decimal();
            return Err(InputError::new(format!(
                "the speed {speed} would make the machines slower; use 1 or more, such as 1.5"
            )));
        }
        Ok(Self { speed, ..self })
    }

    /// With the coins that follow from `seed`.
    #[must_use]
    pub fn seeded(self, seed: u64) -> Self {
        Self { seed, ..self }
    }
}

impl Algorithm {
    /// Its name in commands, experiments and results.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The parameters that it declares.
    pub fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }

    /// Its parameter called `name`. The error lists the known ones.
    pub fn parameter(&self, name: &str) -> Result<&Parameter, InputError> {
        self.parameters.iter().find(|parameter| parameter.name() == name).ok_or_else(|| {
            if self.parameters.is_empty() {
                let (name, own) = (quoted(name), quoted(&self.name));
                let message = format!("unknown parameter {name}: {own} has none; remove it");
                return InputError::new(message).of_kind(ErrorKind::UnknownName);
            }
            let known = self.parameters.iter().map(Parameter::name);
            unknown_name("parameter", name, known).about(&self.name)
        })
    }

    /// The values that the user gave.
    pub fn given_values(&self) -> &BTreeMap<String, Value> {
        &self.values
    }

    /// The speed of its machines.
    pub fn speed(&self) -> &Rational {
        &self.speed
    }

    /// The seed that its coins follow from.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// Whether it draws random numbers.
    pub fn is_randomised(&self) -> bool {
        self.randomised
    }

    /// Whether it is meant for this objective and number of machines.
    pub fn suits(&self, setting: &Setting) -> bool {
        self.suits.is_none_or(|suits| suits(setting))
    }

    /// The measures of its audit.
    pub fn measures(&self) -> &'static [Measure] {
        self.audit.map_or(&[], |audit| audit.measures)
    }

    /// Whether its audit also looks at an offline schedule.
    pub fn audit_uses_optimum(&self) -> bool {
        self.audit.is_some_and(|audit| audit.uses_optimum) && self.speed == 1.into()
    }

    /// `setting` as the algorithm is told it: with its values, its seed, and the slack at its speed.
    pub fn told(&self, setting: &Setting) -> Setting {
        let value = |parameter: &Parameter| {
            let name = parameter.name();
            let given = self.values.get(name).cloned().or_else(|| setting.aliased(name));
            Some((name.into(), given.or_else(|| parameter.default().cloned())?))
        };
        Setting {
            epsilon: (&setting.epsilon + 1) * &self.speed - 1,
            parameters: self.parameters.iter().filter_map(value).collect(),
            seed: self.seed,
            ..setting.clone()
        }
    }

    /// What it claims in this setting.
    pub fn promise(&self, setting: &Setting) -> Result<Promise, InputError> {
        Ok(self.start(&self.told(setting), false)?.promise().within(setting))
    }

    pub(crate) fn start(
        &self,
        told: &Setting,
        is_game: bool,
    ) -> Result<Box<dyn OnlineAlgorithm>, InputError> {
        (self.make)(told, is_game)
    }
}
