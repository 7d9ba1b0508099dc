//! The `[slurm]` table.

use slackline_model::InputError;
use slackline_model::text::quoted;

use super::document::{Entry, Table};
use crate::shard::MAX_SHARDS;
use crate::slurm::{Settings, parse_time};

/// The most that `--threads` takes.
const MAX_CORES: usize = 1024;

pub(super) fn settings(table: &Table) -> Result<Settings, InputError> {
    let options = table.get("options").map(Entry::items).unwrap_or_default();
    Ok(Settings {
        partition: table.optional("partition", |entry| entry.parsed(one_line))?,
        account: table.optional("account", |entry| entry.parsed(one_line))?,
        time: table.optional("time", |entry| entry.parsed(parse_time))?,
        memory: table.optional("memory", |entry| entry.parsed(memory))?,
        cores: table.optional("cores", |entry| entry.count(1..=MAX_CORES))?.unwrap_or(1),
        tasks: table.optional("tasks", |entry| entry.count(1..=MAX_SHARDS))?,
        max_running: table.optional("max_running", |entry| entry.count(1..=MAX_SHARDS))?,
        options: options.iter().map(|it| it.parsed(option)).collect::<Result<_, _>>()?,
    })
}

/// A second line would leave the `#SBATCH` comment and become a command.
fn one_line(text: &str) -> Result<String, InputError> {
    if text.is_empty() || text.contains(char::is_control) {
        return Err(InputError::new(format!("{} is not one line of text", quoted(text))));
    }
    Ok(text.into())
}

fn option(text: &str) -> Result<String, InputError> {
    const OWN: [&str; 3] = ["--job-name", "--dependency", "--wrap"];
    let name = text.split_once('=').map_or(text, |(name, _)| name);
    let problem = if !name.starts_with("--") || name.contains(' ') {
        "is not a long option of sbatch; write it like \"--qos=long\""
    } else if name == "--array" {
        "is Slackline's to set; remove it, and use `tasks` and `max_running`"
    } else if OWN.contains(&name) {
        "is Slackline's to set; remove it"
    } else {
        return one_line(text);
    };
    Err(InputError::new(format!("{} {problem}", quoted(text))))
}

/// `4G`, `4 GB` and `4GiB` all become `4G`. A bare number counts megabytes.
fn memory(text: &str) -> Result<String, InputError> {
    let (digits, unit) =
        text.split_at(text.find(|it: char| !it.is_ascii_digit()).unwrap_or(text.len()));
    let unit = unit.trim().to_uppercase();
    let mut letters = unit.chars();
    match (digits.parse::<u32>(), letters.next().unwrap_or('M'), letters.as_str()) {
        (Ok(size), unit @ ('K' | 'M' | 'G' | 'T'), "" | "B" | "IB") => Ok(format!("{size}{unit}")),
        _ => Err(InputError::new(format!(
            "{} is not an amount of memory; write it like \"500M\" or \"4G\"",
            quoted(text)
        ))),
    }
}
