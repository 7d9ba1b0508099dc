//! What a job asks of Slurm.

use std::time::Duration;

use slackline_model::InputError;
use slackline_model::text::parse_duration;

/// What each task of the array asks for. What is left out is the cluster's default.
pub(crate) struct Settings {
    pub(crate) partition: Option<String>,
    pub(crate) account: Option<String>,
    pub(crate) time: Option<Duration>,
    pub(crate) memory: Option<String>,
    pub(crate) cores: usize,
    /// Into how many tasks the grid is cut.
    pub(crate) tasks: Option<usize>,
    /// How many of them may run at once.
    pub(crate) max_running: Option<usize>,
    /// Further options of `sbatch`.
    pub(crate) options: Vec<String>,
}

impl Settings {
    /// All that a job asks for, as options of `sbatch`. Of two for one thing, the later counts.
    pub(super) fn requests(&self) -> Vec<String> {
        let minutes = self.time.map(|time| time.as_millis().div_ceil(60_000).to_string());
        let given = [
            ("nodes", Some("1".into())),
            ("ntasks", Some("1".into())),
            ("cpus-per-task", Some(self.cores.to_string())),
            ("partition", self.partition.clone()),
            ("account", self.account.clone()),
            ("time", minutes),
            ("mem", self.memory.clone()),
        ];
        let given =
            given.into_iter().filter_map(|(name, value)| Some(format!("--{name}={}", value?)));
        // --quiet only keeps `sbatch` from printing the job's id, which is needed.
        given.chain(self.options.iter().filter(|option| *option != "--quiet").cloned()).collect()
    }

    /// The value that `sbatch` will have for `option`: from the table, or else from `variable`.
    pub(super) fn effective(&self, option: &str, variable: &str) -> Option<String> {
        let value =
            |request: &String| Some(request.strip_prefix(option)?.strip_prefix('=')?.into());
        let requested = self.requests().iter().rev().find_map(value);
        requested.or_else(|| std::env::var(variable).ok()).filter(|value| !value.is_empty())
    }

    /// The clusters that jobs are sent to, if not to the usual one.
    pub(super) fn clusters(&self) -> Option<String> {
        (self.effective("--clusters", "SBATCH_CLUSTERS"))
            .or_else(|| self.effective("--cluster", "SLURM_CLUSTERS"))
    }
}

/// A duration such as `3h`, or one of the forms of `sbatch --time`.
pub(crate) fn parse_time(text: &str) -> Result<Duration, InputError> {
    let (days, clock) = text.split_once('-').map_or((None, text), |(d, rest)| (Some(d), rest));
    let parts: Vec<&str> = days.into_iter().chain(clock.split(':')).collect();
    let units: &[&str] = match (days, parts.len()) {
        _ if parts.iter().any(|part| part.parse::<u32>().is_err()) => return parse_duration(text),
        (Some(_), ..=4) => &["d", "h", "m", "s"],
        (None, ..=2) => &["m", "s"],
        (None, 3) => &["h", "m", "s"],
        _ => return parse_duration(text),
    };
    parse_duration(&parts.iter().zip(units).flat_map(|(&n, &unit)| [n, unit]).collect::<String>())
}
