//! One file for each subcommand.

mod compare;
mod completions;
mod generate;
mod init;
mod instance;
mod opt;
mod report;
mod reproduce;
mod search;
mod simulate;
mod status;
mod sweep;
mod verify;

use std::process::ExitCode;

use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{CommandFactory, FromArgMatches, Parser};
use slackline_online::Algorithm;

use crate::Harness;
use crate::failure::Failure;

/// Measures online deadline schedulers against the offline optimum
#[derive(Parser)]
#[command(
    name = "slackline",
    version,
    after_help = "Example:\n  slackline reproduce\n\n\
        Numbers are exact: 0.1, 1/10 and 1e-1 are the same. Durations read 500ms, 10s or 3h.\n\
        Exit status: 0 done; 1 a run failed or a claim was violated; 2 bad input."
)]
enum Command {
    Reproduce(reproduce::Args),
    Init(init::Args),
    Sweep(sweep::Args),
    Status(status::Args),
    Report(report::Args),
    Instance(instance::Args),
    Simulate(simulate::Args),
    Opt(opt::Args),
    Verify(verify::Args),
    Compare(compare::Args),
    Generate(generate::Args),
    Search(search::Args),
    Completions(completions::Args),
}

pub(crate) fn run(harness: &Harness) -> Result<ExitCode, Failure> {
    let matches =
        command_line(harness).try_get_matches().unwrap_or_else(|error| with_tip(error).exit());
    match Command::from_arg_matches(&matches).unwrap_or_else(|error| error.exit()) {
        Command::Reproduce(args) => reproduce::run(args, harness),
        Command::Init(args) => init::run(args, harness),
        Command::Sweep(args) => sweep::run(args, harness),
        Command::Status(args) => status::run(args, harness),
        Command::Report(args) => report::run(args, harness),
        Command::Instance(args) => instance::run(args, harness),
        Command::Simulate(args) => simulate::run(args, harness),
        Command::Opt(args) => opt::run(args, harness),
        Command::Verify(args) => verify::run(args, harness),
        Command::Compare(args) => compare::run(args, harness),
        Command::Generate(args) => generate::run(args, harness),
        Command::Search(args) => search::run(args, harness),
        Command::Completions(args) => completions::run(args, harness),
    }
}

/// A family's key is easily taken for a flag, and clap's own tip for that leads nowhere.
fn with_tip(mut error: clap::Error) -> clap::Error {
    let is_generate = std::env::args_os().nth(1).is_some_and(|word| word == "generate");
    if let Some(ContextValue::String(flag)) = error.get(ContextKind::InvalidArg)
        && let Some(key) = flag.strip_prefix("--")
        && is_generate
        && error.kind() == ErrorKind::UnknownArgument
    {
        let tip = format!("to give a key of the family, use '--set {key}=VALUE'");
        error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
    }
    error
}

/// `--epsilon -1` is a bad value and deserves that message, not "unknown flag".
fn command_line(harness: &Harness) -> clap::Command {
    Command::command().mut_subcommands(|subcommand| {
        subcommand.mut_args(|arg| {
            let takes_value = arg.get_action().takes_values();
            with_known_names(arg, harness).allow_negative_numbers(takes_value)
        })
    })
}

/// The help lists the algorithms and families of this program, which may be a user's own.
fn with_known_names(arg: clap::Arg, harness: &Harness) -> clap::Arg {
    let (names, own): (Vec<&str>, _) = match arg.get_id().as_str() {
        "algorithm" => (harness.algorithms.all().map(Algorithm::name).collect(), "mine.py:Patient"),
        "family" => (harness.families.names().collect(), "mine.py:diurnal"),
        _ => return arg,
    };
    let help = arg.get_help().map(ToString::to_string).unwrap_or_default();
    arg.help(format!("{help}: {}, or your own, as {own}", names.join(", ")))
}
