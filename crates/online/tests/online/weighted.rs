//! `toll`, `doubling`, and `greedy` for utilisation.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use slackline_model::limits::MAX_TICKS;
use slackline_model::{Instance, Job, Objective, Rational, Ticks, Weights};
use slackline_online::{Algorithms, Run, Setting};

use crate::plain::weighted::{self as plain, History};
use crate::support::*;

const LARGE: i128 = 10i128.pow(20);
/// Many ties, zeros, ties that no float tells apart, and 20 orders of magnitude.
const PALETTES: [&[i128]; 4] = [
    &[1, 2, 3, 4, 6, 8, 12, 16, 40],
    &[0, 0, 1, 2],
    &[LARGE, LARGE + 1, 2 * LARGE - 1, 2 * LARGE, 2 * LARGE + 1, 4 * LARGE - 1, 4 * LARGE],
    &[1, 30, 1000, 10i128.pow(10), LARGE],
];

fn weighted(jobs: Vec<Job>, weights: Vec<i128>) -> Instance {
    Instance::new(jobs, 1).unwrap().with_weights(Weights::new(weights, 1).unwrap()).unwrap()
}

fn random_job(setting: &Setting, horizon: Ticks, rng: &mut ChaCha8Rng) -> Job {
    let processing = *[1, 1, 2, 2, 3, 4, 5, 8, 9, 11, 17, 23].choose(rng).unwrap();
    let window = (&setting.epsilon + 1).times_ceil(processing);
    let (release, leeway) =
        (rng.random_range(0..horizon), [0, 0, 0, 1, 5, 40].choose(rng).unwrap());
    Job { release, processing, deadline: release + window + leeway }
}

fn crowded(setting: &Setting, seed: u64) -> Instance {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let count = rng.random_range(1..50);
    let jobs = (0..count).map(|_| random_job(setting, 50, &mut rng)).collect();
    let palette = PALETTES[seed as usize % PALETTES.len()];
    weighted(jobs, (0..count).map(|_| *palette.choose(&mut rng).unwrap()).collect())
}

fn weights(instance: &Instance, objective: Objective) -> Vec<Rational> {
    let weights = instance.weights(objective).unwrap();
    (0..instance.jobs().len()).map(|job| weights.value(weights.of(job))).collect()
}

fn history(run: &Run, instance: &Instance) -> History {
    let admissions = run.schedule.admissions.iter().map(|it| (it.job, it.machine, it.time));
    History { admissions: admissions.collect(), completions: completions(run, instance.jobs()) }
}

#[test]
fn toll_follows_the_example_of_the_manual() {
    let jobs = instance("0,10,20 1,2,5 2,2,6 4,9,22 5,4,25").jobs().to_vec();
    let jobs = weighted(jobs, vec![10, 4, 5, 18, 1]);
    let setting = setting("1", "", 1).with_objective(Objective::Weight);
    let run = algorithm("toll").run(&jobs, &setting).unwrap();
    let admissions = [(0, 0, 0), (1, 0, 1), (2, 0, 3), (3, 0, 5), (4, 0, 14)];
    assert_eq!(history(&run, &jobs).admissions, admissions);
    assert_eq!((run.value, run.completed, run.late), (28.into(), 4, 1));
    let weights = weights(&jobs, Objective::Weight);
    assert_eq!(plain::optimum_at_most(jobs.jobs(), &weights, 1), 34.into());
}

#[test]
fn toll_admits_as_its_plain_version_does_and_finishes_half_of_that_weight() {
    let mut dropped = 0;
    for (seed, objective) in (0..300).zip(Objective::ALL.into_iter().cycle()) {
        for (epsilon, machines) in [("1", 1), ("1/10", 1), ("1/2", 2), ("3", 3)] {
            let setting = setting(epsilon, "", machines).with_objective(objective);
            let jobs = crowded(&setting, seed);
            let (run, weights) =
                (algorithm("toll").run(&jobs, &setting).unwrap(), weights(&jobs, objective));
            let expected = plain::toll(jobs.jobs(), &weights, &setting);
            assert_eq!(history(&run, &jobs), expected, "seed {seed}, {setting:?}");
            let admitted = expected.admissions.iter().map(|it| &weights[it.0]);
            assert!(admitted.fold(Rational::from(0), |sum, it| sum + it) <= run.value * 2);
            dropped += run.late;
        }
    }
    assert!(dropped > 300, "{dropped}");
}

