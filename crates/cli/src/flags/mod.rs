//! Flags that several commands share.

mod algorithm;
mod instance;
mod parameters;

use std::num::NonZeroUsize;

use slackline_model::limits::require_machines;
use slackline_model::text::quoted;
use slackline_model::{InputError, Instance, Objective, Rational};
use slackline_online::{Algorithm, Algorithms, Setting};

use crate::Harness;
use crate::output::note;
pub(crate) use algorithm::{AlgorithmFlags, purpose, warn_unless_suited};
pub(crate) use instance::InstanceFlags;

const MAX_THREADS: usize = 1024;

#[derive(clap::Args)]
pub(crate) struct MachineCount {
    /// m, the number of identical machines
    #[arg(short, long, value_name = "M", default_value = "1", value_parser = machine_count)]
    pub(crate) machines: usize,
}

fn machine_count(text: &str) -> Result<usize, InputError> {
    let machines = text.trim().parse().map_err(|_| {
        InputError::new(format!("{} is not a number of machines; use 1, 2, 3, …", quoted(text)))
    })?;
    require_machines(machines).map(|()| machines)
}

/// The value parser of `--threads`.
pub(crate) fn thread_count(text: &str) -> Result<usize, InputError> {
    count_up_to(MAX_THREADS, "threads", text)
}

fn count_up_to(most: usize, things: &str, text: &str) -> Result<usize, InputError> {
    text.trim().parse().ok().filter(|count| (1..=most).contains(count)).ok_or_else(|| {
        InputError::new(format!("{} is no number of {things}; use 1 to {most}", quoted(text)))
    })
}

/// The value of `--set` or `--param`, which is written like `example`.
pub(crate) fn name_and_value(text: &str, example: &str) -> Result<(String, String), InputError> {
    let (name, value) = text.split_once('=').ok_or_else(|| {
        InputError::new(format!("{} has no `=`; write it like {example}", quoted(text)))
    })?;
    Ok((name.trim().into(), value.into()))
}

pub(crate) fn all_cores() -> usize {
    std::thread::available_parallelism().map_or(1, NonZeroUsize::get)
}

#[derive(clap::Args)]
pub(crate) struct ObjectiveFlag {
    /// What counts: completed `jobs`, their `size`, or their `weight` [default: jobs]
    #[arg(long, value_name = "WHAT")]
    objective: Option<Objective>,
}

impl ObjectiveFlag {
    /// The objective, if `instance` has what it needs. Weights that the default ignores get a note.
    pub(crate) fn of(&self, instance: &Instance) -> Result<Objective, InputError> {
        if self.objective.is_none() && instance.has_weights() {
            note(
                "note: the jobs have weights, but each counts as 1; to use them, add --objective weight",
            );
        }
        let objective = self.objective.unwrap_or_default();
        instance.weights(objective).map(|_| objective)
    }
}

/// All of a [`Setting`] but ε, which some commands can take from the instance.
#[derive(clap::Args)]
struct SettingFlags {
    #[command(flatten)]
    machines: MachineCount,
    /// δ-commitment, with 0 < δ < ε [default: commitment upon admission]
    #[arg(long, value_name = "D")]
    delta: Option<Rational>,
    #[command(flatten)]
    objective: ObjectiveFlag,
}

impl SettingFlags {
    fn with_epsilon(&self, epsilon: Rational) -> Result<Setting, InputError> {
        let setting = Setting::new(epsilon, self.delta.clone(), self.machines.machines)?;
        Ok(setting.with_objective(self.objective.objective.unwrap_or_default()))
    }
}

/// The setting and the algorithm for which an instance is made.
#[derive(clap::Args)]
pub(crate) struct TargetFlags {
    /// ε, the slack that every job gets
    #[arg(long, value_name = "E")]
    epsilon: Rational,
    #[command(flatten)]
    setting: SettingFlags,
    /// The algorithm to play against
    #[arg(long, value_name = "NAME", default_value = Algorithms::DEFAULT)]
    algorithm: String,
    #[command(flatten)]
    pub(crate) how: AlgorithmFlags,
}

impl TargetFlags {
    pub(crate) fn load(&self, harness: &Harness) -> Result<(Algorithm, Setting), InputError> {
        let setting = self.setting.with_epsilon(self.epsilon.clone())?;
        Ok((self.how.load(&self.algorithm, harness)?, setting))
    }

    pub(crate) fn objective(&self) -> &ObjectiveFlag {
        &self.setting.objective
    }
}
