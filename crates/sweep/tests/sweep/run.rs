//! What a sweep runs, what it shares, and what a fault costs.

use std::fs;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use slackline_model::{Commitment, Instance, Job, Piece, Schedule};
use slackline_online::{Algorithm, JobId, Machines, OnlineAlgorithm, Promise, Setting};
use slackline_results::Status;
use slackline_sweep::{Folder, Options, Shard};
use slackline_workload::Generated;

use crate::support::{Lab, SMALL, ends, measured, with_family};

/// Takes no job, and panics at its first if told to.
struct Idle {
    panics: bool,
}

impl OnlineAlgorithm for Idle {
    fn promise(&self) -> Promise {
        Promise::new(Commitment::None)
    }

    fn on_release(&mut self, _: JobId, _: &mut Machines) {
        assert!(!self.panics, "out of\nideas");
    }
}

fn one_job(size: i128) -> Generated {
    let job = Job { release: 0, processing: size, deadline: 2 * size };
    Instance::new(vec![job], 1).unwrap().into()
}

#[test]
fn every_row_equals_a_run_and_a_solve_made_on_their_own() {
    let lab = Lab::new();
    let folder = lab.run(&format!("{SMALL}[optimum]\nmigration = [false, true]"));
    let rows = folder.results().rows;
    assert_eq!(rows.len(), 64);
    for row in rows {
        let (instance, point) =
            folder.instance(row.number, &lab.algorithms, &lab.families).unwrap();
        assert_eq!(*point, *row.point);
        let setting = Setting::new(point.epsilon.clone(), point.delta.clone(), point.machines);
        let algorithm = lab.algorithms.get(&point.algorithm).unwrap();
        let run = algorithm.run(&instance, &setting.unwrap()).unwrap();
        let mut options = slackline_offline::Options::new(point.machines);
        options.migration = point.migration;
        let optimum = slackline_offline::solve(&instance, &options).unwrap();
        let row = measured(&row);
        assert_eq!(
            (row.jobs, row.completed, ends(row)[0], ends(row)[1]),
            (8, run.completed, optimum.lower, optimum.upper)
        );
    }
    // On one machine, migration changes nothing.
    assert_eq!(lab.records(), [8, 32, 4 + 2 * 4]);
}

#[test]
fn an_optimum_is_solved_once_for_all_that_share_the_instance() {
    let mut lab = Lab::new();
    lab.write("jobs.csv", "r,p,d\n0,2,4\n0,2,4\n1,1,3\n");
    let text = SMALL.replace("\"poisson\"\njobs = 8\nload = 3", "'file'\npath = 'jobs.csv'");
    // A file has one instance, whatever `repetitions` and ε say.
    assert_eq!(lab.rows(&text).len(), 16);
    assert_eq!(lab.records(), [4, 16, 2]);
}

#[test]
fn threads_and_shards_do_not_change_the_rows() {
    let text = format!("{SMALL}[[workload]]\nfamily = 'waves'\nwaves = 2");
    let expected = Lab::new().rows(&text);
    let lab = Lab::new();
    let mut runs = Vec::new();
    for shard in ["3/3", "1/3", "2/3"] {
        let mut options = Options::new(1);
        options.shard = shard.parse().unwrap();
        let folder = lab.parse(&text).unwrap().run(&lab.out(), &options).unwrap();
        runs.push(folder.tally(options.shard).done);
        assert_eq!(folder.results().rows.len(), runs.iter().sum::<usize>());
    }
    assert!(runs.iter().all(|runs| (10..=22).contains(runs)), "{runs:?}");
    assert_eq!(lab.rows(&text), expected);
    assert_eq!(lab.records(), [0; 3]);
}

#[test]
fn the_audit_adds_columns_to_the_blocking_algorithm_only() {
    let lab = Lab::new();
    for row in lab.rows(&format!("audit = true\n{SMALL}")) {
        let names: Vec<&str> = measured(&row).extra.iter().map(|(name, _)| &**name).collect();
        let audited = row.point.algorithm == "blocking";
        assert_eq!(names, if audited { slackline_online::AUDIT_COLUMNS } else { &[] });
    }
    assert_eq!(lab.records(), [8, 32, 8]);
    // An algorithm that is not audited needs no optimum solved again.
    lab.run(&format!("audit = true\n{}", SMALL.replace("greedy", "edf")));
    assert_eq!(lab.records(), [8, 48, 8]);
}

#[test]
fn with_no_time_to_solve_the_optimum_still_counts_every_schedule_seen() {
    let text = "algorithms = ['greedy', 'srpt', 'blocking']\n\
        grid = { epsilon = 1, machines = 2 }\n\
        optimum = { time_limit = '1ns', migration = [false, true] }\n\
        workload = [{ family = 'poisson', jobs = 3000 }, { family = 'starvation', rounds = 2 }]";
    let rows = Lab::new().rows(text);
    let poisson = &rows[..6];
    for row in poisson {
        let seen =
            poisson.iter().filter(|run| row.point.migration || !run.point.algorithm_migrates);
        assert!(seen.map(measured).all(|run| run.completed <= ends(measured(row))[0]));
    }
    assert_eq!(rows[0].status(), Status::Bracket);
    assert!(ends(measured(&rows[1]))[0] >= ends(measured(&rows[0]))[0]);
    assert!(measured(rows.last().unwrap()).ratio().unwrap()[0] > 20.0);
}

