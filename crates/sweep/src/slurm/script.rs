//! The batch scripts. Whatever a user wrote is quoted: for `sbatch` above, for the shell below.

use std::path::{self, Path};
use std::time::Duration;

use slackline_model::InputError;

use super::queue::job_name;
use crate::Experiment;

const ARRAY_LOG: &str = "%A_%a.log";
const REPORT_LOG: &str = "%j_report.log";

/// The parts that the array's script and the report's have in common.
pub(super) struct Scripts<'a> {
    experiment: &'a Experiment,
    name: String,
    /// These three are absolute and quoted for the shell.
    program: String,
    file: String,
    dir: String,
    /// The flag that names the copies of external algorithms, or nothing.
    copies: String,
}

/// A batch script.
pub(super) struct Script {
    options: Vec<String>,
    log: &'static str,
    commands: String,
}

impl<'a> Scripts<'a> {
    pub(super) fn new(
        experiment: &'a Experiment,
        program: &Path,
        copies: Option<&Path>,
        dir: &Path,
    ) -> Result<Self, InputError> {
        let file = experiment.origin.file.as_deref().unwrap_or(experiment.name().as_ref());
        let (program, file) = (path_word(program)?, path_word(file)?);
        let copies = copies.map(path_word).transpose()?;
        let copies = copies.map_or(String::new(), |copies| format!(" --copies {copies}"));
        Ok(Self { experiment, name: job_name(dir), program, file, dir: path_word(dir)?, copies })
    }

    /// Runs the shards with these `indices`, from 0, out of `count`, each for `total_time`.
    pub(super) fn array(
        &self,
        indices: &[usize],
        count: usize,
        total_time: Option<Duration>,
    ) -> Result<Script, InputError> {
        let Self { experiment, name, program, file, dir, copies } = self;
        let (cores, text) =
            (experiment.slurm.cores, word(&experiment.origin.provenance.experiment)?);
        let throttle = experiment.slurm.max_running.map(|most| format!("%{most}"));
        let own = vec![
            format!("--job-name={name}"),
            format!("--array={}{}", ranges(indices), throttle.unwrap_or_default()),
        ];
        let timed = total_time.map(|time| humantime::format_duration(time).to_string());
        let timed = timed.map_or(String::new(), |time| format!(" --for {}", time.replace(' ', "")));
        let python = match experiment.code.is_empty() {
            true => String::new(),
            false => format!(
                "# A copy of the program cannot find the environment that it was installed in.\n\
                 export SLACKLINE_PYTHON={}\n\n",
                word(&slackline_external::interpreter().to_string_lossy())?
            ),
        };
        let commands = format!(
            "{python}# The experiment as it was submitted: its file may change while tasks wait.\n\
             experiment={text}\n\n\
             printf '%s' \"$experiment\" | {program} sweep {file} --array-task{copies}{timed} \\\n    \
             --out {dir} --shard \"$((SLURM_ARRAY_TASK_ID + 1))/{count}\" --threads {cores}\n"
        );
        Ok(self.script(own, ARRAY_LOG, commands))
    }

    pub(super) fn report(&self) -> Script {
        let own = vec![format!("--job-name={}-report", self.name)];
        self.script(own, REPORT_LOG, format!("exec {} report {}\n", self.program, self.dir))
    }

    fn script(&self, mut options: Vec<String>, log: &'static str, commands: String) -> Script {
        options.push(format!("--output={log}"));
        options.extend(self.experiment.slurm.requests());
        Script { options, log, commands }
    }
}

impl Script {
    pub(super) fn text(&self) -> String {
        let lines = self.options.iter().map(|option| format!("#SBATCH {}\n", directive(option)));
        format!("#!/bin/sh\n{}\n{}", lines.collect::<String>(), self.commands)
    }

    /// Its options once more for the command line, since variables such as `SBATCH_ACCOUNT` beat
    /// the script's own lines. `folder` is the job's working folder.
    pub(super) fn flags(&self, folder: &Path) -> Vec<String> {
        [self.options.clone(), log_flags(folder, self.log)].concat()
    }
}

/// The flags that put a job's log into `folder`, its working folder, where the script's own line
/// would not: Slurm looks for patterns in that folder's name, too, and a backslash ends them all.
fn log_flags(folder: &Path, pattern: &str) -> Vec<String> {
    let folder = folder.to_string_lossy();
    if folder.contains('\\') {
        let folder = folder.replace('\\', "\\\\");
        vec![format!("--output={folder}/all.log"), "--open-mode=append".into()]
    } else if folder.contains('%') {
        vec![format!("--output={}/{pattern}", folder.replace('%', "%%"))]
    } else {
        Vec::new()
    }
}

/// `sbatch` splits a directive at spaces, ends it at `#`, and knows quotes and backslashes.
fn directive(option: &str) -> String {
    match option.split_once('=') {
        Some((name, value))
            if value.contains(|it: char| it.is_whitespace() || "\"'\\#".contains(it)) =>
        {
            format!("{name}=\"{}\"", value.replace('\\', "\\\\").replace('"', "\\\""))
        }
        _ => option.into(),
    }
}

fn word(text: &str) -> Result<String, InputError> {
    let unquotable = |error| InputError::new(format!("a batch script cannot hold it ({error})"));
    shlex::try_quote(text).map(String::from).map_err(unquotable)
}

fn path_word(path: &Path) -> Result<String, InputError> {
    let absolute = path::absolute(path).ok();
    let text = absolute.as_deref().and_then(Path::to_str).ok_or_else(|| {
        InputError::new("a batch script needs an absolute path in UTF-8; rename the folder")
    });
    text.and_then(word).map_err(|error| error.in_file(path.display()))
}

/// `0-2,5`
fn ranges(indices: &[usize]) -> String {
    let range = |run: &[usize]| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    };
    indices.chunk_by(|a, b| a + 1 == *b).map(range).collect::<Vec<_>>().join(",")
}
