//! Which folders a sweep writes to, and what can be read from one alone.

use std::fs::{self, File};

use slackline_sweep::{Experiment, Folder, Options, Shard};

use crate::support::{Lab, SMALL, assert_says};

const FROM_FILE: &str = "grid.epsilon = 1\n[[workload]]\nfamily = 'file'\npath = 'jobs.csv'\n";

fn run_shard(lab: &Lab, shard: &str) -> Result<Folder, slackline_sweep::SweepError> {
    let mut options = Options::new(1);
    options.shard = shard.parse().unwrap();
    lab.parse(SMALL).unwrap().run(&lab.out(), &options)
}

#[test]
fn a_folder_that_holds_something_else_is_not_touched() {
    for name in ["results.csv", "sweep.json", "journal/diary.txt", "journal"] {
        let mut lab = Lab::new();
        lab.write(&format!("out/{name}"), "{}");
        assert_says(run_shard(&lab, "1/1"), &["holds no sweep", "--out"]);
        assert_says(lab.parse(SMALL).unwrap().preview(&lab.out()), &["holds no sweep"]);
        assert_eq!(fs::read_dir(lab.out()).unwrap().count(), 1);
        assert_eq!(fs::read(lab.out().join(name)).unwrap(), b"{}");
    }
    let mut lab = Lab::new();
    lab.write("out", "a file");
    assert_says(run_shard(&lab, "1/1"), &["cannot be used as a folder"]);
}

#[test]
fn another_file_may_use_a_folder_only_if_it_shares_a_run_or_the_old_one_has_moved() {
    let mut lab = Lab::new();
    let mut run = |file: &str, text: &str| {
        lab.write(file, text);
        let experiment = Experiment::read(&lab.path(file), &lab.algorithms, &lab.families);
        experiment.unwrap().run(&lab.out(), &Options::new(1)).map(|_| lab.path(file))
    };
    run("a/test.toml", SMALL).unwrap();
    let reseeded = format!("seed = 2\n{SMALL}");
    for other in [&reseeded, &SMALL.replace("= 8", "= 9"), &SMALL.replace("[1, 2]", "3")] {
        assert_says(run("b/test.toml", other), &["another experiment", "a/test.toml"]);
    }
    fs::remove_file(run("b/../a/test.toml", &reseeded).unwrap()).unwrap();
    assert_says(run("b/other.toml", SMALL), &["another experiment"]);
    run("b/test.toml", SMALL).unwrap();
    run("wider.toml", &SMALL.replace("[1, 2]", "[2, 3]")).unwrap();
}

#[test]
fn what_an_early_kill_or_a_file_manager_leaves_is_no_obstacle() {
    let mut lab = Lab::new();
    for name in ["out/.DS_Store", "out/journal/1-of-1.journal", "out/journal/1f.draft"] {
        lab.write(name, "");
    }
    let rows = lab.rows(SMALL);
    lab.write("out/sweep.json", "{\"slackl");
    assert_says(Folder::open(&lab.out()), &["damaged", "run the sweep again"]);
    assert_eq!((lab.rows(SMALL), lab.records()), (rows, [8, 32, 8]));
}

#[test]
fn a_sweep_is_refused_exactly_while_another_has_some_of_its_work() {
    let lab = Lab::new();
    run_shard(&lab, "1/2").unwrap();
    let held = File::open(lab.path("out/journal/1-of-2.journal")).unwrap();
    held.lock().unwrap();
    assert_eq!(Folder::open(&lab.out()).unwrap().running(), ["1/2".parse().unwrap()]);
    for shard in ["1/2", "1/1", "2/3"] {
        assert_says(run_shard(&lab, shard), &["already running"]);
    }
    assert_eq!(run_shard(&lab, "2/2").unwrap().tally(Shard::ALL).remaining, 0);
    drop(held);
    assert_eq!(run_shard(&lab, "1/1").unwrap().running(), []);
}

#[test]
fn a_moved_folder_is_read_without_its_inputs_and_records_how_it_was_made() {
    let mut lab = Lab::new();
    lab.write("jobs.csv", "r,p,d\n0,1,2\n");
    let rows = lab.rows(FROM_FILE);
    fs::remove_file(lab.path("jobs.csv")).unwrap();
    fs::rename(lab.out(), lab.path("moved")).unwrap();
    let results = Folder::open(&lab.path("moved")).unwrap().results();
    assert_eq!(results.rows, rows);
    let made = results.provenance;
    assert_eq!((&*made.version, &*made.experiment), (env!("CARGO_PKG_VERSION"), FROM_FILE));
    assert_eq!(
        made.inputs,
        [(
            "jobs.csv".into(),
            "d24608d0b042cf5877f5d5ba8d87ffd503294043e5f622160faf38760794aad9".into()
        )]
    );
    assert!(made.machine.contains(std::env::consts::OS));
}

#[test]
fn the_instance_behind_a_row_is_the_measured_one_or_none() {
    let mut lab = Lab::new();
    lab.write("jobs.csv", "r,p,d\n0,1,2\n");
    let folder = lab.run(FROM_FILE);
    let instance = |lab: &Lab, row| folder.instance(row, &lab.algorithms, &lab.families);
    assert_eq!(instance(&lab, 1).unwrap().0.jobs()[0].deadline, 2);
    assert_says(instance(&lab, 0), &["no row 0", "1 to 1"]);
    assert_says(instance(&lab, 2), &["no row 2"]);
    lab.write("jobs.csv", "r,p,d\n0,1,3\n");
    assert_says(instance(&lab, 1), &["has changed"]);
}

#[test]
fn edited_figures_are_taken_up_unless_the_grid_was_edited_too() {
    let mut lab = Lab::new();
    lab.run(SMALL);
    let mut figures = |text: String| {
        lab.write("test.toml", text);
        let mut folder = Folder::open(&lab.out()).unwrap();
        folder.refresh_figures().map(|taken| (taken, folder.results().figures.len()))
    };
    assert_eq!(figures(format!("{SMALL}[[figure]]\nx = 'machines'")), Ok((true, 1)));
    assert_eq!(figures(format!("seed = 9\n{SMALL}[[figure]]\nx = 'machines'")), Ok((false, 0)));
    assert_says(figures(format!("{SMALL}[[figure]]\nx = 'machine'")), &["test.toml, line 12"]);
}
