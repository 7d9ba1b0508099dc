use std::time::Duration;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use slackline_model::limits::{MAX_MACHINES, MAX_TICKS};
use slackline_model::{Instance, Job, Piece, Rules, Schedule, Ticks, check};
use slackline_offline::{Optimum, Options, SolveError, Solver, greedy, solve};

use crate::enumeration;
use crate::support::{serve_if_worker, solve_and_verify};

fn instance(jobs: impl IntoIterator<Item = (Ticks, Ticks, Ticks)>) -> Instance {
    let job = |(release, processing, deadline)| Job { release, processing, deadline };
    Instance::new(jobs.into_iter().map(job).collect(), 1).unwrap()
}

/// Options with a time limit that a loaded computer does not reach.
fn patient(machines: usize, migration: bool) -> Options {
    let mut options = Options::new(machines);
    (options.migration, options.time_limit) = (migration, Duration::from_secs(120));
    options
}

fn bracket(optimum: &Optimum) -> (usize, usize) {
    (optimum.lower, optimum.upper)
}

#[test]
fn the_optimum_equals_enumeration() {
    let mut migration_helped = 0;
    for seed in 10_000..13_000 {
        let machines = 1 + seed as usize % 3;
        let instance = enumeration::small_instance(seed, machines);
        let [without, with] = [false, true].map(|migration| {
            let expected = enumeration::optimum(&instance, machines, migration) as usize;
            let found = solve_and_verify(&instance, &patient(machines, migration));
            assert_eq!(bracket(&found), (expected, expected), "seed {seed}, migration {migration}");
            expected
        });
        migration_helped += usize::from(with > without);
    }
    assert!(migration_helped > 100);
}

/// Parts of this size may be turned round, which those that can be enumerated never are.
#[test]
fn an_instance_and_its_mirror_image_have_the_same_optimum_by_both_solvers() {
    serve_if_worker();
    for seed in 0..12 {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let jobs: Vec<_> = (0..48)
            .map(|index| {
                let (release, size) = (index / 4 * 60, rng.random_range(20..100));
                (release, size, release + size + rng.random_range(1..30))
            })
            .collect();
        let images =
            [instance(jobs.clone()), instance(jobs.iter().map(|&(r, p, d)| (999 - d, p, 999 - r)))];
        let (machines, migration) = [(1, false), (2, false), (2, true)][seed as usize % 3];
        let mut options = patient(machines, migration);
        let [first, second] = images.each_ref().map(|image| solve_and_verify(image, &options));
        assert!(first.is_proven() && bracket(&first) == bracket(&second), "seed {seed}");
        if machines == 1 || migration {
            options.solver = Solver::Milp;
            assert_eq!(
                bracket(&solve_and_verify(&images[0], &options)),
                bracket(&first),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn jobs_of_size_zero_count_and_jobs_that_do_not_fit_do_not() {
    let found =
        solve_and_verify(&instance([(3, 0, 3), (0, 5, 4), (0, 4, 4), (1, 0, 9)]), &Options::new(1));
    assert_eq!(bracket(&found), (3, 3));
    assert_eq!(bracket(&solve_and_verify(&instance([]), &Options::new(2))), (0, 0));
}

#[test]
fn sizes_whose_sum_is_beyond_128_bits_are_solved() {
    let third = MAX_TICKS / 3;
    let jobs = instance((0..100_000).map(|index| (0, third - index % 2, MAX_TICKS)));
    for (machines, optimum) in [(1, 3), (MAX_MACHINES, 3 * MAX_MACHINES)] {
        let found = solve_and_verify(&jobs, &patient(machines, false));
        assert_eq!(bracket(&found), (optimum, optimum));
    }
}

#[test]
fn jobs_that_are_repeated_for_each_machine_do_at_least_as_well_as_copies_of_one_machine() {
    let mut rng = ChaCha8Rng::seed_from_u64(5);
    let mut job = |index: Ticks| {
        let size = rng.random_range(1..40);
        (10 * index, size, 10 * index + size + size / 4)
    };
    let single: Vec<_> = (0..30).map(&mut job).collect();
    let one = solve_and_verify(&instance(single.clone()), &patient(1, false));
    let two = solve_and_verify(&instance(single.repeat(2)), &patient(2, false));
    assert!(one.lower < 30 && two.lower >= 2 * one.lower);
}

#[test]
fn no_time_at_all_still_gives_a_bracket() {
    serve_if_worker();
    for solver in [Solver::Auto, Solver::Milp] {
        let mut options = Options::new(1);
        (options.solver, options.time_limit) = (solver, Duration::ZERO);
        let found = solve_and_verify(&instance([(0, 2, 3), (0, 2, 3), (1, 2, 3)]), &options);
        assert_eq!(bracket(&found), (1, 3));
        assert_eq!((&*found.lower_method, &*found.upper_method), ("greedy", "job count"));
    }
}

/// Three jobs of size 2 fit into [0, 3) on two machines only if one migrates.
fn wrapped_start() -> (Instance, Options) {
    let piece = |(job, machine, start, end)| Piece { job, machine, start, end };
    let pieces = [(0, 0, 0, 10), (1, 0, 10, 15), (1, 1, 0, 5), (2, 1, 5, 15)].map(piece);
    let mut options = Options::new(2);
    (options.start, options.time_limit) = (Some(Schedule::new(5, pieces.into())), Duration::ZERO);
    (instance([(0, 2, 3), (0, 2, 3), (0, 2, 3), (7, 1, 8)]), options)
}

#[test]
fn a_start_in_finer_ticks_is_joined_with_the_other_parts() {
    let (instance, mut options) = wrapped_start();
    options.migration = true;
    let found = solve_and_verify(&instance, &options);
    assert_eq!((found.lower, &*found.lower_method, found.schedule.ticks_per_unit), (4, "start", 5));
}

#[test]
fn a_start_that_breaks_the_rules_is_ignored_with_a_warning() {
    let (instance, options) = wrapped_start();
    let found = solve_and_verify(&instance, &options);
    assert_eq!(found.lower, 3);
    assert!(found.warnings[0].contains("job j2 migrates"), "{:?}", found.warnings);
}

#[test]
fn the_late_jobs_of_a_start_do_not_count() {
    let pieces =
        [(0, 0, 2), (1, 2, 4)].map(|(job, start, end)| Piece { job, machine: 0, start, end });
    let mut options = patient(1, false);
    options.start = Some(Schedule::new(1, pieces.into()));
    let found = solve_and_verify(&instance([(0, 2, 3), (0, 2, 3)]), &options);
    assert_eq!((bracket(&found), found.warnings.len()), ((1, 1), 0));
}

#[test]
fn no_machines_is_an_error() {
    let error = solve(&instance([(0, 1, 1)]), &Options::new(0)).unwrap_err();
    assert!(matches!(error, SolveError::Input(_)), "{error}");
}

#[test]
fn greedy_passes_the_checker_with_long_queues_on_many_machines() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for machines in [1, 3, 50] {
        let mut job = |_| {
            let (release, size) =
                (rng.random_range(0..50_000 / machines), rng.random_range(1..100));
            (release, size, release + size + rng.random_range(0..50_000 / machines))
        };
        let (instance, machines) = (instance((0..4000).map(&mut job)), machines as usize);
        let checked =
            check(&instance, &greedy(&instance, machines), &Rules::offline(machines, false));
        assert!((2000..4000).contains(&checked.unwrap().completed));
    }
}
