//! A mistake in a user's algorithm costs one run, and explains itself.

use std::io::Read;
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use crate::external::{experiment, rows};
use crate::support::*;

/// `mine.py`, with `body` from line 4 on as the class `A`.
fn with_class(body: &str) -> Folder {
    let folder = Folder::new();
    let head = "import os, random, subprocess, time\nfrom slackline import *\nclass A(Algorithm):";
    folder.write("mine.py", format!("{head}\n {body}\n"));
    experiment(&folder, "", "algorithms = ['mine.py:A']");
    folder
}

fn on_release(statement: &str) -> String {
    format!("def on_release(self, job, machines):\n  {statement}")
}

fn deciding(statement: &str) -> String {
    format!("{}\n def decide(self, machines):\n  {statement}", on_release("pass"))
}

#[track_caller]
fn fails(folder: &Folder, line: &str, words: &[&str]) {
    let Finished { status, stderr, .. } = folder.run(line);
    assert_eq!(status, Some(1), "{stderr}");
    assert!(words.iter().all(|word| stderr.contains(word)), "{words:?} in {stderr}");
}

#[test]
fn each_mistake_has_its_own_message() {
    let cases: [(String, &[&str]); 13] = [
        (on_release("1 / 0"), &["ZeroDivisionError", "mine.py\", line 5, in on_release\n"]),
        (on_release("os._exit(3)"), &["crashed or exited", "3"]),
        (on_release("machines.assign(job.id, 0, 0)"), &["unknown job 0", "line 5"]),
        (on_release("machines.assign(job, 1, 0)"), &["machine 1 does not exist"]),
        (on_release("machines.assign(job, 0, 0.5)"), &["priority 0.5 is a float"]),
        (on_release("machines.assign(job, 0, 10**40)"), &["at most 38 digits"]),
        (on_release("input()"), &["EOFError"]),
        (deciding("return machines.now + 1.0"), &["time 1.0 is a float"]),
        (deciding("return self.setting.epsilon / 2"), &["between two ticks", "denominator()"]),
        (deciding("return machines.now"), &["not after `now`"]),
        ("commitment = 'always'".into(), &["'always' is unknown"]),
        ("pass".into(), &["A needs on_release"]),
        (
            format!("commitment = 'arrival'\n {}", on_release("machines.assign(job, 0, 0)")),
            &["the checker refused"],
        ),
    ];
    for (body, words) in cases {
        fails(&with_class(&body), "simulate jobs.csv --algorithm mine.py:A", words);
    }
}

#[test]
fn endless_loops_end_at_the_limit() {
    let line = "simulate jobs.csv --algorithm mine.py:A --call-limit 1s";
    let looping = with_class(&on_release("while True: time.sleep(0.01)"));
    fails(&looping, line, &["limit of 1s", "line 5, in on_release"]);
    let waking = deciding("return machines.now + 1\n def denominator(self): return 10**20");
    fails(&with_class(&waking), line, &["again and again"]);
}

#[test]
fn a_replay_that_differs_from_the_game_is_refused() {
    let folder = with_class(&on_release("machines.assign(job, 0, random.getrandbits(64))"));
    let line = "generate levels --epsilon 0.1 --algorithm mine.py:A -o out.csv";
    fails(&folder, line, &["replay differs"]);
}

#[test]
fn a_search_ends_with_the_instance_on_which_the_algorithm_fails() {
    let folder = with_class(&on_release("assert job.id < 2; machines.assign(job, 0, 0)"));
    fails(&folder, "search --epsilon 1 --algorithm mine.py:A -o out.csv", &["AssertionError"]);
    fails(&folder, "simulate out.csv --algorithm mine.py:A", &["AssertionError"]);
}

#[test]
fn a_file_that_does_not_load_is_refused_before_any_work() {
    let folder = with_class("pass");
    folder.refuses("simulate jobs.csv --algorithm mine.py:B", &["no algorithm `B`", ":A"]);
    folder.refuses("simulate jobs.csv --algorithm mine.py", &["class is missing", ":A"]);
    folder.refuses("compare jobs.csv --algorithm other.py:A", &["no file", "other.py"]);
    with_class("def f(:")
        .refuses("sweep test.toml", &["test.toml, line 3", "SyntaxError", "line 4"]);
    for (command, word) in [
        ("echo slackline 2", "ends in `done`"),
        ("echo slackline 3", "version `3`"),
        ("true", "before its greeting"),
        ("./missing", "cannot be started"),
    ] {
        let table = format!("algorithms = 'a'\n[[algorithm]]\nname = 'a'\ncommand = '{command}'");
        experiment(&folder, "", &table);
        folder.refuses("sweep test.toml", &["line 4", word]);
    }
}

