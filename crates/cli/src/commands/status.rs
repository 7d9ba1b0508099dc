use std::path::PathBuf;
use std::process::ExitCode;

use slackline_sweep::{Folder, Shard};

use crate::failure::Failure;
use crate::output::{self, counted, shell_word};
use crate::sweeping::{conclude, describe, outlook};
use crate::{Harness, flags, paper};

/// Counts a sweep's done, failed, unproven and remaining work, also while it runs
#[derive(clap::Args)]
#[command(after_help = "Example:\n  slackline status out/quick")]
pub(crate) struct Args {
    /// The output folder of a sweep, or of `reproduce`
    #[arg(value_name = "DIR")]
    dir: PathBuf,
}

pub(crate) fn run(args: Args, _: &Harness) -> Result<ExitCode, Failure> {
    if paper::is_reproduction(&args.dir) {
        let (folders, waiting) = paper::open(&args.dir)?;
        let started =
            folders.iter().map(|folder| describe(folder.name(), &folder.tally(Shard::ALL)));
        let text: String =
            started.chain(waiting.iter().map(|name| format!("{name}: not started\n"))).collect();
        return conclude(&text, true);
    }
    let folder = Folder::open(&args.dir)?;
    let tally = folder.tally(Shard::ALL);
    output::print(|out| {
        write!(out, "{}{}", describe(folder.name(), &tally), outlook(&tally, flags::all_cores()))?;
        match (&folder.running()[..], folder.experiment_file()) {
            ([Shard::ALL], _) => writeln!(out, "The sweep is running."),
            (shards @ [_, ..], _) => writeln!(out, "Running: {}.", counted(shards.len(), "shard")),
            ([], Some(file)) if !tally.is_finished() => {
                let (file, dir) = (shell_word(file), shell_word(&args.dir));
                let (when, flag) = match args.dir.join("slurm").is_dir() {
                    true => (" once Slurm has no job left for it", " --slurm"),
                    false => ("", ""),
                };
                let program = output::program();
                writeln!(out, "To resume{when}:\n  {program} sweep {file} --out {dir}{flag}")
            }
            ([], _) => Ok(()),
        }
    })?;
    Ok(ExitCode::SUCCESS)
}
