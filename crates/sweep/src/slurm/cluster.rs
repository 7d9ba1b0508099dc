//! Talks to Slurm through `scontrol`, `squeue` and `sbatch`.

use std::io::{self, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use slackline_model::InputError;

use crate::SweepError;

/// Slurm's own default for `MaxArraySize`.
const USUAL_ARRAY_SIZE: usize = 1001;

/// The most tasks that an array may have if its indices start at 0.
pub(super) fn largest_array() -> usize {
    array_limit(&ask(Command::new("scontrol").args(["show", "config"])))
}

fn array_limit(config: &str) -> usize {
    let number_after = |name: &str| {
        let rest = config.split_once(name)?.1.trim_start_matches([' ', '=']);
        rest.split(|it: char| !it.is_ascii_digit()).next()?.parse::<usize>().ok()
    };
    let size = number_after("MaxArraySize").unwrap_or(USUAL_ARRAY_SIZE);
    number_after("max_array_tasks").map_or(size, |tasks| tasks.min(size))
}

/// The id of an array called `name` that this user still has waiting or running.
pub(super) fn active_array(name: &str) -> Option<String> {
    let mut squeue = Command::new("squeue");
    squeue.args(["--noheader", "--all", "--me", "--format=%F"]).arg(format!("--name={name}"));
    squeue.arg("--states=PENDING,CONFIGURING,RUNNING,SUSPENDED,REQUEUED");
    ask(&mut squeue).split_whitespace().next().map(String::from)
}

/// What a command prints, or nothing. If Slurm is out of reach, `sbatch` will say so.
fn ask(command: &mut Command) -> String {
    let output = command.stdin(Stdio::null()).output().ok().filter(|it| it.status.success());
    output.map(|output| String::from_utf8_lossy(&output.stdout).into()).unwrap_or_default()
}

/// Submits `script` with `folder` as its working folder, and returns the job's id.
pub(super) fn sbatch(script: &str, flags: &[String], folder: &Path) -> Result<String, SweepError> {
    let run = || -> io::Result<_> {
        let mut sbatch = Command::new("sbatch");
        sbatch.arg("--parsable").args(flags).current_dir(folder);
        let mut child =
            sbatch.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
        // If it stops reading, its own message says why.
        let _ = child.stdin.take().map(|mut stdin| stdin.write_all(script.as_bytes()));
        child.wait_with_output()
    };
    let output = run().map_err(|error| {
        InputError::new(format!(
            "cannot run `sbatch` ({error}); use --slurm on a cluster's login node, or leave it out"
        ))
    })?;
    // The last line is "id" or "id;cluster".
    let printed = String::from_utf8_lossy(&output.stdout);
    match printed.lines().last().and_then(|line| line.split(';').next()) {
        Some(id) if output.status.success() => Ok(id.trim().into()),
        _ => Err(SweepError::Refused(format!(
            "Slurm refused the job; check the experiment's [slurm] table:\n{}",
            String::from_utf8_lossy(&output.stderr).trim_end()
        ))),
    }
}

#[cfg(test)]
mod tests {
    use super::array_limit;

    #[test]
    fn the_lower_of_slurms_two_limits_on_arrays_counts() {
        assert_eq!(array_limit(""), 1001);
        assert_eq!(array_limit("MaxArraySize            = 5\nMaxJobCount = 9\n"), 5);
        let both = "MaxArraySize = 100001\nSchedulerParameters = defer,max_array_tasks=30,bf=1\n";
        assert_eq!(array_limit(both), 30);
    }
}
