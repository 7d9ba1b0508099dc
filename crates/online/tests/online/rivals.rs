use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use slackline_model::{Instance, Job};
use slackline_online::{Algorithms, Setting};

use crate::plain;
use crate::support::*;

/// Unsorted small jobs with many ties, and sizes on both sides of the regions' thresholds.
fn crowded(setting: &Setting, seed: u64) -> Instance {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let jobs = (0..rng.random_range(1..30)).map(|_| {
        let (release, processing) = (
            rng.random_range(0..60),
            *[1, 1, 2, 2, 4, 5, 8, 9, 16, 17, 33].choose(&mut rng).unwrap(),
        );
        let leeway = *[0, 0, 1, 5, 40].choose(&mut rng).unwrap();
        Job {
            release,
            processing,
            deadline: release + (&setting.epsilon + 1).times_ceil(processing) + leeway,
        }
    });
    Instance::new(jobs.collect(), 1).unwrap()
}

#[test]
fn each_rival_finishes_jobs_when_its_plain_version_does() {
    let settings = [
        setting("1", "", 1),
        setting("1", "3/4", 2),
        setting("1/2", "", 3),
        setting("1", "", 5),
        setting("2", "", 2),
    ];
    for name in ["region", "region-committed", "greedy", "srpt", "edf"] {
        let mut preemptions = 0;
        for (setting, seed) in
            settings.iter().flat_map(|setting| (0..100).map(move |seed| (setting, seed)))
        {
            let instance = crowded(setting, seed);
            let run = algorithm(name).run(&instance, setting).unwrap();
            let jobs = jobs_in_ticks_of(&run, &instance);
            assert_eq!(
                completions(&run, &jobs),
                plain::rivals::completions(name, &jobs, setting),
                "{name} {setting:?} {jobs:?}"
            );
            preemptions += run.schedule.pieces.len().saturating_sub(run.schedule.admissions.len());
        }
        assert!(preemptions > 100, "{name}");
    }
}

#[test]
fn every_algorithm_keeps_its_promise_on_inputs_aimed_at_it() {
    for algorithm in Algorithms::builtin().iter() {
        for (seed, setting) in
            (0..5).flat_map(|seed| settings().map(move |setting| (seed, setting)))
        {
            if !algorithm.suits(&setting) {
                continue;
            }
            let run = algorithm.run(&aimed(algorithm, &setting, seed), &setting).unwrap();
            assert!(run.completed > 0);
            if algorithm.name() == "region" {
                assert!(2 * run.completed >= run.schedule.admissions.len());
            }
        }
    }
}

#[test]
fn no_algorithm_acts_on_a_job_before_its_release() {
    let setting = setting("1", "", 2);
    for (algorithm, seed) in Algorithms::builtin()
        .iter()
        .filter(|algorithm| algorithm.suits(&setting))
        .flat_map(|algorithm| (0..20).map(move |seed| (algorithm, seed)))
    {
        let mut jobs = crowded(&setting, seed).jobs().to_vec();
        jobs.sort_by_key(|job| job.release);
        let run = |jobs: &[Job]| {
            algorithm.run(&Instance::new(jobs.to_vec(), 1).unwrap(), &setting).unwrap()
        };
        let earlier = &jobs[..jobs.partition_point(|job| job.release <= 30)];
        assert_eq!(decisions_until(&run(earlier), 30), decisions_until(&run(&jobs), 30));
    }
}

#[test]
fn region_runs_a_job_past_its_deadline_and_does_not_count_it() {
    let short: String =
        (0..11).map(|index| format!(" {},10,{}", 1 + 10 * index, 21 + 10 * index)).collect();
    let run = algorithm("region")
        .run(&instance(&format!("0,100,200{short}")), &setting("1", "", 1))
        .unwrap();
    assert_eq!((run.completed, run.late), (11, 1));
}

/// The worst case of (∗∗): a job that is admitted at its last moment is followed by nested jobs just
/// below the thresholds, and then by regions without a break.
#[test]
fn region_committed_keeps_its_commitment_where_it_is_tightest() {
    for epsilon in ["0.5", "0.87", "0.88", "0.9", "0.95", "1"] {
        let (setting, algorithm) = (setting(epsilon, "", 1), algorithm("region-committed"));
        let promise = algorithm.promise(&setting).unwrap();
        let ((a, b), slack) = (promise.a_and_b().unwrap(), number(epsilon));
        let job = |release: i128, processing| Job {
            release,
            processing,
            deadline: release + (&slack + 1).times_ceil(processing),
        };
        let size = 1_000_000_000;
        let waited = (&slack / 2).times_floor(size);
        let first = a.recip().times_floor(waited);
        let mut jobs = vec![job(0, first), job(0, size)];
        let (mut now, mut nested) = (waited + 1, size);
        for _ in 0..4 {
            nested = b.times_ceil(nested) - 1;
            jobs.push(job(now, nested));
            now += 1;
        }
        let last = jobs.pop().unwrap();
        let period = a.times_ceil(last.processing);
        jobs.extend((0..2 * size / period).map(|step| job(now + step * period, last.processing)));
        let run = algorithm.run(&Instance::new(jobs.clone(), 1).unwrap(), &setting).unwrap();
        let used =
            completions(&run, &jobs_in_ticks_of(&run, &Instance::new(jobs.clone(), 1).unwrap()));
        let finished = run.schedule.time(used[1].unwrap()).to_f64() / jobs[1].deadline as f64;
        assert!(finished > if slack > number("0.8") { 0.99 } else { 0.9 }, "{epsilon}: {finished}");
    }
}

#[test]
fn region_committed_lowers_b_only_where_its_inequality_needs_that() {
    let constants = |epsilon, delta| {
        let promise = algorithm("region-committed").promise(&setting(epsilon, delta, 1)).unwrap();
        (promise.constant("b").unwrap().to_string(), promise.revision)
    };
    assert_eq!(constants("0.876", ""), ("219/2000".into(), 0));
    assert_eq!(constants("1", "1/2"), ("1/8".into(), 0));
    assert_eq!(constants("3", "2"), ("1/4".into(), 0));
    assert_eq!(constants("0.877", "").1, 1);
    assert_eq!(constants("1", ""), ("1/9".into(), 1));
    assert_eq!(constants("3", ""), ("1/9".into(), 1));
}
