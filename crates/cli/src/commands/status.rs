use std::path::PathBuf;
use std::process::ExitCode;

use slackline_sweep::{Folder, Queue, Shard};

use crate::failure::Failure;
use crate::output::{self, counted, shell_path, shell_word};
use crate::sweeping::{advice_on_failure, conclude, describe, outlook, rough, widths};
use crate::{Harness, flags, paper};

/// Counts a sweep's done, failed and remaining work and gives its widths, also while it runs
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
        let started = folders.iter().map(|folder| match folder.tally(Shard::ALL) {
            tally if tally.widths.open == 0 => describe(folder.name(), &tally),
            tally => describe(&format!("{} ({})", folder.name(), tally.widths), &tally),
        });
        let text: String =
            started.chain(waiting.iter().map(|name| format!("{name}: not started\n"))).collect();
        return conclude(&text, true);
    }
    let folder = Folder::open(&args.dir)?;
    let tally = folder.tally(Shard::ALL);
    let queue = folder.queue();
    output::print(|out| {
        write!(out, "{}{}", describe(folder.name(), &tally), advice_on_failure(&args.dir, &tally))?;
        write!(out, "{}{}", widths(&tally), outlook(&tally, flags::all_cores()))?;
        queue.iter().try_for_each(|queue| writeln!(out, "{}", describe_queue(queue)))?;
        match (&folder.running()[..], folder.experiment_file(), &queue) {
            (_, _, Some(Queue::Active(_))) => Ok(()),
            ([Shard::ALL], ..) => writeln!(out, "The sweep is running."),
            (shards @ [_, ..], ..) => writeln!(out, "Running: {}.", counted(shards.len(), "shard")),
            ([], Some(file), _) if !tally.is_finished() => {
                let (file, dir) = (shell_path(file), shell_path(&args.dir));
                let flag = if queue.is_some() { " --slurm" } else { "" };
                let time = tally.total_time.map(|time| shell_word(rough(time).to_string()));
                let time = time.map_or(String::new(), |time| format!(" --for {time}"));
                let program = output::program();
                writeln!(out, "To resume:\n  {program} sweep {file} --out {dir}{time}{flag}")
            }
            ([], ..) => Ok(()),
        }
    })?;
    Ok(ExitCode::SUCCESS)
}

fn describe_queue(queue: &Queue) -> String {
    match queue {
        Queue::Active(array) => {
            let reasons = Vec::from_iter(array.reasons.iter().map(String::as_str)).join(", ");
            format!(
                "Slurm job {}: {} running, {} waiting{}. To stop it:\n  {}",
                array.id(),
                counted(array.running, "task"),
                array.waiting,
                if reasons.is_empty() { reasons } else { format!(" ({reasons})") },
                array.cancel_command()
            )
        }
        Queue::Empty => "Slurm has no task left: the array has ended or was cancelled.".into(),
        Queue::Unknown(why) => format!("Slurm could not be asked whether tasks are left: {why}."),
    }
}
