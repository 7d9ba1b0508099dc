//! The batch scripts. Whatever a user wrote is quoted: for `sbatch` above, for the shell below.

use std::path::{self, Path};

use slackline_model::InputError;

use super::Settings;
use crate::Experiment;

pub(super) const ARRAY_LOG: &str = "%A_%a.log";
pub(super) const REPORT_LOG: &str = "%j_report.log";

/// The parts that the array's script and the report's have in common.
pub(super) struct Scripts<'a> {
    experiment: &'a Experiment,
    name: &'a str,
    /// These three are absolute and quoted for the shell.
    program: String,
    file: String,
    dir: String,
}

impl<'a> Scripts<'a> {
    pub(super) fn new(
        experiment: &'a Experiment,
        name: &'a str,
        dir: &Path,
    ) -> Result<Self, InputError> {
        let file = experiment.origin.file.as_deref().unwrap_or(experiment.name().as_ref());
        let program = path_word(&std::env::current_exe().unwrap_or_default())?;
        Ok(Self { experiment, name, program, file: path_word(file)?, dir: path_word(dir)? })
    }

    /// Runs the shards with these `indices`, from 0, out of `count`.
    pub(super) fn array(&self, indices: &[usize], count: usize) -> Result<String, InputError> {
        let Self { experiment, name, program, file, dir } = self;
        let (cores, text) =
            (experiment.slurm.cores, word(&experiment.origin.provenance.experiment)?);
        let own = [
            format!("--job-name={name}"),
            format!("--array={}", ranges(indices)),
            format!("--output={ARRAY_LOG}"),
        ];
        Ok(format!(
            "{}\n\
             # The experiment as it was submitted: its file may change while tasks wait.\n\
             experiment={text}\n\n\
             printf '%s' \"$experiment\" | {program} sweep {file} --array-task \\\n    \
             --out {dir} --shard \"$((SLURM_ARRAY_TASK_ID + 1))/{count}\" --threads {cores}\n",
            header(&own, &experiment.slurm)
        ))
    }

    pub(super) fn report(&self) -> String {
        let own = [format!("--job-name={}-report", self.name), format!("--output={REPORT_LOG}")];
        let header = header(&own, &self.experiment.slurm);
        format!("{header}\nexec {} report {}\n", self.program, self.dir)
    }
}

/// The flags that put a job's log into `folder`, its working folder, where the script's own line
/// would not: Slurm looks for patterns in that folder's name, too, and a backslash ends them all.
pub(super) fn log_flags(folder: &Path, pattern: &str) -> Vec<String> {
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

fn header(own: &[String], settings: &Settings) -> String {
    let minutes = settings.time.map(|time| time.as_millis().div_ceil(60_000).to_string());
    let given = [
        ("nodes", Some("1".into())),
        ("ntasks", Some("1".into())),
        ("cpus-per-task", Some(settings.cores.to_string())),
        ("partition", settings.partition.clone()),
        ("account", settings.account.clone()),
        ("time", minutes),
        ("mem", settings.memory.clone()),
    ];
    let given = given.into_iter().filter_map(|(name, value)| Some(format!("--{name}={}", value?)));
    let options = own.iter().cloned().chain(given).chain(settings.options.iter().cloned());
    let lines: String = options.map(|option| format!("#SBATCH {}\n", directive(&option))).collect();
    format!("#!/bin/sh\n{lines}")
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
