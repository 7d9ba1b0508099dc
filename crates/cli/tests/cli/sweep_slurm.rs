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
fn for_is_the_time_of_each_task_and_must_fit() {
    let folder = Folder::new();
    folder.write("test.toml", format!("{SMALL}[slurm]\ntime = '2h'\ntasks = 1"));
    let with = |time| without_slurm(&folder, &["test.toml", "--dry-run", "--for", time]);
    let refused = with("121m");
    assert!(refused.status == Some(2) && refused.stderr.contains("raise `time`"));
    assert!(with("2h").stdout.contains(" --for 1h57m36s "));
    let script = with("90m").stdout;
    assert!(script.contains(" --for 1h30m "), "{script}");

    let mut shell = Command::new("sh");
    shell.args(["-c", &script]).env("SLURM_ARRAY_TASK_ID", "0").current_dir(folder.path(""));
    assert!(shell.output().unwrap().status.success());
    assert!(folder.ok("status out/test").contains("32 done"));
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

/// Shell scripts in the place of Slurm's commands, which note their arguments in `NAME.calls`.
struct Mock(Folder);

impl Mock {
    fn new(slurm: &str) -> Self {
        let mock = Self(Folder::new());
        mock.0.write("test.toml", format!("{SMALL}[slurm]\n{slurm}"));
        mock.answer("sbatch", "echo 'Welcome'; echo 7").answer("squeue", "").answer("scontrol", "");
        mock
    }

    fn answer(&self, name: &str, commands: &str) -> &Self {
        let calls = self.0.path(&format!("{name}.calls"));
        let script = format!("#!/bin/sh\necho \"$*\" >>'{}'\n{commands}\n", calls.display());
        // A file that this process had open for writing could be busy in another test's child.
        self.0.write("draft", script);
        let mut install = Command::new("install");
        install.args(["draft", name]).current_dir(self.0.path(""));
        assert!(install.status().unwrap().success());
        self
    }

    fn run(&self, line: &str) -> Finished {
        let mut command = self.0.command(line);
        command.env("PATH", self.0.path("")).env("SQUEUE_PARTITION", "other").env("USER", "ada");
        command.output().unwrap().into()
    }

    #[track_caller]
    fn says(&self, line: &str, status: i32, words: &[&str]) -> String {
        let finished = self.run(line);
        let said = finished.stdout + &finished.stderr;
        assert!(finished.status == Some(status), "{line}: {said}");
        assert!(words.iter().all(|word| said.contains(word)), "{words:?} are not all in: {said}");
        said
    }
}

const SUBMIT: &str = "sweep test.toml --slurm";

#[test]
fn the_table_is_on_the_command_line_too_where_it_beats_the_environment() {
    let mock = Mock::new(
        "account = 'my lab'\ntasks = 4\nmax_running = 2\noptions = ['--qos=long', '--quiet']",
    );
    mock.says(SUBMIT, 0, &["job array 7"]);
    let calls = mock.0.read("sbatch.calls");
    assert_eq!(calls.matches("--account=my lab --qos=long").count(), 2, "{calls}");
    assert!(calls.contains("--array=0-3%2 ") && !calls.contains("--quiet"), "{calls}");
}

#[test]
fn tasks_run_a_copy_of_the_program() {
    let mock = Mock::new("tasks = 1");
    mock.answer(
        "sbatch",
        "while IFS= read -r line; do printf '%s\\n' \"$line\"; done >>scripts; echo 7",
    );
    mock.says(SUBMIT, 0, &[]);
    let scripts = mock.0.read("out/test/slurm/scripts");
    assert!(!scripts.contains(env!("CARGO_BIN_EXE_slackline")), "{scripts}");
    let mut shell = Command::new("sh");
    assert!(
        shell
            .args(["-c", &scripts])
            .env("SLURM_ARRAY_TASK_ID", "0")
            .output()
            .unwrap()
            .status
            .success()
    );
    assert_eq!(crate::sweep::rows(&mock.0, "out/test").len(), 32);
}

#[test]
fn an_array_on_another_cluster_is_found_there_whatever_its_state() {
    let mock = Mock::new("");
    mock.answer("sbatch", "echo '7;far'").says(SUBMIT, 0, &["job array 7 "]);
    assert!(mock.0.read("sbatch.calls").ends_with("--dependency=afterany:7 --clusters=far\n"));
    mock.answer(
        "squeue",
        "case \"$SQUEUE_PARTITION$*\" in *--states*) ;; --clusters=far*)\n\
         echo 'CLUSTER: far'; echo '7 REQUEUE_HOLD JobHeldUser'; echo '7 RUNNING None'; esac",
    );
    mock.says(SUBMIT, 2, &["already running", "scancel --clusters=far 7"]);
    let status = mock.says("status out/test", 0, &["1 task running, 1 waiting (JobHeldUser)"]);
    assert!(!status.contains("To resume"), "{status}");

    mock.answer("squeue", "echo 'Socket timed out' >&2; exit 1");
    mock.says(SUBMIT, 1, &["Socket timed out", "try again"]);
    mock.says("status out/test", 0, &["could not be asked", "Socket timed out"]);
    mock.answer("squeue", "").says("status out/test", 0, &["cancelled", "To resume", "--slurm"]);
    mock.says(SUBMIT, 0, &[]);
}

#[test]
fn an_array_whose_id_is_not_printed_is_looked_up() {
    let mock = Mock::new("");
    mock.answer("sbatch", "").answer("squeue", "[ ! -e sbatch.calls ] || echo '7 PENDING None'");
    mock.says(SUBMIT, 0, &["job array 7 "]);
}

#[test]
fn a_limit_on_submitted_jobs_is_answered_with_the_key_that_helps() {
    let mock = Mock::new("");
    mock.answer("sbatch", "echo 'sbatch: error: QOSMaxSubmitJobPerUserLimit' >&2; exit 1");
    mock.says(SUBMIT, 1, &["`tasks`", "QOSMaxSubmitJobPerUserLimit"]);
}

#[test]
fn without_a_time_the_partitions_own_is_held_against_the_work() {
    let (mock, dry_run) = (Mock::new("tasks = 1"), "sweep test.toml --slurm --dry-run");
    let partition = "echo 'PartitionName=a Default=YES DefaultTime=00:01:00 MaxTime=UNLIMITED'";
    mock.answer("scontrol", partition).says(dry_run, 0, &["warning", "1m"]);
    let said = mock.answer("scontrol", &partition.replace("00:01", "00:02")).says(dry_run, 0, &[]);
    assert!(!said.contains("warning"), "{said}");
}

#[test]
fn a_hidden_partitions_time_counts() {
    let mock = Mock::new("partition = 'private'");
    let hidden =
        "case $* in *--all*) echo 'PartitionName=private Hidden=YES MaxTime=00:20:00'; esac";
    mock.answer("scontrol", hidden).says(&format!("{SUBMIT} --dry-run --for 1h"), 2, &["20m"]);
}

/// A cluster whose default partition has `qos` and allows 10 hours.
fn with_accounting(slurm: &str, qos: &str) -> Mock {
    let mock = Mock::new(slurm);
    let partition = format!("PartitionName=a AllowQos=ALL Default=YES QoS={qos} MaxTime=10:00:00");
    let qualities = "normal||\nshort|01:00:00|\nshared|02:00:00|\nurgent|03:00:00|OverPartQOS\n\
        week|7-00:00:00|\nlong|20:00:00|DenyOnLimit,PartitionTimeLimit";
    let associations = "far|lab|lab||00:05:00||normal\nhere|lab|lab|||short|normal,short\n\
        here|guest|lab||04:00:00||normal\nhere|guest|lab|a|05:00:00||normal";
    mock.answer("scontrol", &format!("echo 'ClusterName = here'; echo {partition}")).answer(
        "sacctmgr",
        &format!(
            "case $* in *' qos '*) echo '{qualities}';; *' ada '*) echo '{associations}'; esac"
        ),
    );
    mock
}

#[test]
fn the_first_max_wall_of_slurms_hierarchy_counts() {
    for (slurm, partition_qos, time) in [
        ("", "N/A", "the 1h "),
        ("", "shared", "the 2h "),
        ("options = '--qos=urgent'", "shared", "the 3h "),
        ("account = 'guest'", "N/A", "the 5h "),
        ("options = '--qos=week'", "N/A", "the 10h "),
        ("options = '--qos=long'", "N/A", "the 20h "),
    ] {
        let line = format!("{SUBMIT} --dry-run --for 30h");
        with_accounting(slurm, partition_qos).says(&line, 2, &[time]);
    }
}

#[test]
fn a_time_that_the_qos_does_not_allow_gets_a_warning() {
    let line = format!("{SUBMIT} --dry-run");
    with_accounting("time = '61m'", "N/A").says(&line, 0, &["wait for ever", "lower `time`"]);
    assert!(!with_accounting("time = '1h'", "N/A").says(&line, 0, &[]).contains("warning"));
}
