use std::fmt::Display;
use std::path::Path;

use slackline_model::{InputError, Instance, Rules, check};
use slackline_online::{Algorithms, Setting};
use slackline_workload::{Families, Generated, KeyError, Request, Workload};

/// An empty `delta` is commitment upon admission.
pub(crate) fn setting(epsilon: &str, delta: &str, machines: usize) -> Setting {
    Setting::new(epsilon.parse().unwrap(), delta.parse().ok(), machines).unwrap()
}

/// From a line such as `poisson jobs=10 load=2`.
pub(crate) fn configure_in(folder: &Path, line: &str) -> Result<Workload, KeyError> {
    let mut words = line.split(' ');
    let family = words.next().unwrap();
    let keys = words.map(|word| word.split_once('=').unwrap());
    Families::builtin().configure(
        family,
        &keys.map(|(key, value)| (key.into(), value.into())).collect(),
        folder,
    )
}

pub(crate) fn workload(line: &str) -> Workload {
    configure_in(Path::new(""), line).unwrap()
}

pub(crate) fn against(
    algorithm: &str,
    workload: &Workload,
    setting: &Setting,
    repetition: usize,
) -> Result<Generated, InputError> {
    workload.generate(&Request::new(setting, Algorithms::builtin().get(algorithm)?, 1, repetition))
}

pub(crate) fn instance(line: &str, setting: &Setting) -> Instance {
    against("blocking", &workload(line), setting, 0).unwrap().instance
}

/// What the witness completes, and what the algorithm does.
pub(crate) fn score(algorithm: &str, generated: &Generated, setting: &Setting) -> (usize, usize) {
    let Generated { instance, witness, .. } = generated;
    let offline =
        check(instance, witness.as_ref().unwrap(), &Rules::offline(setting.machines, false))
            .unwrap();
    (
        offline.completed,
        Algorithms::builtin().get(algorithm).unwrap().run(instance, setting).unwrap().completed,
    )
}

/// Each job's release, size and deadline in the user's unit.
pub(crate) fn times(instance: &Instance) -> Vec<[f64; 3]> {
    let time = |ticks| ticks as f64 / instance.ticks_per_unit() as f64;
    instance
        .jobs()
        .iter()
        .map(|job| [job.release, job.processing, job.deadline].map(time))
        .collect()
}

#[track_caller]
pub(crate) fn assert_refused<T>(result: Result<T, impl Display>, words: &[&str]) {
    let message = result.err().expect("it was accepted").to_string();
    assert!(words.iter().all(|word| message.contains(word)), "{words:?} are not all in: {message}");
}
