//! `--param`, and the flags that are other names for it.

use std::collections::BTreeSet;

use clap::{Arg, ArgAction, ArgMatches, Command};
use slackline_model::InputError;
use slackline_model::text::{quoted, unknown_name};
use slackline_online::{Algorithm, PARAMETER_ALIASES, Parameter};

use super::name_and_value;
use crate::Harness;

/// Not derived, since `online` decides which other names there are.
pub(super) struct ParameterFlags(Vec<Given>);

struct Given {
    flag: &'static str,
    name: String,
    text: String,
}

const PARAM: &str = "param";

impl clap::Args for ParameterFlags {
    fn augment_args(command: Command) -> Command {
        let general = Arg::new(PARAM)
            .long(PARAM)
            .value_name("NAME=VALUE")
            .action(ArgAction::Append)
            .value_parser(|text: &str| name_and_value(text, "theta=1/4"))
            .help("A parameter of the algorithm; repeat it for more");
        let aliases = PARAMETER_ALIASES.map(|name| {
            let help = format!("The same as --param {name}=VALUE");
            Arg::new(name).long(name).value_name("VALUE").help(help)
        });
        command.arg(general).args(aliases)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for ParameterFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let general = matches.get_many::<(String, String)>(PARAM).into_iter().flatten().cloned();
        let general = general.map(|(name, text)| Given { flag: PARAM, name, text });
        let aliased = PARAMETER_ALIASES.into_iter().filter_map(|flag| {
            Some(Given { flag, name: flag.into(), text: matches.get_one::<String>(flag)?.clone() })
        });
        Ok(Self(general.chain(aliased).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}

impl ParameterFlags {
    /// Each name with its value, as typed.
    pub(super) fn given(&self) -> impl Iterator<Item = (&str, String)> {
        self.0.iter().map(|given| (&*given.name, given.text.clone()))
    }

    /// Gives each value to the `preferred` algorithms that have the parameter, or else to all that do.
    pub(super) fn apply(
        &self,
        algorithms: &mut [Algorithm],
        preferred: &[String],
        harness: &Harness,
    ) -> Result<(), InputError> {
        for (place, given @ Given { flag, name, text }) in self.0.iter().enumerate() {
            if self.0[..place].iter().any(|earlier| earlier.name == *name) {
                let message = format!("the parameter {} is given twice; keep one", quoted(name));
                return Err(InputError::new(message));
            }
            let rank = |algorithm: &Algorithm| {
                let is_preferred = preferred.iter().any(|name| name == algorithm.name());
                algorithm.parameter(name).is_ok().then_some(is_preferred)
            };
            let Some(best) = algorithms.iter().filter_map(rank).max() else {
                return Err(given.unknown_to(algorithms, harness));
            };
            for algorithm in algorithms.iter_mut().filter(|it| rank(it) == Some(best)) {
                let changed = algorithm.clone().with_value(name, text);
                *algorithm = changed.map_err(|error| error.about(format_args!("--{flag}")))?;
            }
        }
        Ok(())
    }
}

impl Given {
    fn unknown_to(&self, algorithms: &[Algorithm], harness: &Harness) -> InputError {
        let owner = harness.algorithms.all().find(|known| known.parameter(&self.name).is_ok());
        match (algorithms, owner) {
            ([only], Some(owner)) if self.flag != PARAM && !only.takes_constants() => {
                InputError::new(format!(
                    "{} takes no --{}; leave them out, or use --algorithm {}",
                    quoted(only.name()),
                    PARAMETER_ALIASES.join(" or --"),
                    owner.name()
                ))
            }
            ([only], _) if let Err(error) = only.parameter(&self.name) => error,
            _ => {
                let known = algorithms.iter().flat_map(Algorithm::parameters).map(Parameter::name);
                unknown_name("parameter", &self.name, BTreeSet::from_iter(known))
            }
        }
    }
}