#[test]
fn a_crash_costs_one_run_and_an_edit_does_not_reach_a_running_sweep() {
    let crash = "if machines.count == 2: open(__file__, 'w').close(); os._exit(1)";
    let folder =
        with_class(&on_release(&format!("{crash}\n  machines.assign(job, 0, job.deadline)")));
    let text = folder.read("test.toml").replace("0.5", "0.5, machines = [1, 2, 3]");
    fails(folder.write("test.toml", text), "sweep test.toml --threads 1", &["crashed"]);
    let rows = rows(&folder, "out/test");
    let statuses = Vec::from_iter(rows.iter().map(|row| &*row["status"]));
    assert_eq!(statuses, ["exact", "failed", "exact"]);
}

/// A command that is running, and the id of its algorithm's process, once that has printed it.
fn running(folder: &Folder, line: &str) -> (Child, String) {
    let mut command = folder.command(line);
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    let (stderr, mut byte) = (child.stderr.as_mut().unwrap(), [0]);
    let mut next = || stderr.read_exact(&mut byte).map(|()| char::from(byte[0])).ok();
    let id = std::iter::from_fn(&mut next).skip_while(|&it| it != '@').skip(1);
    let id = id.take_while(char::is_ascii_digit).collect();
    (child, id)
}

const TELL_ID: &str = "print(f'@{os.getpid()}')";

fn signal(name: &str, process: impl ToString) {
    let line = format!("kill -s {name} {}", process.to_string());
    assert!(Command::new("sh").args(["-c", &line]).status().unwrap().success());
}

#[test]
fn no_process_outlives_a_killed_sweep() {
    let stuck = format!("subprocess.Popen(['sleep', '600']); {TELL_ID}; time.sleep(600)");
    let folder = with_class(&on_release(&stuck));
    let (mut sweep, _) = running(&folder, "sweep test.toml");
    let killed = Instant::now();
    sweep.kill().unwrap();
    // The pipe ends when the last process that holds it does.
    sweep.wait_with_output().unwrap();
    assert!(killed.elapsed().as_secs() < 300);
}

#[test]
fn the_end_of_a_batch_job_is_no_failure_even_if_the_algorithm_hears_of_it_first() {
    let folder = with_class(&on_release(&format!("{TELL_ID}; time.sleep(600)")));
    let (sweep, algorithm) = running(&folder, "sweep test.toml");
    signal("TERM", algorithm);
    sleep(Duration::from_millis(300));
    signal("TERM", sweep.id());
    assert_eq!(sweep.wait_with_output().unwrap().status.code(), Some(143));
    assert!(folder.ok("status out/test").contains("0 failed, 1 remaining"));
}

#[test]
fn the_time_of_a_suspension_does_not_count() {
    let wait = "while not os.path.exists('resumed'): time.sleep(0.01)";
    let folder = with_class(&on_release(&format!("{TELL_ID}\n  {wait}")));
    let (command, algorithm) =
        running(&folder, "simulate jobs.csv --algorithm mine.py:A --call-limit 2s");
    signal("STOP", format!("{} {algorithm}", command.id()));
    sleep(Duration::from_millis(2200));
    folder.write("resumed", "");
    signal("CONT", format!("{} {algorithm}", command.id()));
    let Finished { status, stderr, .. } = command.wait_with_output().unwrap().into();
    assert_eq!(status, Some(0), "{stderr}");
}

#[test]
fn an_algorithm_that_touches_the_terminal_is_not_stopped() {
    let touch = "import termios; termios.tcsetattr(2, termios.TCSANOW, termios.tcgetattr(2))";
    let folder = with_class(&on_release(&format!("{touch}\n  open('/dev/tty').read(1)")));
    let mut terminal = Command::new("python3");
    terminal.args([
        "-c",
        "import pty, sys; pty.spawn(sys.argv[1:])",
        env!("CARGO_BIN_EXE_slackline"),
    ]);
    terminal.args(["simulate", "jobs.csv", "--algorithm", "mine.py:A"]);
    let shown = Finished::from(terminal.current_dir(folder.path("")).output().unwrap()).stdout;
    assert!(shown.contains("OSError") && shown.contains("line 6, in on_release"), "{shown}");
}

#[test]
fn a_misspelt_promise_or_method_gets_a_warning() {
    let rest = on_release("pass");
    let folder = with_class(&format!("committment = 'admission'; decides = queue = 1\n {rest}"));
    let stderr = folder.run("simulate jobs.csv --algorithm mine.py:A").stderr;
    assert!(stderr.contains("mean `commitment`") && stderr.contains("mean `decide`"), "{stderr}");
    assert_eq!(stderr.matches("warning").count(), 2, "{stderr}");
}
