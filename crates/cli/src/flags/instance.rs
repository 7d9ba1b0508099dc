//! The instance that a command reads, and the ε that it is run with.

use std::path::{Path, PathBuf};

use slackline_model::text::unknown_name;
use slackline_model::{InputError, Instance, MissingSlack, Rational};
use slackline_online::{Algorithm, Setting};

use super::SettingFlags;
use crate::output::{counted, note, warn};

/// An instance file and the setting to run it in.
#[derive(clap::Args)]
pub(crate) struct InstanceFlags {
    /// The instance file, or `-` for standard input
    file: PathBuf,
    /// ε, the slack that every job has [default: the instance's least slack]
    #[arg(long, value_name = "E")]
    epsilon: Option<Rational>,
    /// For jobs with less slack than ε: `drop` them, or `stretch` their deadlines to r + (1 + ε)p
    #[arg(long, value_name = "HOW", requires = "epsilon", value_parser = missing_slack)]
    missing_slack: Option<MissingSlack>,
    #[command(flatten)]
    setting: SettingFlags,
}

fn missing_slack(text: &str) -> Result<MissingSlack, InputError> {
    let known = MissingSlack::NAMED.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(text));
    let unknown = || unknown_name("value", text, MissingSlack::NAMED.map(|(name, _)| name));
    known.map(|(_, missing)| missing).ok_or_else(unknown)
}

impl InstanceFlags {
    /// The instance, and a setting for `algorithms` to run it in.
    pub(crate) fn load(&self, algorithms: &[Algorithm]) -> Result<(Instance, Setting), InputError> {
        let given =
            self.epsilon.clone().map(|epsilon| self.setting.with_epsilon(epsilon)).transpose()?;
        let instance = Instance::read(&self.file)?;
        self.setting.objective.of(&instance)?;
        let Some(setting) = given else {
            return self.with_least_slack(&instance, algorithms).map(|setting| (instance, setting));
        };
        let Some(missing) = self.missing_slack else {
            let required = instance.require_slack(&setting.epsilon);
            required.map_err(|error| error.advising("Or add --missing-slack drop or stretch"))?;
            return Ok((instance, setting));
        };
        instance.describe_missing_slack(&setting.epsilon, missing).into_iter().for_each(note);
        Ok((instance.with_slack(&setting.epsilon, missing)?, setting))
    }

    /// Times that a script wrote as floats have a least slack with more digits than exact time holds.
    fn with_least_slack(
        &self,
        instance: &Instance,
        algorithms: &[Algorithm],
    ) -> Result<Setting, InputError> {
        let advice = "Or give an --epsilon, and add --missing-slack drop or stretch";
        let least = instance.least_slack().map_err(|error| error.advising(advice))?;
        let exact = self.setting.with_epsilon(least)?;
        let deadlines = instance.jobs().iter().map(|job| job.deadline);
        let span = deadlines.fold(instance.ticks_per_unit(), Ord::max);
        let fits = |setting: &Setting| {
            algorithms
                .iter()
                .filter(|algorithm| algorithm.suits(setting))
                .filter_map(|algorithm| algorithm.play(setting).ok())
                .all(|game| span <= game.horizon())
        };
        if fits(&exact) {
            return Ok(exact);
        }
        let shorter = (1..=6)
            .rev()
            .filter_map(|digits| self.setting.with_epsilon(exact.epsilon.truncated(digits)).ok());
        let Some(rounded) = shorter.into_iter().find(fits) else {
            return Ok(exact);
        };
        warn(format_args!(
            "the least slack {} has too many digits for exact time, so it is rounded down to {}",
            exact.epsilon,
            rounded.epsilon.to_decimal()
        ));
        Ok(rounded)
    }

    /// "jobs.csv: 12 jobs; ε = 0.5, m = 2"
    pub(crate) fn describe(&self, instance: &Instance, setting: &str) -> String {
        let name = if self.file.as_os_str() == "-" {
            "standard input".into()
        } else {
            self.file.to_string_lossy()
        };
        let source = match self.epsilon {
            Some(_) => "",
            None if instance.jobs().iter().all(|job| job.processing == 0) => " (any ε would fit)",
            None => " (ε is the instance's least slack)",
        };
        format!("{name}: {}; {setting}{source}", counted(instance.jobs().len(), "job"))
    }

    /// The file, if another command would read the same instance from it.
    pub(crate) fn file_as_it_is(&self) -> Option<&Path> {
        let is_lasting = self.file.is_file() && !self.file.starts_with("/dev");
        (is_lasting && self.missing_slack.is_none()).then_some(&self.file)
    }
}
