//! `sweep`, `status`, `report`, `instance` and `init` on a good day.

use std::collections::{BTreeSet, HashMap};
use std::fs;

use crate::support::{Folder, repository};

/// 32 runs on 8 instances.
pub(crate) const SMALL: &str = r#"repetitions = 2
algorithms = ["blocking", "region"]
[grid]
epsilon = [0.25, 1]
delta_fraction = [0.5, 0.9]
machines = [1, 2]
[[workload]]
family = "poisson"
jobs = 8
"#;

/// 8 optima that no short solve proves.
pub(crate) const HARD: &str = "repetitions = 8\ngrid = { epsilon = 0.3, machines = 8 }\n\
    workload = [{ family = 'poisson', jobs = 3000, load = 4 }]\n";

pub(crate) fn rows(folder: &Folder, dir: &str) -> Vec<HashMap<String, String>> {
    let reader = csv::Reader::from_path(folder.path(dir).join("results.csv"));
    reader.unwrap().deserialize().map(Result::unwrap).collect()
}

fn small() -> Folder {
    let folder = Folder::new();
    folder.write("small.toml", SMALL);
    folder
}

#[test]
fn a_sweep_writes_its_table_and_page_and_says_where() {
    let folder = small();
    let said = folder.ok("sweep small.toml");
    assert!(said.starts_with("small: 32 runs: 32 done (0 unproven), 0 failed, 0 remaining\n"));
    for file in ["out/small/results.csv", "out/small/report.html"] {
        assert!(said.contains(file) && folder.path(file).is_file(), "{said}");
    }
    let rows = rows(&folder, "out/small");
    assert_eq!(rows.len(), 32);
    assert!(rows.iter().all(|row| row["status"] == "exact"));
}

#[test]
fn a_dry_run_counts_the_work_and_writes_nothing() {
    let folder = small();
    assert_eq!(
        folder.ok("sweep small.toml --dry-run --threads 2"),
        "small: 32 runs: 0 done (0 unproven), 0 failed, 32 remaining\n\
         8 solves of the optimum: 0 done, 8 remaining\n\
         longest solving time: 40s on 2 threads, if each solve takes its limit of 10s\n"
    );
    assert!(!folder.path("out").exists());
    folder.ok("sweep small.toml --shard 1/2");
    let said = folder.ok("sweep small.toml --dry-run");
    assert!(said.contains("16 done") && said.contains("4 done, 4 remaining"), "{said}");
}

#[test]
fn a_timed_sweep_sets_the_time_limit_aside_and_shows_the_widths() {
    let folder = Folder::new();
    let text = format!("{HARD}optimum.time_limit = '1h'").replace("repetitions = 8", "");
    let finished = folder.write("hard.toml", text).run("sweep hard.toml --for 2s");
    assert_eq!(finished.status, Some(0), "{}", finished.stderr);
    assert!(finished.stderr.contains("note: `time_limit` is not used"), "{}", finished.stderr);
    let row = &rows(&folder, "out/hard")[0];
    let [lower, upper] = ["opt_lower", "opt_upper"].map(|end| row[end].parse::<f64>().unwrap());
    for text in [finished.stdout, folder.ok("status out/hard")] {
        let widest = text.split_once(", widest ").unwrap().1.split_once('%').unwrap().0;
        let error = widest.parse::<f64>().unwrap() / (100.0 * (upper - lower) / upper) - 1.0;
        assert!(error.abs() <= 0.05, "{text}");
    }
    assert!(folder.ok("status out/hard").ends_with(" --for 2s\n"));
}

#[test]
fn a_first_pass_that_cannot_fit_says_so_and_is_no_failure() {
    let folder = Folder::new();
    folder.write("long.toml", HARD.replace("repetitions = 8", "repetitions = 100000"));
    let finished = folder.run("sweep long.toml --for 4s");
    assert_eq!(finished.status, Some(0), "{}", finished.stderr);
    for words in ["will not fit: at this pace it takes about", "did not fit. It needs about"] {
        assert!(finished.stderr.contains(words), "{}", finished.stderr);
    }
    assert!(!rows(&folder, "out/long").is_empty());
}

