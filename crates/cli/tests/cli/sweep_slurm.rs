//! The batch script. `scripts/check-slurm.sh` submits one to a real Slurm.
#![cfg(unix)]

use std::process::Command;

use crate::support::{Finished, Folder};
use crate::sweep::SMALL;

/// With an empty search path, no cluster is asked, even where there is one.
fn without_slurm(folder: &Folder, arguments: &[&str]) -> Finished {
    let mut command = folder.command("sweep --slurm");
    command.args(arguments).env("PATH", folder.path("nowhere")).output().unwrap().into()
}

fn script_for(slurm: &str) -> String {
    let folder = Folder::new();
    let text = SMALL.replace("repetitions = 2", "repetitions = 5000");
    folder.write("test.toml", format!("{text}[slurm]\n{slurm}"));
    without_slurm(&folder, &["test.toml", "--dry-run"]).stdout
}

#[test]
fn the_table_becomes_directives() {
    let script = script_for(
        "partition = 'a,b'\naccount = 'my \"lab\" #2'\ntime = '2h 30s'\nmemory = '4 GiB'\n\
         cores = 8\ntasks = 3\noptions = ['--exclusive']",
    );
    for directive in [
        "--partition=a,b",
        r#"--account="my \"lab\" #2""#,
        "--time=121",
        "--mem=4G",
        "--cpus-per-task=8",
        "--array=0-2",
        "--exclusive",
    ] {
        assert!(script.contains(&format!("\n#SBATCH {directive}\n")), "{directive}\n{script}");
    }
    assert!(script.ends_with("--threads 8\n"));
}

#[test]
fn the_time_may_be_written_as_sbatch_takes_it() {
    let forms = [("90", 90), ("90:30", 91), ("1:30:00", 90), ("1-2", 1560), ("1-0:5", 1445)];
    for (time, minutes) in forms {
        assert!(script_for(&format!("time = '{time}'")).contains(&format!("--time={minutes}\n")));
    }
}

#[test]
fn work_is_packed_to_fit_the_time_and_the_largest_array() {
    // 20,000 solves of 10 s, and 48 minutes of an hour planned for them.
    assert!(script_for("time = '1h'").contains("--array=0-69\n"));
    assert!(script_for("time = '1m'").contains("--array=0-1000\n"));
}

#[test]
fn the_script_runs_the_missing_work_whatever_the_names() {
    const FILE: &str = "it's $(echo>hit) \"a\".toml";
    const OUT: &str = "o ut;`echo>hit`'";
    let folder = Folder::new();
    folder.write(FILE, format!("{SMALL}name = \"'$(echo>hit)\"\n[slurm]\ntasks = 3"));
    let script = || without_slurm(&folder, &[FILE, "--out", OUT, "--dry-run"]).stdout;
    let first = script();
    assert!(!folder.path(OUT).exists());
    for (task, left) in [("1", "--array=0,2\n"), ("0", "--array=2\n"), ("2", "")] {
        let mut shell = Command::new("sh");
        shell.args(["-c", &first]).env("SLURM_ARRAY_TASK_ID", task).current_dir(folder.path(""));
        assert!(shell.output().unwrap().status.success());
        assert!(script().contains(left));
    }
    assert_eq!(script(), "");
    assert_eq!(without_slurm(&folder, &[FILE, "--out", OUT]).status, Some(0));
    assert_eq!(crate::sweep::rows(&folder, OUT).len(), 32);
    assert!(!folder.path("hit").exists());
}

#[test]
fn without_sbatch_the_message_says_so() {
    let folder = Folder::new();
    let finished = without_slurm(folder.write("test.toml", SMALL), &["test.toml"]);
    assert_eq!(finished.status, Some(2));
    assert!(finished.stderr.contains("cannot run `sbatch`"), "{}", finished.stderr);
    assert!(folder.ok("report out/test").contains("32 remaining"));
}
