//! The objectives other than counting jobs.

use std::time::Duration;

use slackline_model::{Instance, Objective, Piece, Rules, Schedule, Weights, check_weighted};
use slackline_offline::{Options, SolveError, Solver, WarmStart, greedy_for, resume, solve};

use crate::cases::read;
use crate::enumeration;
use crate::support::{serve_if_worker, solve_and_verify, verify};

fn options(machines: usize, objective: Objective) -> Options {
    let mut options = Options::new(machines);
    (options.objective, options.time_limit) = (objective, Duration::from_secs(600));
    options
}

/// One heavy job, or two light ones, and one that fits beside either.
fn heavy_or_light() -> Instance {
    let text = "release,processing,deadline,weight\n0,4,4,100\n0,1,2,1\n2,2,4,1\n4,1,5,1\n";
    Instance::parse(text, "jobs").unwrap()
}

#[test]
fn a_column_of_weights_counts_only_under_its_objective() {
    let ends = Objective::ALL.map(|objective| {
        let found = solve_and_verify(&heavy_or_light(), &options(1, objective));
        ([found.lower, found.upper], [found.lower_value, found.upper_value], found.is_proven())
    });
    assert_eq!(ends, [([3, 3], [3, 3], true), ([2, 4], [5, 5], true), ([2, 4], [101, 101], true)]);
}

#[test]
fn a_file_without_weights_is_refused_under_that_objective() {
    let refused = solve(&read("optimum/small-1"), &options(1, Objective::Weight));
    assert!(matches!(refused, Err(SolveError::Input(_))));
}

#[test]
fn both_solvers_find_the_weighted_optimum_that_enumeration_does() {
    serve_if_worker();
    for seed in 20_000..22_000 {
        let machines = 1 + seed as usize % 3;
        let instance = enumeration::weighed(enumeration::small_instance(seed, machines), seed);
        let mut options = options(machines, Objective::Weight);
        options.migration = seed % 2 == 0;
        options.solver = if seed % 23 == 0 { Solver::Milp } else { Solver::Auto };
        let expected = enumeration::optimum(&instance, machines, options.migration);
        let found = solve_and_verify(&instance, &options);
        assert_eq!([found.lower_value, found.upper_value], [expected; 2], "seed {seed}");
    }
}

#[test]
fn equal_weights_give_the_schedule_and_the_bound_of_none() {
    let instance = read("benchmark/tight-n1000-m4");
    let weighted = instance.clone().with_weights(Weights::new(vec![7; 1000], 3).unwrap()).unwrap();
    let [plain, equal] = [Objective::Jobs, Objective::Weight].map(|objective| {
        let mut options = options(4, objective);
        options.work_limit = Some(0.1);
        solve_and_verify(&weighted, &options)
    });
    assert_eq!((7 * plain.upper_value, plain.schedule), (equal.upper_value, equal.schedule));
}

/// Far more jobs than fit, so that the flow is built on only some of them.
#[test]
fn a_schedule_with_migration_of_some_jobs_has_their_weight() {
    let mut options = options(4, Objective::Weight);
    (options.migration, options.work_limit) = (true, Some(0.2));
    options.without = ["beam search", "relaxed labelling", "cuts"].map(String::from).into();
    let found = solve_and_verify(&read("weighted-benchmark/size-tight-n1000-m4"), &options);
    assert_eq!(found.lower_method, "flow annealing");
}

#[test]
fn a_start_is_judged_by_its_weight() {
    let start = |pieces: &[(usize, i128, i128)]| {
        let pieces = pieces.iter().map(|&(job, start, end)| Piece { job, machine: 0, start, end });
        let mut options = options(1, Objective::Weight);
        options.start = Some(Schedule::new(1, pieces.collect()));
        options.time_limit = Duration::ZERO;
        solve_and_verify(&heavy_or_light(), &options).lower_value
    };
    assert_eq!([start(&[(1, 0, 1), (2, 2, 4)]), start(&[(0, 0, 4)])], [101, 101]);
}

#[test]
fn a_warm_start_keeps_its_proofs_but_only_for_the_same_weights() {
    let (instance, mut warm_start) = (read("benchmark/tight-n1000-m4"), WarmStart::default());
    let mut upper = |objective, work, certificate| {
        let mut options = options(4, objective);
        (options.work_limit, options.certificate) = (Some(work), certificate);
        let found = resume(&instance, &options, &mut warm_start).unwrap();
        if certificate {
            verify(&instance, &options, &found);
        }
        found.upper_value
    };
    let all: i128 = instance.jobs().iter().map(|job| job.processing).sum();
    assert!(upper(Objective::Size, 0.05, false) < all);
    assert_eq!(upper(Objective::Size, 1e-9, true), all);
    let first = upper(Objective::Size, 0.05, true);
    assert!(first < all && upper(Objective::Size, 1e-9, true) == first);
    assert_eq!(upper(Objective::Jobs, 1e-9, true), 1000);
}

#[test]
fn greedy_gives_way_to_heavy_jobs() {
    let text = "release,processing,deadline,weight\n0,2,2,1\n0,2,4,1\n1,4,5,100\n";
    let instance = Instance::parse(text, "jobs").unwrap();
    let weights = instance.weights(Objective::Weight).unwrap();
    let schedule = greedy_for(&instance, 1, Objective::Weight).unwrap();
    let checked = check_weighted(&instance, &schedule, &Rules::offline(1, false), &weights);
    assert_eq!(checked.unwrap().weight, 100);
}