#[test]
fn until_is_in_local_time() {
    let folder = small();
    let minutes_until_noon = |zone| {
        let mut command = folder.command("sweep small.toml --dry-run --until 12:00");
        let said = String::from_utf8(command.env("TZ", zone).output().unwrap().stdout).unwrap();
        let time = said.trim_end().split_once("the sweep's ").unwrap().1;
        humantime::parse_duration(time).unwrap().as_secs() as i64 / 60
    };
    let earlier = (minutes_until_noon("UTC0") - minutes_until_noon("JST-9")).rem_euclid(24 * 60);
    assert!((earlier - 9 * 60).abs() <= 2, "{earlier}");
}

#[test]
fn an_end_that_cannot_be_kept_is_refused() {
    let folder = small();
    folder.write("work.toml", format!("{SMALL}[optimum]\nwork_limit = 1"));
    folder.refuses("sweep work.toml --for 1h", &["work.toml, line 11", "work_limit"]);
    folder.refuses("sweep small.toml --for 8", &["3h"]);
    folder.refuses("sweep small.toml --until 25:00", &["07:30"]);
    folder.refuses("sweep small.toml --for 1h --until 07:30", &["--until"]);
    folder.refuses("sweep small.toml --slurm --dry-run --until 07:30", &["--for"]);
    assert!(!folder.path("out").exists());
}

#[test]
fn an_experiment_can_come_from_standard_input() {
    let folder = small();
    let file = fs::File::open(folder.path("small.toml")).unwrap();
    assert!(folder.command("sweep -").stdin(file).output().unwrap().status.success());
    assert_eq!(rows(&folder, "out/stdin").len(), 32);
}

#[test]
fn three_shards_copied_together_give_the_table_of_one_sweep() {
    let folder = small();
    folder.ok("sweep small.toml --out whole --threads 1");
    for shard in 1..=3 {
        let said = folder.ok(&format!("sweep small.toml --out host{shard} --shard {shard}/3"));
        assert!(said.contains("slackline report"), "{said}");
    }
    let partial = folder.ok("report host1");
    assert!(rows(&folder, "host1").len() < 16 && !partial.contains(" 0 remaining"));
    assert!(folder.ok("status host1").contains("To resume"));
    for shard in 2..=3 {
        let file = format!("journal/{shard}-of-3.journal");
        folder.write(&format!("host1/{file}"), folder.read(&format!("host{shard}/{file}")));
    }
    fs::remove_file(folder.path("small.toml")).unwrap();
    folder.ok("report host1");
    assert_eq!(folder.read("host1/results.csv"), folder.read("whole/results.csv"));
}

#[test]
fn shards_can_start_at_once_in_one_folder_and_the_last_writes_the_report() {
    let folder = small();
    std::thread::scope(|scope| {
        for shard in 1..=3 {
            let folder = &folder;
            scope.spawn(move || folder.ok(&format!("sweep small.toml --shard {shard}/3")));
        }
    });
    assert_eq!(rows(&folder, "out/small").len(), 32);
}

#[test]
fn the_commands_that_instance_prints_replay_the_row() {
    let folder = small();
    folder.ok("sweep small.toml");
    let row = &rows(&folder, "out/small")[22];
    let said = folder.ok(&format!("instance out/small {} -o row.csv", row["row"]));
    let replays = said.lines().filter_map(|line| Some(line.rsplit_once("slackline ")?.1));
    let answers: Vec<_> = replays.map(|line| folder.json(&format!("{line} --json"))).collect();
    assert_eq!(answers[0]["completed"].to_string(), row["completed"]);
    assert_eq!(answers[1]["lower"].to_string(), row["opt_lower"]);
    folder.refuses("instance out/small 33 -o none.csv", &["no row 33", "1 to 32"]);
}

