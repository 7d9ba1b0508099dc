//! `--param`, `--speed`, `--trials` and `--objective` in the commands that take one instance.

use serde_json::{Value, json};

use crate::support::*;

/// Each takes a job only on an idle machine: `Picky` if it is at least `least` long, `Coin` by chance.
pub(crate) const CLASSES: &str = "
from fractions import Fraction
from slackline import Algorithm

class Idle(Algorithm):
    commitment = 'arrival'
    def on_release(self, job, machines):
        if machines.running(0) is None and self.wants(job):
            machines.assign(job, 0, 0)
    def wants(self, job):
        return True

class Picky(Idle):
    def __init__(self, setting, share=Fraction(1, 4), beta=1, mood='calm'):
        self.share = share
    def wants(self, job):
        return job.processing >= self.share * (job.deadline - job.release)

class Coin(Idle):
    randomised = True
    def __init__(self, setting):
        self.rng = setting.rng
    def wants(self, job):
        return self.rng.random() < 0.5
";

fn with_jobs(jobs: &str) -> Folder {
    let folder = Folder::new();
    folder.write("mine.py", CLASSES).write("jobs.csv", jobs);
    folder
}

pub(crate) fn entry<'a>(comparison: &'a Value, name: &str) -> &'a Value {
    comparison["algorithms"].as_array().unwrap().iter().find(|it| it["algorithm"] == name).unwrap()
}

#[test]
fn a_parameter_arrives_exactly_and_an_unknown_one_is_refused_with_the_known() {
    let folder = with_jobs("r,p,d\n0,1,3\n");
    let picky = "simulate jobs.csv --algorithm mine.py:Picky";
    let run = |share| folder.json(&format!("{picky} --param share={share} --json"));
    assert_eq!(run("1/3")["parameters"], json!({"share": "1/3", "beta": "1", "mood": "calm"}));
    assert_eq!([&run("1/3")["completed"], &run("0.33333333333333333334")["completed"]], [1, 0]);
    folder.refuses(&format!("{picky} --param shear=1"), &["did you mean `share`", "beta, mood"]);
    folder.refuses(&format!("{picky} --param share=lots"), &["--param: share", "`lots`"]);
    folder.refuses(&format!("{picky} --param share"), &["theta=1/4"]);
    folder.refuses(&format!("{picky} --beta 1 --param beta=2"), &["`beta` is given twice"]);
    folder.refuses("simulate jobs.csv --algorithm greedy --param share=1", &["`greedy` has none"]);
    folder.refuses("compare jobs.csv --param gama=1", &["did you mean `gamma`"]);
}

#[test]
fn beta_and_gamma_are_other_names_for_parameters() {
    let folder = with_jobs("r,p,d\n0,3,3.3\n1/2,1,4\n");
    let run = folder.json("simulate jobs.csv --beta 1 --gamma 1/2 --json");
    assert_eq!(run, folder.json("simulate jobs.csv --param beta=1 --param gamma=0.5 --json"));
    assert_eq!((&run["late"], &run["guaranteed"]), (&json!(1), &json!(false)));
    folder.refuses("simulate jobs.csv --gamma 2", &["--gamma", "at most 1"]);
}

#[test]
fn in_compare_a_parameter_goes_to_the_named_algorithms_that_have_it_or_else_to_all() {
    let folder = with_jobs("r,p,d\n0,1,3\n");
    let betas = |flags: &str, names: [&str; 2]| {
        let comparison = folder.json(&format!("compare jobs.csv --param beta=77 {flags} --json"));
        names.map(|name| entry(&comparison, name)["parameters"]["beta"] == "77")
    };
    assert_eq!(betas("--algorithm mine.py:Picky", ["blocking", "mine.py:Picky"]), [false, true]);
    assert_eq!(betas("--algorithm mine.py:Idle", ["blocking", "blocking-journal"]), [true, true]);
}

#[test]
fn speed_helps_the_algorithm_and_not_the_optimum() {
    let folder = with_jobs("r,p,d\n0,2,3\n0,2,3\n");
    let comparison = folder.json("compare jobs.csv --speed 4/3 --json");
    assert_eq!(comparison["optimum"], json!({"lower": 1, "upper": 1}));
    let greedy = entry(&comparison, "greedy");
    assert_eq!((&greedy["completed"], &greedy["ratio_upper"]), (&json!(2), &json!(0.5)));
    // At that speed the slack is 1, and not 1/2.
    assert_eq!(entry(&comparison, "blocking")["bound"], 260.0);

    let run =
        folder.json("simulate jobs.csv --algorithm greedy --speed 4/3 --json --gantt run.svg");
    let completions = [0, 1].map(|job| &run["admissions"][job]["completion"]);
    assert_eq!((completions, &run["speed"]), ([&json!("3/2"), &json!("3")], &json!("4/3")));
    assert_eq!(
        folder.json("simulate jobs.csv --algorithm greedy --speed 1.33 --json")["completed"],
        1
    );
    folder.refuses("simulate jobs.csv --speed 0", &["--speed", "1 or more"]);
}

