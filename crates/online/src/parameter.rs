//! The parameters that an algorithm declares.

use std::fmt;
use std::sync::Arc;

use slackline_model::text::unknown_name;
use slackline_model::{InputError, Rational, Value};

type Test = dyn Fn(&Rational) -> Result<(), InputError> + Send + Sync;

/// A value that the user may choose for an algorithm. It is an axis of experiments, and a column of
/// their results.
#[derive(Clone)]
pub struct Parameter {
    name: String,
    default: Option<Value>,
    kind: Kind,
}

#[derive(Clone)]
enum Kind {
    Number(Arc<Test>),
    Text,
    Choice(&'static [&'static str]),
    NumberOrText,
}

impl Parameter {
    /// An exact number. Without a default, the algorithm works one out from its setting.
    pub fn number(name: &str, default: Option<Rational>) -> Self {
        Self::tested(name, default, |_| Ok(()))
    }

    /// An exact number that must pass `test`, whose error names the values that do.
    pub fn tested(
        name: &str,
        default: Option<Rational>,
        test: impl Fn(&Rational) -> Result<(), InputError> + Send + Sync + 'static,
    ) -> Self {
        let kind = Kind::Number(Arc::new(test));
        Self { name: name.into(), default: default.map(Value::Number), kind }
    }

    /// A word.
    pub fn text(name: &str, default: &str) -> Self {
        Self { name: name.into(), default: Some(Value::Text(default.into())), kind: Kind::Text }
    }

    /// One of the words `choices`.
    pub fn choice(name: &str, default: &str, choices: &'static [&'static str]) -> Self {
        Self { kind: Kind::Choice(choices), ..Self::text(name, default) }
    }

    /// A number where the value reads as one, and otherwise a word.
    pub fn any(name: &str, default: Option<Value>) -> Self {
        Self { name: name.into(), default, kind: Kind::NumberOrText }
    }

    /// Its name in `--param`, in experiments and in results.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its value where the user gives none.
    pub fn default(&self) -> Option<&Value> {
        self.default.as_ref()
    }

    /// The value that `text` stands for. Where there is no default, `none` stands for no value.
    pub fn read(&self, text: &str) -> Result<Option<Value>, InputError> {
        if text == "none" && self.default.is_none() {
            return Ok(None);
        }
        let word = || Value::Text(text.into());
        Ok(Some(match &self.kind {
            Kind::Number(test) => {
                let number = text.parse()?;
                test(&number)?;
                Value::Number(number)
            }
            Kind::Choice(choices) if !choices.contains(&text) => {
                return Err(unknown_name("value", text, *choices));
            }
            Kind::Text | Kind::Choice(_) => word(),
            Kind::NumberOrText => text.parse().map_or_else(|_| word(), Value::Number),
        }))
    }
}

impl fmt::Debug for Parameter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} = {:?}", self.name, self.default)
    }
}
