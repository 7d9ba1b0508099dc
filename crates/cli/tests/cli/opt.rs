use serde_json::json;

use crate::support::{Finished, Folder};

/// On two machines all three fit only if one migrates.
const WRAPPED: &str = "id,release,processing,deadline\na,0,2,3\nb,0,2,3\nc,0,2,3\n";

#[test]
fn the_answer_names_the_optimum_and_its_methods() {
    let text = Folder::new().write("jobs.csv", WRAPPED).ok("opt jobs.csv -m 2");
    assert!(
        text.starts_with("3 jobs on 2 machines, without migration\nOPT = 2, proven\n"),
        "{text}"
    );
    assert!(text.contains("schedule from: greedy\nbound from: "), "{text}");
}

#[test]
fn json_has_the_bracket_and_a_schedule_in_exact_times() {
    let jobs = "id,release,processing,deadline\nlong,0,1,3/2\nshort,1/3,1/2,5/6\nlate,0,2,1\n";
    let answer = Folder::new().write("jobs.csv", jobs).json("opt jobs.csv --json");
    assert_eq!((&answer["lower"], &answer["upper"]), (&json!(2), &json!(2)));
    let piece = |job, start, end| json!({"job": job, "machine": 1, "start": start, "end": end});
    let pieces =
        [piece("long", "0", "1/3"), piece("short", "1/3", "5/6"), piece("long", "5/6", "3/2")];
    assert_eq!(answer["schedule"], json!(pieces));
}

#[test]
fn both_solvers_find_what_migration_gains() {
    let folder = Folder::new();
    folder.write("jobs.csv", WRAPPED);
    for (flags, optimum) in [("", 2), ("--migration", 3)] {
        for solver in ["auto", "milp --threads 2"] {
            let line =
                format!("opt jobs.csv -m 2 --time-limit 10m --json --solver {solver} {flags}");
            let answer = folder.json(&line);
            assert_eq!((&answer["lower"], &answer["upper"]), (&json!(optimum), &json!(optimum)));
        }
    }
}

#[test]
fn the_gains_in_the_statistics_add_up_to_the_bracket() {
    let folder = Folder::new();
    folder.ok("generate poisson --epsilon 0.1 -m 4 --set jobs=300 -o jobs.csv");
    let line = "opt jobs.csv -m 4 --work-limit 0.05 --stats --json";
    let Finished { stdout, stderr, .. } = folder.run(line);
    let answer: serde_json::Value = serde_json::from_str(&stdout).unwrap();
    let mut rows = stderr.trim().lines();
    assert!(rows.next().unwrap().ends_with("lowered upper"), "{stderr}");
    let lowered = |row: &str| row.rsplit(' ').next().unwrap().parse::<u64>().unwrap();
    assert_eq!(answer["upper"], 300 - rows.map(lowered).sum::<u64>());

    assert!(stderr.contains("\nannealing "), "{stderr}");
    assert!(!folder.run(&format!("{line} --without annealing")).stderr.contains("annealing"));
}

#[test]
fn an_open_bracket_is_not_called_the_optimum() {
    let line = "opt jobs.csv -m 2 --time-limit 1ns";
    let text = Folder::new().write("jobs.csv", WRAPPED).ok(line);
    assert!(text.contains("2 ≤ OPT ≤ 3, not proven"), "{text}");
}

#[test]
fn bad_input_is_refused_with_its_fix() {
    let folder = Folder::new();
    folder.write("jobs.csv", WRAPPED).write("bad.csv", WRAPPED.replace("b,0,2", "b,0,-2"));
    folder.refuses("opt bad.csv", &["bad.csv", "line 3", "negative size"]);
    folder.refuses("opt missing.csv", &["missing.csv"]);
    folder.refuses("opt jobs.csv -m 0", &["use 1 to"]);
    folder.refuses("opt jobs.csv --solver highs", &["use auto or milp"]);
    folder.refuses("opt jobs.csv --time-limit soon", &["soon"]);
    folder.refuses("opt jobs.csv --threads 0", &["use 1 to"]);
}

#[cfg(target_os = "linux")]
mod workers {
    use std::process::{Child, Command, Stdio};
    use std::time::Duration;
    use std::{fs, thread};

    use crate::support::{Finished, Folder, repository};

