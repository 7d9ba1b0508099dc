//! Which algorithm runs, and how: its parameters, its speed and its coins.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};
use std::time::Duration;

use slackline_external::{CALL_LIMIT, Loader, is_python};
use slackline_model::text::{parse_duration, quoted};
use slackline_model::{InputError, Rational, Value};
use slackline_online::{Algorithm, Setting, Trials};
use slackline_sweep::Folder;

use super::count_up_to;
use super::parameters::ParameterFlags;
use crate::Harness;
use crate::output::{shell_flag, shell_path, warn};

#[derive(clap::Args)]
pub(crate) struct AlgorithmFlags {
    /// Take the algorithm from this output folder: as its experiment names it, with the code that was swept
    #[arg(long, value_name = "DIR")]
    sweep: Option<PathBuf>,
    #[arg(skip)]
    folder: OnceCell<Result<Folder, InputError>>,
    #[command(flatten)]
    parameters: ParameterFlags,
    /// How many times as fast the algorithm's machines are as the optimum's
    #[arg(long, value_name = "S", default_value = "1")]
    pub(crate) speed: Rational,
    /// How often a randomised algorithm runs. Its ratio is the optimum over its mean
    #[arg(long, value_name = "N", default_value_t = Trials::DEFAULT, value_parser = |text: &str| count_up_to(Trials::MAX, "trials", text))]
    pub(crate) trials: usize,
    /// The seed of all random choices
    #[arg(long, value_name = "S", default_value_t = 1)]
    pub(crate) seed: u64,
    /// How long one call of your own code may take [default: 10s]
    #[arg(long, value_name = "TIME", value_parser = parse_duration)]
    call_limit: Option<Duration>,
}

impl AlgorithmFlags {
    /// Finds the user's code from the current folder.
    pub(crate) fn loader(&self) -> Loader<'static> {
        let call_limit = self.call_limit.unwrap_or(CALL_LIMIT);
        Loader { base: Path::new(""), copies: None, call_limit }
    }

    /// The algorithm called `name`, at the speed and with the seed, but without `--param`.
    pub(crate) fn find(&self, name: &str, harness: &Harness) -> Result<Algorithm, InputError> {
        let algorithm = match (self.swept(name, harness)?, harness.algorithms.get(name)) {
            (Some(swept), _) => swept,
            (None, Ok(known)) => known.clone(),
            (None, Err(_)) if is_python(name) => self.loader().python(name)?.algorithm(),
            (None, Err(error)) => {
                return Err(error.advising(
                    "Or give your own, as mine.py:Class; for an experiment's [[algorithm]], add \
                     --sweep with its output folder",
                ));
            }
        };
        algorithm.seeded(self.seed).at_speed(self.speed.clone()).map_err(|it| it.about("--speed"))
    }

    /// None without `--sweep`, and for an algorithm that exists apart from it and was not swept.
    fn swept(&self, name: &str, harness: &Harness) -> Result<Option<Algorithm>, InputError> {
        let Some(dir) = &self.sweep else { return Ok(None) };
        let folder =
            self.folder.get_or_init(|| Folder::open(dir)).as_ref().map_err(Clone::clone)?;
        if !folder.has_algorithm(name) && (is_python(name) || harness.algorithms.get(name).is_ok())
        {
            return Ok(None);
        }
        folder.algorithm(name, &harness.algorithms, self.call_limit).map(Some)
    }

    /// The algorithm called `name`, as all the flags want it.
    pub(crate) fn load(&self, name: &str, harness: &Harness) -> Result<Algorithm, InputError> {
        let mut algorithms = [self.find(name, harness)?];
        self.parameters.apply(&mut algorithms, &[], harness)?;
        let [algorithm] = algorithms;
        Ok(algorithm)
    }

    /// All algorithms of the harness, and then the others among `names`. A parameter goes to those
    /// among `names` that have it, and failing that to all that have it.
    pub(crate) fn load_all(
        &self,
        names: &[String],
        harness: &Harness,
    ) -> Result<Vec<Algorithm>, InputError> {
        let mut algorithms = Vec::<Algorithm>::new();
        let known = harness.algorithms.all().map(Algorithm::name);
        for name in known.chain(names.iter().map(String::as_str)) {
            if algorithms.iter().all(|algorithm| algorithm.name() != name) {
                algorithms.push(self.find(name, harness)?);
            }
        }
        self.parameters.apply(&mut algorithms, names, harness)?;
        Ok(algorithms)
    }

    /// "ε = 0.5, δ = 0.25, m = 2, speed = 1.5, theta = 0.25"
    pub(crate) fn describe(&self, setting: &Setting) -> String {
        let mut parts = vec![format!("ε = {}", setting.epsilon.to_decimal())];
        parts.extend(setting.delta.iter().map(|delta| format!("δ = {}", delta.to_decimal())));
        parts.push(format!("m = {}", setting.machines));
        let others = self.beyond_the_paper(setting).chain(self.parameters.given());
        parts.extend(others.map(|(name, value)| format!("{name} = {value}")));
        parts.join(", ")
    }

    /// The flags that make another command run `algorithm` in the same way.
    pub(crate) fn words(&self, algorithm: &Algorithm, setting: &Setting) -> String {
        let mut flags = vec![("epsilon", setting.epsilon.to_decimal())];
        flags.extend(setting.delta.iter().map(|delta| ("delta", delta.to_decimal())));
        flags.extend(self.beyond_the_paper(setting));
        flags.push(("algorithm", algorithm.name().into()));
        flags.extend(algorithm.given_values().iter().map(|(name, value)| match value {
            Value::Number(number) => ("param", format!("{name}={}", number.to_decimal())),
            Value::Text(text) => ("param", format!("{name}={text}")),
        }));
        if algorithm.is_randomised() {
            flags.extend([("trials", self.trials.to_string()), ("seed", self.seed.to_string())]);
        }
        let call_limit = self.call_limit.map(humantime::format_duration);
        flags.extend(call_limit.map(|limit| ("call-limit", limit.to_string())));
        let flags = flags.iter().map(|(flag, value)| format!(" {}", shell_flag(flag, value)));
        let sweep = self.sweep.iter().map(|dir| format!(" --sweep {}", shell_path(dir)));
        format!("-m {}{}", setting.machines, flags.chain(sweep).collect::<String>())
    }

    /// The objective and the speed, where they are not the default.
    fn beyond_the_paper<'a>(&self, setting: &Setting) -> impl Iterator<Item = (&'a str, String)> {
        let objective = Some(setting.objective).filter(|&it| it != Default::default());
        let speed = Some(&self.speed).filter(|&speed| *speed != 1.into());
        let objective = objective.map(|objective| ("objective", objective.to_string()));
        objective.into_iter().chain(speed.map(|speed| ("speed", speed.to_decimal())))
    }
}

/// An algorithm that the user names runs in any setting, with this warning.
pub(crate) fn warn_unless_suited(algorithm: &Algorithm, setting: &Setting) {
    if !algorithm.suits(setting) {
        warn(format_args!("{} is not meant for {}", quoted(algorithm.name()), purpose(setting)));
    }
}

/// "the objective `size` with m = 2"
pub(crate) fn purpose(setting: &Setting) -> String {
    format!("the objective `{}` with m = {}", setting.objective, setting.machines)
}
