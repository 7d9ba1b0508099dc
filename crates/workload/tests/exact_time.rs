//! At the limits of exact time, every answer is right or a refusal.
//!
//! A program that uses Slackline may build it without overflow checks, so nothing here may rely on
//! one. `.ci/run` runs these tests with the checks off as well.

use std::time::Duration;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use slackline_model::limits::{MAX_MACHINES, MAX_TICKS};
use slackline_model::{Instance, Job, Rules, Ticks, check};
use slackline_offline::{Options, solve};
use slackline_online::{Algorithms, RunError, Setting};
use slackline_workload::{Families, Request};

/// Jobs with the slack 1 and sizes of several classes.
fn small(seed: u64, count: usize) -> Vec<Job> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let job = |_| {
        let processing = rng.random_range(1..4) * 40_i128.pow(rng.random_range(0..3));
        let release = rng.random_range(0..2000);
        Job { release, processing, deadline: release + rng.random_range(2..4) * processing }
    };
    (0..count).map(job).collect()
}

fn instance(jobs: &[Job]) -> Instance {
    Instance::new(jobs.into(), 1).unwrap()
}

/// The same jobs in a unit that is as small as it can be if they must end by `horizon`.
fn stretched_to(jobs: &[Job], horizon: Ticks) -> Vec<Job> {
    let factor = horizon / jobs.iter().map(|job| job.deadline).max().unwrap();
    jobs.iter().map(|job| job.scaled(factor).unwrap()).collect()
}

fn bracket(jobs: &[Job], machines: usize, migration: bool, seconds: f64) -> [usize; 2] {
    let mut options = Options::new(machines);
    (options.migration, options.time_limit) = (migration, Duration::from_secs_f64(seconds));
    let optimum = solve(&instance(jobs), &options).unwrap();
    [optimum.lower, optimum.upper]
}

#[test]
fn the_overflow_checks_are_off_exactly_where_that_is_asked_for() {
    let job = Job { release: Ticks::MIN, processing: 0, deadline: 1 };
    let wraps = std::panic::catch_unwind(|| std::hint::black_box(job).window()).is_ok();
    assert_eq!(wraps, std::env::var_os("SLACKLINE_CHECKS_OFF").is_some());
}

#[test]
fn algorithms_complete_as_many_jobs_at_their_horizon_and_refuse_what_lies_beyond() {
    for (seed, epsilon) in (0..).zip(["1", "1/3", "0.999999", "1e-5"].repeat(3)) {
        let setting = Setting::new(epsilon.parse().unwrap(), None, 1 + seed as usize % 3).unwrap();
        let jobs = small(seed, 200);
        for algorithm in Algorithms::builtin().all().filter(|it| it.suits(&setting)) {
            let run =
                |jobs: &[Job]| algorithm.run(&instance(jobs), &setting).map(|it| it.completed);
            let (expected, horizon) =
                (run(&jobs).unwrap(), algorithm.play(&setting).unwrap().horizon());
            assert_eq!(
                run(&stretched_to(&jobs, horizon)).unwrap(),
                expected,
                "{}",
                algorithm.name()
            );
            match run(&stretched_to(&jobs, MAX_TICKS)) {
                Err(RunError::Input(error)) => assert!(error.to_string().contains("exact time")),
                other => assert_eq!(other.unwrap(), expected, "{}", algorithm.name()),
            }
        }
    }
}

#[test]
fn the_optimum_is_the_same_at_the_latest_time() {
    for (seed, count, limit) in (0..12).map(|seed| (seed, 14, 60.0)).chain([(12, 300, 0.3)]) {
        let jobs = small(seed, count);
        // One more tick fits no further job, and leaves no common divisor to shrink the times by.
        let mut late = stretched_to(&jobs, MAX_TICKS - 1);
        late.iter_mut().for_each(|job| job.deadline += 1);
        for (machines, migration) in [(1, false), (3, false), (2, true)] {
            let [plain, far] = [&jobs, &late].map(|it| bracket(it, machines, migration, limit));
            assert!(plain[0] <= far[1] && far[0] <= plain[1], "seed {seed}: {plain:?}, {far:?}");
            assert!(count > 14 || plain == far, "seed {seed}: {plain:?}, {far:?}");
        }
    }
}

#[test]
fn more_work_than_an_integer_holds_is_not_taken_for_little() {
    // Each machine fits two, and the sum of all sizes passes 2¹²⁸.
    let job = |at| Job { release: 0, processing: MAX_TICKS / 2 - at, deadline: MAX_TICKS };
    let jobs = Vec::from_iter((0..140_000).map(job));
    for (machines, migration) in [(1, false), (MAX_MACHINES, false), (MAX_MACHINES, true)] {
        let [lower, upper] = bracket(&jobs, machines, migration, 0.5);
        assert!((lower..=upper).contains(&(2 * machines)), "m = {machines}: {lower} to {upper}");
    }
    let setting = Setting::new(1.into(), None, 2).unwrap();
    for name in ["greedy", "srpt"] {
        let run = Algorithms::builtin().get(name).unwrap().run(&instance(&jobs), &setting);
        assert_eq!(run.unwrap().completed, 4, "{name}");
    }
}

#[test]
fn families_give_jobs_with_the_slack_or_refuse_an_epsilon_with_too_many_digits() {
    let (algorithms, families) = (Algorithms::builtin(), Families::builtin());
    let huge = [("max_size", "1e12"), ("slack_spread", "999999.999"), ("load", "1e-6")];
    let (mut made, mut refused) = (0, 0);
    for (family, keys) in [
        ("poisson", &huge[..]),
        ("bursty", &[]),
        ("starvation", &[("rounds", "1")]),
        ("region-stream", &[]),
        ("levels", &[]),
        ("ladder", &[("max_jobs", "1000")]),
        ("sawtooth", &[("rounds", "1")]),
        ("waves", &[]),
        ("aimed", &[]),
        ("greedy-tight", &[]),
        ("ransom", &[]),
    ] {
        let keys = keys.iter().map(|&(key, value)| (key.into(), value.into())).collect();
        let workload = families.configure(family, &keys, "".as_ref()).unwrap();
        for digits in 0..36 {
            let epsilon = format!("0.11{}", "7".repeat(digits)).parse().unwrap();
            let setting = Setting::new(epsilon, None, 1).unwrap();
            let request = Request::new(&setting, algorithms.get("blocking").unwrap(), 1, 0);
            match workload.generate(&request) {
                Ok(generated) => {
                    generated.instance.require_slack(&setting.epsilon).unwrap();
                    if let Some(witness) = &generated.witness {
                        check(&generated.instance, witness, &Rules::offline(1, false)).unwrap();
                    }
                    made += 1;
                }
                Err(error) => {
                    assert!(error.to_string().contains("exact time"), "{family}: {error}");
                    refused += 1;
                }
            }
        }
    }
    assert!(made > 20 && refused > 20, "{made} made, {refused} refused");
}
