//! Algorithms that hang or are not deterministic, and a folder that disappears.

use std::fs;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use slackline_model::{Commitment, Instance, Job};
use slackline_online::{Algorithm, JobId, Machines, OnlineAlgorithm, Promise};
use slackline_sweep::{Options, Shard};

use crate::support::{Lab, assert_says, with_family};

const MANY: &str = "repetitions = 40\nalgorithms = ['blocking', 'mine']\ngrid.epsilon = 1\n\
    workload = [{ family = 'poisson', jobs = 5 }]\n";

/// Takes every job or none, or fails as an algorithm in another process does.
struct Mine {
    takes: bool,
    fails: bool,
}

impl OnlineAlgorithm for Mine {
    fn promise(&self) -> Promise {
        Promise::new(Commitment::None)
    }

    fn on_release(&mut self, job: JobId, machines: &mut Machines) {
        if self.takes {
            machines.assign(job, 0, 0);
        }
    }

    fn failure(&self) -> Option<&str> {
        self.fails.then_some("no answer")
    }
}

#[test]
fn an_algorithm_that_always_runs_into_its_limit_is_given_up_and_the_rest_is_done() {
    let mut lab = Lab::new();
    lab.algorithms.register(Algorithm::new("mine", |_| Mine { takes: false, fails: true }));
    let sweep = |limit| {
        let experiment = lab.parse(&format!("call_limit = '{limit}'\n{MANY}")).unwrap();
        let tally = experiment.run(&lab.out(), &Options::new(1)).unwrap().tally(Shard::ALL);
        (tally.done, tally.failed, tally.remaining)
    };
    assert_eq!(sweep("1ns"), (40, 3, 37));
    // Runs that have never been tried come before those that have failed.
    assert_eq!(sweep("1ns"), (40, 6, 34));
    assert_eq!(sweep("1h"), (40, 40, 0));
}

#[test]
fn new_repetitions_come_before_the_retries_of_earlier_ones() {
    let order = Arc::new(Mutex::new(Vec::new()));
    let seen = order.clone();
    let (mut lab, _) = with_family(move |request| {
        seen.lock().unwrap().push(request.repetition);
        let job = Job { release: 0, processing: 1, deadline: 2 + request.repetition as i128 };
        Instance::new(vec![job], 1).unwrap().into()
    });
    lab.algorithms.register(Algorithm::new("mine", |_| Mine { takes: false, fails: true }));
    for repetitions in ["2", "4"] {
        let text = MANY.replace("40", repetitions).replace("'poisson', jobs = 5", "'own'");
        lab.parse(&text).unwrap().run(&lab.out(), &Options::new(1)).unwrap();
    }
    assert_eq!(*order.lock().unwrap(), [0, 1, 2, 3, 0, 1]);
}

#[test]
fn an_algorithm_with_secret_coins_is_noticed_and_then_always_replayed() {
    static STARTS: AtomicUsize = AtomicUsize::new(0);
    let mut lab = Lab::new();
    let secret =
        |_: &_| Mine { takes: STARTS.fetch_add(1, Relaxed).is_multiple_of(2), fails: false };
    lab.algorithms.register(Algorithm::new("mine", secret));
    let folder = lab.parse(MANY).unwrap().run(&lab.out(), &Options::new(1)).unwrap();
    let tally = folder.tally(Shard::ALL);
    assert_eq!((tally.done, tally.failed), (40, 40));
    assert!(tally.failures.keys().all(|reason| reason.contains("not deterministic")));
}

#[test]
fn a_sweep_whose_folder_is_removed_says_so() {
    let out = Arc::new(Mutex::new(None));
    let doomed = out.clone();
    let (lab, text) = with_family(move |_| {
        doomed.lock().unwrap().take().into_iter().for_each(|out| fs::remove_dir_all(out).unwrap());
        Instance::new(Vec::new(), 1).unwrap().into()
    });
    *out.lock().unwrap() = Some(lab.out());
    let outcome = lab.parse(&text).unwrap().run(&lab.out(), &Options::new(1));
    assert_says(outcome, &["1-of-1.journal", "was removed or moved"]);
}

#[test]
fn a_refusal_names_the_process_of_the_sweep_that_is_running() {
    let (second, refusal) = (Arc::new(Mutex::new(None)), Arc::new(Mutex::new(String::new())));
    let (waiting, said) = (second.clone(), refusal.clone());
    let (lab, text) = with_family(move |_| {
        let second: Option<(slackline_sweep::Experiment, std::path::PathBuf)> =
            waiting.lock().unwrap().take();
        if let Some((experiment, out)) = second {
            *said.lock().unwrap() =
                experiment.run(&out, &Options::new(1)).err().unwrap().to_string();
        }
        Instance::new(Vec::new(), 1).unwrap().into()
    });
    *second.lock().unwrap() = Some((lab.parse(&text).unwrap(), lab.out()));
    lab.run(&text);
    assert!(refusal.lock().unwrap().contains(&format!("(process {}", std::process::id())));
}
