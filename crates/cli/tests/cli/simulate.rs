use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::Stdio;

use serde_json::{Value, json};

use crate::support::*;

const JOBS: &str = "id,release,processing,deadline\nj1,0,3,3.3\nj2,1/2,1,4\n";

/// The cases come from an independent exact model.
#[test]
fn every_admission_interval_and_completion_of_the_cases_matches() {
    let (folder, mut cases) = (Folder::new(), 0);
    for entry in
        fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases/blocking")).unwrap()
    {
        let path = entry.unwrap().path();
        if path.extension().is_some_and(|extension| extension == "json") {
            let expected: Value = serde_json::from_slice(&fs::read(&path).unwrap()).unwrap();
            folder.write("case.csv", fs::read(path.with_extension("csv")).unwrap());
            let delta = expected["delta"]
                .as_str()
                .map_or(String::new(), |delta| format!("--delta {delta}"));
            let (machines, epsilon) =
                (&expected["machines"], expected["epsilon"].as_str().unwrap());
            let run = folder.json(&format!(
                "simulate case.csv -m {machines} --epsilon {epsilon} {delta} --json"
            ));
            assert_eq!(
                (&run["admissions"], &run["completed"]),
                (&expected["admissions"], &expected["completed"]),
                "{path:?}"
            );
            cases += 1;
        }
    }
    assert_eq!(cases, 16);
}

#[test]
fn json_has_exact_times_and_counts_machines_from_one() {
    let run = Folder::new()
        .write("jobs.csv", JOBS)
        .json("simulate jobs.csv -m 2 --algorithm greedy --json");
    let pieces = json!([
        {"job": "j1", "machine": 1, "start": "0", "end": "3"},
        {"job": "j2", "machine": 1, "start": "3", "end": "4"},
    ]);
    assert_eq!((&run["schedule"], &run["epsilon"]), (&pieces, &json!("1/10")));
    assert_eq!(
        run["admissions"][1],
        json!({"job": "j2", "machine": 1, "time": "1/2", "completion": "4"})
    );
}

#[test]
fn without_epsilon_the_least_slack_is_used_and_shown() {
    let text = Folder::new().write("jobs.csv", JOBS).ok("simulate jobs.csv");
    for words in ["ε = 0.1", "least slack", "blocking completed 1 of 2 jobs", "1988"] {
        assert!(text.contains(words), "{text}");
    }
}

#[test]
fn a_least_slack_with_too_many_digits_is_rounded_down_with_a_warning() {
    let floats =
        "r,p,d\n0.1,0.30000000000000004,0.55\n1000.1,1.2345678901234567,1001.9518518351851\n";
    let finished = Folder::new().write("floats.csv", floats).run("simulate floats.csv");
    assert!(
        finished.stdout.contains("completed 2 of 2")
            && finished.stderr.contains("rounded down to 0.4999"),
        "{}",
        finished.stderr
    );
}

#[test]
fn an_instance_can_come_from_standard_input() {
    let folder = Folder::new();
    let mut child = folder
        .command("simulate - --json")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(JOBS.as_bytes()).unwrap();
    let finished = Finished::from(child.wait_with_output().unwrap());
    assert_eq!(finished.stdout, folder.write("jobs.csv", JOBS).ok("simulate jobs.csv --json"));
}

#[test]
fn constants_outside_inequality_1_run_and_are_marked() {
    let finished =
        Folder::new().write("jobs.csv", JOBS).run("simulate jobs.csv --beta 1 --gamma 1/2");
    assert_eq!(finished.status, Some(0));
    assert!(
        finished.stdout.contains("no guarantee") && finished.stdout.contains("1 late"),
        "{}",
        finished.stdout
    );
}

#[test]
fn bad_input_exits_2_with_the_place_and_the_fix() {
    let folder = Folder::new();
    folder.write("jobs.csv", JOBS).write("twice.csv", format!("{JOBS}j1,0,1,2\n"));
    folder.write("negative.csv", "r,p,d\n0,-1,2\n").write("huge.csv", "r,p,d\n0,1,1e999999999\n");
    folder.refuses(
        "simulate jobs.csv --epsilon 0.2",
        &["jobs.csv, line 2", "`j1`", "3.6", "ε = 0.1"],
    );
    folder.refuses("simulate jobs.csv --epsilon 0.1 --delta 0.1", &["δ = 0.1", "such as 0.05"]);
    folder.refuses("simulate jobs.csv --epsilon -1", &["above 0"]);
    folder.refuses("simulate jobs.csv --epsilon 1e999999999", &["--epsilon", "beyond exact time"]);
    folder.refuses("simulate jobs.csv -m 0", &["--machines", "m = 0", "1 to 10000"]);
    folder.refuses("simulate jobs.csv --algorithm blokking", &["did you mean `blocking`"]);
    folder.refuses("simulate jobs.csv --algorithm region --beta 2", &["--beta", "leave them out"]);
    folder.refuses("simulate twice.csv", &["twice.csv, line 4", "duplicate id"]);
    folder.refuses("simulate negative.csv", &["negative.csv, line 2", "negative size"]);
    folder.refuses("simulate huge.csv", &["huge.csv, line 2", "beyond exact time"]);
    folder.refuses("simulate absent.csv", &["absent.csv", "check the path"]);
}