#[test]
fn doubling_starts_and_finishes_jobs_when_its_plain_version_does() {
    let mut preemptions = 0;
    for (seed, epsilon) in (0..900).zip(["1/100", "1/2", "2"].into_iter().cycle()) {
        let setting = setting(epsilon, "", 1).with_objective(Objective::Size);
        let jobs = crowded(&setting, seed);
        let run = algorithm("doubling").run(&jobs, &setting).unwrap();
        assert_eq!(history(&run, &jobs), plain::doubling(jobs.jobs()), "seed {seed}");
        preemptions += run.schedule.pieces.len() - run.completed;
    }
    assert!(preemptions > 50, "{preemptions}");
}

/// The worst ratio that a local search finds on 6 jobs.
fn worst_found(name: &str, setting: &Setting) -> f64 {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let draw = |rng: &mut ChaCha8Rng| (random_job(setting, 12, rng), 1 << rng.random_range(0..8));
    let (algorithm, mut worst) = (algorithm(name), 0.0);
    let mut best = Vec::from_iter((0..6).map(|_| draw(&mut rng)));
    for step in 0..1200 {
        let mut next = best.clone();
        next[step % 6] = draw(&mut rng);
        let (jobs, own) = next.iter().copied().unzip();
        let jobs = weighted(jobs, own);
        let weights = weights(&jobs, setting.objective);
        let optimum = plain::optimum_at_most(jobs.jobs(), &weights, setting.machines);
        let ratio = (optimum / algorithm.run(&jobs, setting).unwrap().value).to_f64();
        if ratio >= worst {
            (best, worst) = (next, ratio);
        }
    }
    worst
}

#[test]
fn a_search_against_enumeration_stays_within_each_bound() {
    use Objective::{Size, Weight};
    // The search must reach `least`, or it has tested little.
    for (name, objective, epsilon, machines, least, bound) in [
        ("greedy", Size, "1/2", 1, 2.0, 3.0),
        ("greedy", Size, "2", 1, 1.1, 1.5),
        ("greedy", Size, "1/4", 2, 1.5, 6.0),
        ("doubling", Size, "1/10", 1, 2.0, 4.0),
        ("toll", Weight, "1/10", 1, 2.0, 136.0),
        ("toll", Weight, "2", 2, 1.1, 55.0),
    ] {
        let setting = setting(epsilon, "", machines).with_objective(objective);
        let promise = algorithm(name).promise(&setting).unwrap();
        assert_eq!((promise.own_bound(), promise.bound), (Some(bound), None), "{name}");
        let worst = worst_found(name, &setting);
        assert!((least..=bound).contains(&worst), "{worst} for {name} at ε = {epsilon}");
    }
}

#[test]
fn a_bound_is_given_only_for_the_objectives_that_it_holds_for() {
    let bounds = |name| {
        Objective::ALL.map(|objective| {
            let setting = setting("1/2", "", 1).with_objective(objective);
            algorithm(name).promise(&setting).unwrap().sharp_bound_against(1, false)
        })
    };
    assert_eq!(bounds("greedy"), [None, Some(3.0), None]);
    assert_eq!(bounds("doubling"), [None, Some(4.0), None]);
    assert_eq!(bounds("toll"), [Some(64.0); 3]);
    assert_eq!(bounds("blocking")[1..], [None; 2]);
    assert_eq!(bounds("room")[1..], [None; 2]);
}

#[test]
fn doubling_refuses_a_second_machine() {
    let setting = setting("1", "", 2).with_objective(Objective::Size);
    let error = algorithm("doubling").promise(&setting).unwrap_err();
    assert!(!algorithm("doubling").suits(&setting) && error.to_string().contains("one machine"));
    // A program that loops over the algorithms does not meet it.
    assert!(Algorithms::builtin().iter().all(|it| it.promise(&setting).is_ok()));
}

#[test]
fn the_largest_times_change_no_decision() {
    for (name, objective) in [("toll", Objective::Weight), ("doubling", Objective::Jobs)] {
        let setting = setting("1", "", 1).with_objective(objective);
        for seed in 0..40 {
            let small = crowded(&setting, seed);
            let jobs = small.jobs().iter().map(|job| job.scaled(MAX_TICKS / 150).unwrap());
            let large = Instance::new(jobs.collect(), 1).unwrap();
            let large = large.with_weights(small.weights(objective).unwrap()).unwrap();
            let value = |jobs| algorithm(name).run(jobs, &setting).unwrap().value;
            assert_eq!(value(&large), value(&small), "{name}, seed {seed}");
        }
    }
}