#[test]
fn bad_input_exits_2_before_anything_is_written() {
    let folder = small();
    folder.write("typo.toml", SMALL.replace("machines", "machine")).write("mine/thesis.tex", "");
    folder.refuses("sweep typo.toml", &["typo.toml, line 6", "`machines`"]);
    folder.refuses("sweep gone.toml", &["gone.toml"]);
    folder.refuses("sweep small.toml --shard 0/3", &["1/3"]);
    folder.refuses("sweep small.toml --threads 0", &["threads"]);
    folder.refuses("sweep small.toml --out mine", &["thesis.tex"]);
    folder.refuses("status mine", &["holds no sweep"]);
    folder.refuses("report mine", &["holds no sweep"]);
    assert!(!folder.path("out").exists());
    assert_eq!(fs::read_dir(folder.path("mine")).unwrap().count(), 1);
}

#[test]
fn a_failed_run_is_a_row_with_its_reason_and_the_exit_status_is_1() {
    let folder = Folder::new();
    // The file fits exact time, but not in the finer ticks that `blocking` needs.
    folder.write("jobs.csv", "r,p,d\n0,1e33,3e33\n").write(
        "huge.toml",
        "algorithms = ['blocking', 'greedy']\ngrid.epsilon = 0.1\n\
         workload = [{ family = 'file', path = 'jobs.csv' }]",
    );
    let finished = folder.run("sweep huge.toml");
    assert_eq!(finished.status, Some(1), "{}", finished.stderr);
    let rows = rows(&folder, "out/huge");
    assert_eq!([&rows[0]["status"], &rows[1]["status"]], ["failed", "exact"]);
    for text in [&rows[0]["reason"], &finished.stdout, &folder.ok("status out/huge")] {
        assert!(text.contains("beyond exact time"), "{text}");
    }
}

#[test]
fn init_writes_an_experiment_that_is_valid_also_with_its_examples_switched_on() {
    let folder = Folder::new();
    folder.ok("init");
    assert!(folder.ok("sweep experiment.toml --dry-run").contains("320 runs"));
    let uncommented = |line: &str| match line.strip_prefix("# ") {
        Some(code) if code.starts_with('[') || code.contains(" = ") => format!("{code}\n"),
        _ => format!("{line}\n"),
    };
    let all: String = folder.read("experiment.toml").lines().map(uncommented).collect();
    folder.write("experiment.toml", &all).write("jobs.csv", "r,p,d\n0,1,2\n");
    assert!(folder.ok("sweep experiment.toml --dry-run").contains("352 runs"));
    folder.refuses("init", &["already exists"]);
    assert_eq!(folder.read("experiment.toml"), all);
}

#[test]
fn the_ready_experiments_are_valid_and_the_trace_asks_for_its_log() {
    let folder = Folder::new();
    for name in ["quick.toml", "overnight.toml", "trace.toml"] {
        folder.write(name, fs::read(repository().join("experiments").join(name)).unwrap());
    }
    assert!(folder.ok("sweep quick.toml --dry-run").contains("288 runs"));
    assert!(folder.ok("sweep overnight.toml --dry-run").contains("456192 runs"));
    folder.refuses("sweep trace.toml", &["KTH-SP2-1996.swf.gz"]);
}

#[test]
#[ignore = "needs SLACKLINE_REFERENCE_DATA"]
fn the_trace_experiment_runs_to_its_plots_on_the_kth_log() {
    const LOG: &str = "KTH-SP2-1996.swf.gz";
    let data = std::path::PathBuf::from(std::env::var("SLACKLINE_REFERENCE_DATA").unwrap());
    let text = fs::read_to_string(repository().join("experiments/trace.toml")).unwrap();
    let folder = Folder::new();
    folder.write(LOG, fs::read(data.join("traces").join(LOG)).unwrap());
    folder.write("trace.toml", text.replace("\"2s\"", "\"200ms\""));
    folder.ok("sweep trace.toml");
    let rows = rows(&folder, "out/trace");
    for axis in ["epsilon", "delta_fraction", "machines"] {
        assert!(rows.iter().map(|row| &row[axis]).collect::<BTreeSet<_>>().len() >= 3);
    }
    assert!(rows.iter().all(|row| row["jobs"] == "500" && row["status"] != "failed"));
    assert!(fs::read_dir(folder.path("out/trace/figures")).unwrap().count() >= 9);
}
