use std::path::Path;

use slackline_model::{Instance, Job, Rational, Ticks};
use slackline_online::{Algorithm, Algorithms, Run, Setting};
use slackline_workload::{Families, Request};

pub(crate) fn number(text: &str) -> Rational {
    text.parse().unwrap()
}

/// An empty `delta` is commitment upon admission.
pub(crate) fn setting(epsilon: &str, delta: &str, machines: usize) -> Setting {
    Setting::new(number(epsilon), delta.parse().ok(), machines).unwrap()
}

pub(crate) fn algorithm(name: &str) -> Algorithm {
    Algorithms::builtin().get(name).unwrap().clone()
}

/// From rows of `release,processing,deadline`, separated by spaces.
pub(crate) fn instance(rows: &str) -> Instance {
    Instance::parse(&format!("r,p,d\n{}", rows.replace(' ', "\n")), "test").unwrap()
}

/// Small and large ε, each commitment model, δ below and above ε/2, and up to 3 machines.
pub(crate) fn settings() -> impl Iterator<Item = Setting> {
    let slacks = [
        ("1", ""),
        ("1/2", "0.1"),
        ("1/2", "0.4"),
        ("0.1", ""),
        ("1/3", "2/7"),
        ("3", ""),
        ("3", "2"),
    ];
    slacks
        .into_iter()
        .flat_map(|(epsilon, delta)| (1..=3).map(move |machines| setting(epsilon, delta, machines)))
}

/// 80 jobs that arrive at the algorithm's own events, with sizes at class boundaries.
pub(crate) fn aimed(algorithm: &Algorithm, setting: &Setting, seed: u64) -> Instance {
    let keys = [("jobs".to_owned(), "80".to_owned())].into();
    let workload = Families::builtin().configure("aimed", &keys, Path::new("")).unwrap();
    workload.generate(&Request::new(setting, algorithm, seed, 0)).unwrap().instance
}

pub(crate) fn jobs_in_ticks_of(run: &Run, instance: &Instance) -> Vec<Job> {
    let factor = run.schedule.ticks_per_unit / instance.ticks_per_unit();
    instance.jobs().iter().map(|job| job.scaled(factor).unwrap()).collect()
}

/// When each job got the last of its processing, if it got it all.
pub(crate) fn completions(run: &Run, jobs: &[Job]) -> Vec<Option<Ticks>> {
    let completion = |(row, job): (usize, &Job)| {
        let pieces = || run.schedule.pieces.iter().filter(|piece| piece.job == row);
        let work: Ticks = pieces().map(|piece| piece.end - piece.start).sum();
        pieces().map(|piece| piece.end).max().filter(|_| work == job.processing)
    };
    jobs.iter().enumerate().map(completion).collect()
}

/// The admissions and the starts of processing up to `time`, in whole units.
pub(crate) fn decisions_until(run: &Run, time: Ticks) -> Vec<(bool, usize, usize, Ticks)> {
    let schedule = &run.schedule;
    let admissions = schedule.admissions.iter().map(|a| (true, a.job, a.machine, a.time));
    let starts = schedule.pieces.iter().map(|piece| (false, piece.job, piece.machine, piece.start));
    let mut decisions: Vec<_> = admissions
        .chain(starts)
        .filter(|decision| decision.3 <= time * schedule.ticks_per_unit)
        .collect();
    decisions.sort_unstable();
    decisions
}
