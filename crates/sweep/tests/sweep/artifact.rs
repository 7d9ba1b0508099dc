//! With `certificates = true`, the folder confirms its rows, whatever has happened to the sweep.

use std::fs;
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

use slackline_sweep::{Folder, Options, Shard, Timed};

use crate::choices;
use crate::support::{Lab, SMALL, assert_says, measured, width};

const KEY: &str = "[optimum]\ncertificates = true\n";
/// No quick solve closes its brackets.
const OPEN: &str = "algorithms = ['blocking', 'srpt']\ngrid = { epsilon = 0.1, machines = 3 }\n\
    workload = [{ family = 'poisson', jobs = 150, load = 2 }]\n\
    [optimum]\nmigration = [false, true]\n";

/// Opens the folder afresh, as a referee does.
#[track_caller]
fn assert_confirmed(lab: &Lab) {
    let folder = Folder::open(&lab.out()).unwrap();
    let (verified, tally) = (folder.verify().unwrap(), folder.tally(Shard::ALL));
    assert!(verified.faults.is_empty(), "{:#?}", verified.faults);
    assert_eq!((verified.confirmed.len(), tally.without_files), (tally.runs, 0), "{tally:?}");
}

fn faults(lab: &Lab) -> String {
    format!("{:?}", Folder::open(&lab.out()).unwrap().verify().unwrap().faults)
}

/// The artifact's files that have `part` in their names.
fn files(lab: &Lab, part: &str) -> Vec<PathBuf> {
    let within = |folder| fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut files = Vec::from_iter(within(lab.path("out/artifact")).flat_map(within));
    files.retain(|file| file.file_name().unwrap().to_str().unwrap().contains(part));
    files.sort();
    files
}

#[test]
fn the_key_changes_no_row_and_a_finished_sweep_repeats_nothing() {
    let (plain, lab) = (Lab::new(), Lab::new());
    assert_eq!(lab.rows(&format!("{SMALL}{KEY}")), plain.rows(SMALL));
    assert_confirmed(&lab);
    let records = lab.records();
    lab.run(&format!("{SMALL}{KEY}"));
    assert_eq!(lab.records(), records);
    assert!(!plain.path("out/artifact").exists());
    assert_says(plain.run(SMALL).verify(), &["certificates = true"]);
}

#[test]
fn every_objective_speed_trial_and_adversary_is_confirmed() {
    let mut lab = Lab::new();
    lab.write(
        "own.csv",
        "id,r,p,d,w\n\"a,b\",0,1/3,2,0.25\nc,0,1,2,1e20\nd,1,0,1,7\ne,0.5,1,3,0\n",
    );
    lab.run(&format!(
        "audit = true\nalgorithms = ['blocking', 'srpt']\n\
         grid = {{ epsilon = 0.5, machines = [1, 2], speed = [1, '7/3'], \
                   objective = ['jobs', 'size', 'weight'] }}\n\
         workload = [{{ family = 'poisson', jobs = 9, load = 3 }}, \
                     {{ family = 'file', path = 'own.csv' }}]\n\
         {KEY}migration = [false, true]"
    ));
    assert_confirmed(&lab);

    let lab = choices::lab();
    let rows = lab.rows(&format!(
        "trials = 9\nalgorithms = ['coin']\nworkload = [{{ family = 'file', path = 'jobs.csv' }}]\n\
         grid = {{ epsilon = 1, speed = [1, 1.5], objective = ['jobs', 'size'] }}\n{KEY}"
    ));
    assert!(rows.iter().all(|row| measured(row).trials().unwrap().value_margin > 0.0));
    assert_confirmed(&lab);

    let lab = Lab::new();
    let adversary = "grid.epsilon = 1\nworkload = [{ family = 'starvation' }]\n";
    lab.run(&format!("{adversary}{KEY}work_limit = 0.001"));
    assert_confirmed(&lab);
    assert_eq!(files(&lab, "workload-").len(), 1);
}

#[test]
fn without_a_solver_the_schedules_are_still_confirmed() {
    let lab = Lab::new();
    lab.run(&format!("{SMALL}{KEY}solver = 'none'"));
    assert_confirmed(&lab);
    assert!(files(&lab, ".proof").is_empty());
}

#[test]
fn results_from_before_the_key_give_way_to_certified_ones() {
    for (earlier, later) in [
        ("time_limit = '300ms'", "time_limit = '1ms'"),
        ("work_limit = 0.002", "work_limit = 0.002"),
    ] {
        let (lab, text) = (Lab::new(), format!("{OPEN}certificates = true\n{later}"));
        lab.run(&format!("{OPEN}{earlier}"));
        assert_eq!(lab.preview(&text).solves_left, 2);
        assert!(lab.run(&text).tally(Shard::ALL).is_finished());
        assert_confirmed(&lab);
    }
}