#[test]
fn a_randomised_algorithms_ratio_is_the_optimum_over_its_mean() {
    // It completes 0, 1 or 2 jobs, so the mean of its ratios would be infinite.
    let folder = with_jobs("r,p,d\n0,1,2\n5,1,7\n");
    let flags = "jobs.csv --algorithm mine.py:Coin --trials 400 --json";
    let comparison = folder.json(&format!("compare {flags}"));
    let coin = entry(&comparison, "mine.py:Coin");
    let [lower, mean, upper, ratio] =
        ["completed_mean_lower", "completed_mean", "completed_mean_upper", "ratio_lower"]
            .map(|field| coin[field].as_f64().unwrap());
    assert!((mean - 1.0).abs() < 0.15 && (ratio * mean - 2.0).abs() < 1e-12, "{coin}");
    // The variance of two fair coins is 1/2.
    assert!((upper - lower - 2.0 * 1.966 * (0.5f64 / 400.0).sqrt()).abs() < 0.015, "{coin}");
    assert_eq!([&coin["trials"], &entry(&comparison, "greedy")["trials"]], [400, 1]);

    let mean_with =
        |seed| folder.json(&format!("simulate {flags} --seed {seed}"))["completed_mean"].clone();
    assert!(mean_with(1) == mean && mean_with(2) != mean);
    folder.refuses("simulate jobs.csv --trials 0", &["--trials", "1 to 1000000"]);
}

const WEIGHTED: &str = "r,p,d,weight\n0,1,1.5,1\n0.5,4,6,100.5\n1.5,1,3,1\n3,1,4.5,1\n";

#[test]
fn the_objective_decides_what_a_job_is_worth() {
    let folder = with_jobs(WEIGHTED);
    for (objective, optimum, value) in [
        ("jobs", json!(3), json!(3)),
        ("size", json!(6), json!(3)),
        ("weight", json!("205/2"), json!(3)),
    ] {
        let flags = format!("jobs.csv --algorithm mine.py:Idle --objective {objective} --json");
        let comparison = folder.json(&format!("compare {flags}"));
        assert_eq!(comparison["optimum"], json!({"lower": optimum, "upper": optimum}));
        let (idle, run) =
            (entry(&comparison, "mine.py:Idle"), folder.json(&format!("simulate {flags}")));
        assert_eq!([&idle["value"], &run["value"], &run["completed"]], [&value, &value, &json!(3)]);
        assert_eq!(entry(&comparison, "blocking")["bound"].is_null(), objective != "jobs");
    }
    let table = folder.ok("compare jobs.csv --objective weight --algorithm mine.py:Idle");
    let row = table.lines().find(|line| line.starts_with("mine.py:Idle")).unwrap();
    assert!(
        row.split_whitespace().skip(4).eq(["3", "3", "0", "102.5", "34.17", "none", "none"]),
        "{table}"
    );
}

#[test]
fn weights_that_are_ignored_get_a_note_and_missing_ones_an_error() {
    let folder = with_jobs(WEIGHTED);
    for command in ["simulate", "compare", "search --epsilon 1/4 --steps 1 -o - --from"] {
        let has_note = |flags| {
            folder.run(&format!("{command} jobs.csv {flags}")).stderr.contains("--objective weight")
        };
        assert_eq!([has_note(""), has_note("--objective jobs")], [true, false], "{command}");
    }
    folder.write("plain.csv", "r,p,d\n0,1,2\n");
    folder.refuses("compare plain.csv --objective weight", &["plain.csv", "column `weight`"]);
    folder.refuses("simulate plain.csv --objective weights", &["did you mean `weight`"]);
}

#[test]
fn compare_leaves_out_what_is_not_for_the_objective_or_the_machines() {
    let folder = with_jobs(WEIGHTED);
    let is_left_out = |flags: &str| {
        let comparison = folder.json(&format!("compare jobs.csv {flags} --json"));
        let rows = comparison["algorithms"].as_array().unwrap();
        let is_listed = comparison["left_out"].as_array().unwrap().contains(&json!("doubling"));
        assert_ne!(is_listed, rows.iter().any(|row| row["algorithm"] == "doubling"));
        is_listed
    };
    let flags = ["--objective size", "--objective size -m 2", "--objective weight"];
    assert_eq!(flags.map(is_left_out), [false, true, true]);
}
