//! `slackline verify`, on what `opt` and `sweep` have written.

use std::fs;
use std::process::Stdio;

use serde_json::json;

use crate::support::*;

const JOBS: &str = "r;p;d;profit\n0;2;3;1,5\n0;2;3;1\n0;2;3;2\n";
const SWEEP: &str = "algorithms = ['blocking', 'greedy']\ngrid = { epsilon = 0.5, machines = 2 }\n\
    optimum.certificates = true\nworkload = [{ family = 'poisson', jobs = 12, load = 3 }]\n";

#[track_caller]
fn assert_fails(folder: &Folder, line: &str, words: &str) {
    let Finished { status, stderr, .. } = folder.run(line);
    assert!(status == Some(1) && stderr.contains(words), "{line}: {status:?}\n{stderr}");
}

#[test]
fn a_certificate_says_which_optimum_it_proves() {
    let folder = Folder::new();
    folder.write("jobs.csv", JOBS);
    for (flags, objective, optimum) in [
        ("", "jobs", json!(2)),
        ("--solver milp", "size", json!(4)),
        ("", "weight", json!("7/2")),
        ("--migration", "weight", json!("9/2")),
    ] {
        let line =
            format!("opt jobs.csv -m 2 {flags} --objective {objective} --certificate a.proof");
        assert_eq!(folder.json(&format!("{line} --json"))["certified_upper"], optimum);
        let answer = folder.json("verify jobs.csv a.proof --json");
        let fields = ["valid", "lower", "upper", "machines", "migration", "objective"];
        let expected = json!([true, optimum, optimum, 2, flags == "--migration", objective]);
        assert_eq!(json!(fields.map(|field| &answer[field])), expected);
    }
    let text = "3 jobs on 2 machines, with migration, by weight\nOPT = 4.5, certified\n";
    assert_eq!(folder.shell("slackline verify jobs.csv - < a.proof").stdout, text);
}

#[test]
fn a_bad_certificate_ends_with_1_and_bad_usage_with_2() {
    let folder = Folder::new();
    folder.write("jobs.csv", JOBS).ok("opt jobs.csv -m 2 --certificate a.proof");
    folder.write("roomy.csv", JOBS.replace(";3;", ";9;")).write("empty.proof", "");
    assert_fails(&folder, "verify roomy.csv a.proof", "a.proof: the rule `");
    assert_fails(&folder, "verify jobs.csv empty.proof", "the rule `format` fails in line 1");
    let refused =
        folder.write("two.csv", "r,p,d\n0,2,3\n0,2,3").run("verify two.csv a.proof --json");
    let answer: serde_json::Value = serde_json::from_str(&refused.stdout).unwrap();
    assert_eq!(
        json!([refused.status, answer["valid"], answer["rule"]]),
        json!([1, false, "instance"])
    );

    folder.refuses("verify jobs.csv", &["and then its certificate"]);
    folder.refuses("verify a.proof jobs.csv", &["the instance first"]);
    folder.refuses("verify jobs.csv b.proof", &["b.proof", "cannot be read"]);
    folder.refuses("verify jobs.csv .", &["cannot be read"]);
    folder.refuses("verify .", &["holds no sweep"]);
}

#[test]
fn the_files_that_a_row_names_verify_on_their_own() {
    let folder = Folder::new();
    let Finished { stderr, .. } = folder.write("a.toml", SWEEP).run("sweep a.toml --out out");
    assert!(stderr.contains("out/artifact will take about"), "{stderr}");
    let files = &folder.json("verify out --json")["rows"][1];
    let [instance, run, upper] = ["instance", "run", "upper"].map(|it| files[it].as_str().unwrap());
    let [run, upper] =
        [run, upper].map(|it| folder.json(&format!("verify out/{instance} out/{it} --json")));
    let mut table = csv::Reader::from_path(folder.path("out/results.csv")).unwrap();
    let row: std::collections::HashMap<String, String> =
        table.deserialize().nth(1).unwrap().unwrap();
    assert_eq!(run["trials"][0]["completed"].to_string(), row["completed"]);
    assert_eq!(upper["upper"].to_string(), row["opt_upper"]);

    fs::remove_file(folder.path("out").join(files["run"].as_str().unwrap())).unwrap();
    assert_fails(&folder, "verify out", "row 2: out/artifact/");
    assert!(folder.ok("status out").contains("1 run without certificates"));
}

#[test]
fn the_table_may_say_less_than_the_files_but_not_more() {
    let folder = Folder::new();
    folder.write("a.toml", SWEEP).ok("sweep a.toml --out out");
    let table = folder.read("out/results.csv");
    let rows =
        Vec::from_iter(table.lines().map(|line| Vec::from_iter(line.split(',').map(String::from))));
    let change = |column: &str, by: f64| {
        let (mut rows, at) = (rows.clone(), rows[0].iter().position(|it| it == column).unwrap());
        rows[1][at] = (rows[1][at].parse::<f64>().unwrap() + by).to_string();
        folder.write(
            "out/results.csv",
            Vec::from_iter(rows.iter().map(|row| row.join(","))).join("\n"),
        )
    };
    for (column, by) in
        [("opt_lower", 1.0), ("opt_upper", -1.0), ("ratio_lower", 0.01), ("ratio_upper", -0.01)]
    {
        assert_fails(change(column, by), "verify out", &format!("for `{column}`"));
        change(column, -by).ok("verify out");
    }
    assert_fails(change("completed", -1.0), "verify out", "report out");
    assert_fails(change("row", 5.0), "verify out", "no row");
    folder.ok("report out");
    folder.ok("verify out");
}

#[test]
fn a_killed_sweep_is_confirmed_before_and_after_it_resumes() {
    let folder = Folder::new();
    let hard = SWEEP.replace("jobs = 12", "jobs = 200").replace("machines = 2", "machines = 4");
    folder.write("a.toml", format!("repetitions = 3\n{hard}"));
    let mut sweep = folder.command("sweep a.toml --out out --for 10m --threads 2");
    let mut sweep = sweep.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    let solves = || {
        let journal = fs::read_to_string(folder.path("out/journal/1-of-1.journal"));
        journal.unwrap_or_default().matches("\"bracket\"").count()
    };
    while solves() < 5 && sweep.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    sweep.kill().and_then(|()| sweep.wait()).unwrap();
    assert_eq!(folder.json("verify out --json")["confirmed"], 6);
    folder.ok("sweep a.toml --out out --for 2s");
    assert_eq!(folder.json("verify out --json")["confirmed"], 6);
}