#[test]
fn a_panicking_algorithm_costs_its_own_runs_and_is_tried_again() {
    let mut lab = Lab::new();
    let broken = Arc::new(AtomicBool::new(true));
    let is_broken = broken.clone();
    lab.algorithms.register(Algorithm::new("idle", move |setting| {
        let panics = is_broken.load(Relaxed);
        assert!(!panics || setting.delta != Some("0.9".parse().unwrap()), "cannot start");
        Idle { panics: panics && setting.machines == 2 }
    }));
    let text = SMALL.replace("greedy", "idle");
    let tally = lab.run(&text).tally(Shard::ALL);
    assert_eq!((tally.done, tally.failed, tally.remaining), (22, 10, 0));
    let count = |end| tally.failures.iter().find(|(reason, _)| reason.ends_with(end)).unwrap().1.0;
    assert_eq!((count("cannot start"), count("out of ideas")), (4, 6));
    assert!(tally.failures.keys().all(|reason| reason.contains("run.rs")));

    broken.store(false, Relaxed);
    assert_eq!(lab.run(&text).tally(Shard::ALL).done, 32);
    assert_eq!(lab.records(), [8, 32, 8]);
}

#[test]
fn only_the_results_of_a_users_own_code_are_tied_to_the_program() {
    let (mut lab, own_family) = with_family(|_| one_job(1));
    lab.algorithms.register(Algorithm::new("idle", |_| Idle { panics: false }));
    let text = own_family.replace("greedy", "idle") + "[[workload]]\nfamily = 'poisson'\njobs = 3";
    lab.run(&text);
    // A program without them can still read the folder, and write the built-in instances.
    let (folder, plain) = (Folder::open(&lab.out()).unwrap(), Lab::new());
    assert_eq!(folder.tally(Shard::ALL).done, 64);
    assert!(folder.instance(64, &plain.algorithms, &plain.families).is_ok());

    let manifest = fs::read_to_string(lab.path("out/sweep.json")).unwrap();
    let checksum = &manifest.split_once("program=").unwrap().1[..32];
    fs::write(lab.path("out/sweep.json"), manifest.replace(checksum, "rebuilt")).unwrap();
    let kept = Folder::open(&lab.out()).unwrap().results().rows;
    assert_eq!(kept.len(), 16);
    assert!(kept.iter().all(|row| row.workload.name == "poisson" && row.point.algorithm != "idle"));
}

#[test]
fn a_panicking_family_costs_one_instance_and_finished_ones_are_not_generated_again() {
    let calls = Arc::new(AtomicUsize::new(0));
    let counter = calls.clone();
    let (lab, text) = with_family(move |request| {
        assert_ne!(counter.fetch_add(1, Relaxed), 2);
        one_job(1 + request.repetition as i128)
    });
    let tally = lab.run(&text).tally(Shard::ALL);
    assert_eq!((tally.done, tally.failed), (28, 4));
    for _ in 0..2 {
        assert_eq!(lab.run(&text).tally(Shard::ALL).done, 32);
        assert_eq!(calls.load(Relaxed), 9);
    }
}

#[test]
fn a_witness_counts_only_if_it_passes_the_checker() {
    let (lab, text) = with_family(|_| {
        let mut generated = one_job(1);
        let late = Piece { job: 0, machine: 0, start: 5, end: 6 };
        generated.witness = Some(Schedule::new(1, vec![late]));
        generated
    });
    let tally = lab.run(&text).tally(Shard::ALL);
    assert_eq!(tally.failed, 32);
    assert!(tally.failures.keys().all(|reason| reason.contains("own schedule is invalid")));
}

#[test]
fn a_workloads_columns_come_back_from_the_journal_unchanged() {
    let (lab, text) = with_family(|_| {
        let mut generated = one_job(1);
        generated.extra = vec![("tiny", 0.1 + 0.2), ("endless", f64::INFINITY)];
        generated
    });
    let rows = lab.rows(&text);
    assert_eq!(measured(&rows[0]).extra("tiny"), Some(0.1 + 0.2));
    assert_eq!(measured(&rows[0]).extra("endless"), Some(f64::INFINITY));
}

#[test]
fn a_shard_is_written_i_of_n_from_one() {
    assert_eq!("1/1".parse(), Ok(Shard::ALL));
    for wrong in ["0/3", "4/3", "1/0", "1", "a/b", "-1/3", "1/100001"] {
        assert!(wrong.parse::<Shard>().is_err(), "{wrong}");
    }
}