    /// Starts a solve that CBC does not finish, and waits for its worker.
    fn busy_worker(folder: &Folder) -> (Child, u32) {
        let hard = repository().join("crates/offline/tests/cases/benchmark/tight-n200-m4.csv");
        folder.write("hard.csv", fs::read(hard).unwrap());
        let line = "opt hard.csv -m 4 --solver milp --json --time-limit 1h";
        let mut command = folder.command(line);
        let parent = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let is_child = |&id: &u32| status(id, "PPid:") == Some(parent.id().to_string());
        let worker = eventually(|| {
            let entries = fs::read_dir("/proc").unwrap().flatten();
            entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok()).find(is_child)
        });
        (parent, worker)
    }

    fn status(process: u32, field: &str) -> Option<String> {
        let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
        Some(status.split_once(field)?.1.split_whitespace().next()?.into())
    }

    fn eventually<T>(mut look: impl FnMut() -> Option<T>) -> T {
        let found = (0..6000).find_map(|_| {
            thread::sleep(Duration::from_millis(10));
            look()
        });
        found.expect("it did not happen within a minute")
    }

    #[test]
    fn a_worker_ends_when_its_parent_is_killed() {
        let folder = Folder::new();
        let (mut parent, worker) = busy_worker(&folder);
        thread::sleep(Duration::from_millis(300));
        parent.kill().unwrap();
        parent.wait().unwrap();
        eventually(|| status(worker, "State:").is_none_or(|state| state == "Z").then_some(()));
    }

    #[test]
    fn a_crashed_worker_leaves_a_bracket_a_warning_and_exit_status_1() {
        let folder = Folder::new();
        let (parent, worker) = busy_worker(&folder);
        assert!(
            Command::new("sh")
                .arg("-c")
                .arg(format!("kill -9 {worker}"))
                .status()
                .unwrap()
                .success()
        );
        let Finished { status, stdout, stderr } = parent.wait_with_output().unwrap().into();
        assert_eq!(status, Some(1));
        assert!(stderr.contains("the MILP solver failed"), "{stderr}");
        let answer: serde_json::Value = serde_json::from_str(&stdout).unwrap();
        assert!((100..=151).contains(&answer["lower"].as_u64().unwrap()));
        assert!((151..200).contains(&answer["upper"].as_u64().unwrap()));
    }
}

#[test]
fn the_priority_rules_complete_as_many_jobs_as_edf_and_srpt_do_online() {
    let folder = Folder::new();
    for family in ["poisson", "bursty"] {
        folder.ok(&format!("generate {family} --epsilon 0.2 -m 16 --set jobs=3000 -o jobs.csv"));
        let online = ["edf", "srpt"].map(|name| {
            folder.json(&format!("simulate jobs.csv -m 16 --algorithm {name} --json"))["completed"]
                .as_u64()
        });
        let flags = "-m 16 --migration --work-limit 0.02 --without capacity --json";
        let found = folder.json(&format!("opt jobs.csv {flags}"));
        assert_eq!(found["lower_method"], "list scheduling");
        assert_eq!(found["lower"].as_u64(), online[0].max(online[1]));
    }
}

#[test]
fn the_objective_decides_what_counts() {
    let folder = Folder::new();
    folder.write("jobs.csv", "r,p,d,weight\n0,1,1,1\n1,1,2,1\n0,2,2,100.5\n2,0.5,3,0\n");
    let Finished { stdout, stderr, .. } = folder.run("opt jobs.csv");
    assert!(
        stdout.contains("OPT = 3, proven") && stderr.contains("--objective weight"),
        "{stderr}"
    );
    let text = folder.ok("opt jobs.csv --objective weight");
    assert!(text.contains("migration, by weight\nOPT = 100.5, proven"), "{text}");
    let answer = folder.json("opt jobs.csv --objective size --json");
    assert_eq!((&answer["lower"], &answer["upper"]), (&json!("5/2"), &json!("5/2")));
    folder.write("plain.csv", WRAPPED).refuses("opt plain.csv --objective weight", &["no weights"]);
}

#[test]
fn a_certificate_that_could_not_be_kept_is_refused_before_the_solve() {
    let folder = Folder::new();
    folder.write("jobs.csv", WRAPPED);
    for (path, problem) in
        [("./jobs.csv", "is the instance"), ("-", "mix"), ("jobs.csv/a", "cannot")]
    {
        folder.refuses(&format!("opt jobs.csv --certificate {path}"), &[problem, "another path"]);
    }
    assert_eq!(folder.read("jobs.csv"), WRAPPED);
}
