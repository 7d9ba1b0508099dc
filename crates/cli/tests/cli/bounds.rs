//! Bounds as the commands print them, and runs that exceed them.

use crate::choices::{CLASSES, entry};
use crate::support::*;

/// `Idle` completes 12 of these, and the optimum all 13.
fn with_boaster(bound: &str) -> Folder {
    let folder = Folder::new();
    let jobs: String = (0..12).map(|job| format!("{},1,{}\n", 5 * job, 5 * job + 3)).collect();
    folder.write("jobs.csv", format!("r,p,d\n{jobs}0.5,1,3\n"));
    folder.write("mine.py", format!("{CLASSES}\nclass Boaster(Idle):\n    bound = {bound}\n"));
    folder
}

#[test]
fn every_command_warns_of_a_run_that_exceeds_its_bound() {
    let folder = with_boaster("1.01");
    let grid = "algorithms = ['mine.py:Boaster']\ngrid.epsilon = 1\n";
    folder
        .write("test.toml", format!("{grid}workload = [{{ family = 'file', path = 'jobs.csv' }}]"));
    for line in [
        "compare jobs.csv --algorithm mine.py:Boaster",
        "simulate jobs.csv --algorithm mine.py:Boaster",
        "simulate jobs.csv --algorithm mine.py:Boaster --json --gantt run.svg",
        "search --epsilon 1 --algorithm mine.py:Boaster --steps 64 --max-jobs 20 -o worst.csv",
        "generate waves --epsilon 1 --algorithm mine.py:Boaster -o waves.csv",
        "sweep test.toml",
        "report out/test",
    ] {
        let Finished { status, stderr, .. } = folder.run(line);
        let warning = stderr.lines().find(|line| line.contains("exceeds its bound"));
        assert!(
            status == Some(0) && warning.is_some_and(|it| it.contains("1.01")),
            "{line}: {stderr}"
        );
    }
}

#[test]
fn a_ratio_that_meets_its_bound_gets_no_warning() {
    let folder = with_boaster("Fraction(13, 12)");
    for command in ["compare", "simulate"] {
        assert_eq!(
            folder.run(&format!("{command} jobs.csv --algorithm mine.py:Boaster")).stderr,
            ""
        );
    }
}

#[test]
fn a_users_bound_is_shown_as_declared_and_never_as_slacklines_own() {
    let folder = with_boaster("1.01");
    let flags = "jobs.csv --algorithm mine.py:Boaster";
    let table = folder.ok(&format!("compare {flags}"));
    let row = table.lines().find(|line| line.starts_with("mine.py")).unwrap();
    assert!(row.split_whitespace().skip(7).eq(["1.08", "1.01", "(declared)", "none"]), "{table}");
    let run = folder.ok(&format!("simulate {flags}"));
    assert!(run.contains("Declared bound: 1.01.") && !run.contains("Slackline"), "{run}");

    let comparison = folder.json(&format!("compare {flags} --json"));
    for (name, source, exceeds) in
        [("mine.py:Boaster", "user", true), ("blocking", "slackline", false)]
    {
        let entry = entry(&comparison, name);
        assert!(entry["bound_source"] == source && entry["exceeds_bound"] == exceeds, "{entry}");
    }
}

#[test]
fn one_bound_prints_alike_everywhere() {
    let folder = with_boaster("None");
    let grid = "algorithms = ['blocking']\ngrid.epsilon = 0.25\n";
    folder
        .write("test.toml", format!("{grid}workload = [{{ family = 'file', path = 'jobs.csv' }}]"));
    for line in ["simulate jobs.csv", "compare jobs.csv", "search --steps 1 -o worst.csv"] {
        assert!(folder.ok(&format!("{line} --epsilon 0.25")).contains(" 408.1"), "{line}");
    }
    assert!(folder.ok("sweep test.toml").contains(" 408.1"));
}

#[test]
fn json_and_the_version_flag_name_the_release() {
    let (folder, version) = (with_boaster("None"), env!("CARGO_PKG_VERSION"));
    assert_eq!(folder.ok("--version"), format!("slackline {version}\n"));
    for command in ["simulate", "opt", "compare"] {
        assert_eq!(folder.json(&format!("{command} jobs.csv --json"))["version"], version);
    }
}
