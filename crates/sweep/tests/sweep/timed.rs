//! Sweeps that end at a given time. How exactly they keep it is measured by `bench_sweep.py`.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, mpsc};
use std::time::{Duration, SystemTime};

use slackline_model::{Instance, Job};
use slackline_results::{Row, Status};
use slackline_sweep::{Folder, Options, Shard, Timed};
use slackline_workload::Request;

use crate::support::{Lab, SMALL, ends, measured, with_family};

const HARD: &str = "algorithms = ['blocking', 'greedy', 'srpt']\n\
    grid = { epsilon = 0.3, machines = 8 }\n\
    optimum.migration = [false, true]\n\
    workload = [{ family = 'poisson', jobs = [8, 3000], load = 4 }]\n";

/// The rows of each report.
fn run_for(lab: &Lab, text: &str, seconds: f64) -> Vec<Vec<Row>> {
    let time = Duration::from_secs_f64(seconds);
    let mut experiment = lab.parse(text).unwrap();
    experiment.set_total_time(time).unwrap();
    let mut timed = Timed::new("test", SystemTime::now() + time);
    timed.add(&experiment, lab.out(), false);
    let mut reports = Vec::new();
    timed.run(&Options::new(2), |folders| reports.push(folders[0].results().rows)).unwrap();
    reports
}

#[test]
fn a_sweep_ends_as_soon_as_every_optimum_is_proven() {
    let lab = Lab::new();
    assert_eq!(run_for(&lab, SMALL, 36_000.0).pop().unwrap(), Lab::new().rows(SMALL));
    let records = lab.records();
    assert_eq!(run_for(&lab, SMALL, 36_000.0).len(), 1);
    assert_eq!(lab.records(), records);
}

#[test]
fn a_sweep_ends_as_soon_as_every_bracket_is_within_the_gap() {
    let rows = run_for(&Lab::new(), &format!("{HARD}optimum.gap = 0.4"), 36_000.0).pop().unwrap();
    assert_eq!((rows.len(), rows[11].status()), (12, Status::Bracket));
}

#[test]
fn each_pass_and_each_further_sweep_can_only_narrow_the_brackets() {
    let lab = Lab::new();
    let mut reports = run_for(&lab, HARD, 3.0);
    let [instances, runs, solves] = lab.records();
    reports.extend(run_for(&lab, HARD, 2.0));
    assert_eq!(lab.records()[..2], [instances, runs]);
    assert!(solves > 4 && lab.records()[2] > solves, "{solves}, then {:?}", lab.records());

    reports.retain(|rows| rows.len() == 12);
    assert!(reports.len() >= 3);
    for (earlier, later) in reports.windows(2).flat_map(|pair| pair[0].iter().zip(&pair[1])) {
        let (earlier, later) = (measured(earlier), measured(later));
        assert!(ends(earlier)[0] <= ends(later)[0] && ends(later)[1] <= ends(earlier)[1]);
    }
    // The time that a bracket has had counts towards a later time limit.
    assert!(lab.preview(&format!("{HARD}optimum.time_limit = '5ms'")).is_finished());
    assert_eq!(lab.preview(&format!("{HARD}optimum.time_limit = '1h'")).solves_left, 2);
}

#[test]
fn later_passes_generate_an_instance_again_only_after_a_restart() {
    let generated = Arc::new(AtomicUsize::new(0));
    let counter = generated.clone();
    let (lab, _) = with_family(move |_| {
        counter.fetch_add(1, Relaxed);
        let job = |j: i128| {
            let (release, processing) = (j * 15, 10 + j * j * 7919 % 997);
            Job { release, processing, deadline: release + processing * 3 / 2 + 1 }
        };
        Instance::new((0..3000).map(job).collect(), 1).unwrap().into()
    });
    let text = "grid = { epsilon = 0.5, machines = 8 }\nworkload = [{ family = 'own' }]";
    for sweeps in 1..=2 {
        run_for(&lab, text, 1.5);
        assert_eq!(generated.load(Relaxed), sweeps);
    }
    assert!(lab.records()[2] > 2);
}

#[test]
fn work_that_cannot_be_interrupted_does_not_hold_up_the_end() {
    let (release, held) = mpsc::channel::<()>();
    let held = Arc::new(Mutex::new(held));
    let (lab, text) = with_family(move |request: &Request| {
        if request.repetition == 1 {
            let _ = held.lock().unwrap().recv();
        }
        Instance::new(vec![Job { release: 0, processing: 1, deadline: 2 }], 1).unwrap().into()
    });
    let rows = run_for(&lab, &text, 2.0).pop().unwrap();
    assert!(rows.len() == 16 && rows.iter().all(|row| row.repetition == 0));
    drop(release);
    assert_eq!(lab.run(&text).tally(Shard::ALL).done, 32);
}

#[test]
fn an_experiment_that_can_wait_runs_after_the_first_report() {
    let (lab, time) = (Lab::new(), Duration::from_secs(36_000));
    let mut experiment = lab.parse(SMALL).unwrap();
    experiment.set_total_time(time).unwrap();
    let mut timed = Timed::new("test", SystemTime::now() + time);
    timed.add(&experiment, lab.path("slow"), true);
    timed.add(&experiment, lab.path("urgent"), false);
    let mut done = Vec::new();
    let count = |folder: &Folder| folder.tally(Shard::ALL).done;
    timed.run(&Options::new(2), |all| done.push([count(&all[0]), count(&all[1])])).unwrap();
    assert_eq!((done[0], done[done.len() - 1]), ([0, 32], [32, 32]));
}

#[test]
fn the_audit_follows_the_best_schedule() {
    let lab = Lab::new();
    let text = format!("audit = true\n{HARD}")
        .replace("[8, 3000]", "3000")
        .replace("[false, true]", "false");
    run_for(&lab, &text, 3.0);
    let journal = std::fs::read_to_string(lab.journal()).unwrap();
    let number = |line: &str, key| -> Option<usize> {
        line.split_once(&format!("\"{key}\":"))?.1.split(',').next()?.parse().ok()
    };
    let (mut best, mut improvements) = (0, 0);
    for line in journal.lines() {
        let lower = number(line, "lower");
        improvements += usize::from(lower.is_some_and(|lower| lower > best));
        best = best.max(
            lower
                .or(number(line, "completed").filter(|_| line.contains("\"migrates\":false")))
                .unwrap_or(0),
        );
    }
    assert!(improvements > 1);
    // The end may have come before the last audit.
    assert!((improvements - 1..=improvements).contains(&(lab.records()[1] - 2)));
}