#[test]
fn narrowing_keeps_only_the_best_certificates() {
    let (lab, text) = (Lab::new(), format!("{OPEN}certificates = true\n"));
    let first = lab.rows(&format!("{text}work_limit = 0.0001"));
    lab.run(&format!("{text}time_limit = '5ms'"));
    assert_confirmed(&lab);
    let (mut experiment, time) = (lab.parse(&text).unwrap(), Duration::from_secs(2));
    experiment.set_total_time(time).unwrap();
    let mut timed = Timed::new("test", SystemTime::now() + time);
    timed.add(&experiment, lab.out(), false);
    let last = timed.run(&Options::new(2), |all| all[0].results().rows).unwrap();
    assert_confirmed(&lab);
    assert!(width(&last[0]) <= width(&first[0]) && width(&first[0]) > 0.0);
    assert!(files(&lab, "opt-").len() <= 2 && files(&lab, "migratory-").len() <= 2);

    // Better certificates also back the rows of the work limit.
    let again = lab.rows(&format!("{text}work_limit = 0.0001"));
    assert_eq!(measured(&again[0]), measured(&first[0]));
    assert_confirmed(&lab);
}

#[test]
fn shards_in_different_folders_add_up() {
    let (lab, text) = (Lab::new(), format!("{SMALL}{KEY}"));
    for (shard, dir) in [("1/2", "out"), ("2/2", "other")] {
        let mut options = Options::new(1);
        options.shard = shard.parse().unwrap();
        lab.parse(&text).unwrap().run(&lab.path(dir), &options).unwrap();
    }
    assert_eq!(faults(&lab), "[]");
    for folder in ["journal", "artifact"] {
        let entries = fs::read_dir(lab.path("other").join(folder)).unwrap().flatten();
        entries.for_each(|it| {
            fs::rename(it.path(), lab.out().join(folder).join(it.file_name())).unwrap()
        });
        assert_eq!(faults(&lab).contains("jobs.csv: is missing"), folder == "journal");
    }
    assert_confirmed(&lab);
}

#[test]
fn a_sweep_that_was_cut_off_at_any_record_is_confirmed_as_far_as_it_came() {
    let (lab, text) = (Lab::new(), format!("{SMALL}{KEY}"));
    let rows = lab.rows(&text);
    let journal = fs::read_to_string(lab.journal()).unwrap();
    for (end, _) in journal.match_indices('\n').step_by(5) {
        fs::write(lab.journal(), &journal[..end]).unwrap();
        assert_eq!(faults(&lab), "[]");
        assert_eq!(lab.rows(&text), rows);
        assert_confirmed(&lab);
    }
}

#[test]
fn a_file_that_is_changed_or_gone_is_named_and_made_again() {
    let (lab, text) = (Lab::new(), format!("{SMALL}{KEY}"));
    let rows = lab.rows(&text);
    for part in ["jobs.csv", "run-", "opt-"] {
        let files = files(&lab, part);
        let (file, other) = (&files[0], &files[files.len() - 1]);
        let whole = fs::read(file).unwrap();
        for wrong in [fs::read(other).unwrap(), whole[..whole.len() / 2].to_vec()] {
            fs::write(file, wrong).unwrap();
            assert!(faults(&lab).contains(file.to_str().unwrap()), "{part}: {}", faults(&lab));
        }
        fs::remove_file(file).unwrap();
        assert!(faults(&lab).contains("sweep again"), "{part}: {}", faults(&lab));
        assert_eq!(Folder::open(&lab.out()).unwrap().results().rows, rows);
        assert_eq!(lab.rows(&text), rows);
        assert_confirmed(&lab);
    }
}

#[test]
fn a_valid_file_under_another_name_confirms_nothing() {
    let (lab, text) = (Lab::new(), format!("{OPEN}certificates = true\n"));
    lab.run(&format!("{text}work_limit = 0.002"));
    let runs = files(&lab, "run-");
    let [first, second] = [0, 1].map(|run| fs::read(&runs[run]).unwrap());
    fs::write(&runs[0], &second).and(fs::write(&runs[1], &first)).unwrap();
    assert!(
        faults(&lab).contains("must not") && faults(&lab).contains(", and not"),
        "{}",
        faults(&lab)
    );
    fs::write(&runs[0], &first).and(fs::write(&runs[1], &second)).unwrap();
    assert_confirmed(&lab);

    // A bound without migration says nothing about the optimum with it.
    fs::copy(&files(&lab, "opt-")[0], &files(&lab, "migratory-")[0]).unwrap();
    assert!(faults(&lab).contains("lacks a certificate for OPT ≤"), "{}", faults(&lab));
}

#[test]
fn the_cost_is_said_and_refused_if_it_does_not_fit() {
    let (lab, text) = (choices::lab(), format!("{SMALL}{KEY}"));
    let room = |text: &str| lab.parse(text).unwrap().require_room(&lab.out(), Shard::ALL);
    assert_eq!(room(SMALL).unwrap(), None);
    assert!(room(&text).unwrap().unwrap().ends_with("229.38 kB more, in 56 files"));
    let huge = format!(
        "repetitions = 1000\ntrials = 1000000\nalgorithms = ['coin']\ngrid.epsilon = 1\n\
         workload = [{{ family = 'poisson', jobs = 10000000 }}]\n{KEY}"
    );
    assert_says(room(&huge), &["artifact", "will take about 80.00 PB", "are free"]);
    assert!(!lab.out().exists());
    lab.run(&text);
    assert_eq!((room(&text).unwrap(), files(&lab, "").len()), (None, 56 - 8));
}
