//! Against optima and brackets that other solvers have found.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use slackline_model::{Instance, Job, Objective, Ticks, Weight};
use slackline_offline::{Options, Solver};

use crate::support::{serve_if_worker, solve_and_verify};

/// A row of an `expected.csv`: the instance, m, and the numbers that follow.
struct Case {
    name: String,
    instance: Instance,
    machines: usize,
    values: Vec<Weight>,
}

impl Case {
    /// By weight if its jobs have any.
    fn options(&self) -> Options {
        let mut options = Options::new(self.machines);
        if self.instance.has_weights() {
            options.objective = Objective::Weight;
        }
        options
    }
}

fn cases(folder: &Path) -> Vec<Case> {
    let expected = fs::read_to_string(folder.join("expected.csv")).unwrap();
    let case = |line: &str| {
        let (name, numbers) = line.split_once(',').unwrap();
        let mut numbers = numbers.split(',').map_while(|number| number.parse().ok());
        let instance = Instance::read(&folder.join(format!("{name}.csv"))).unwrap();
        Case {
            name: name.into(),
            instance,
            machines: numbers.next().unwrap() as usize,
            values: numbers.collect(),
        }
    };
    let cases: Vec<_> = expected.lines().skip(1).map(case).collect();
    assert!(!cases.is_empty());
    cases
}

fn own(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases").join(name)
}

pub(crate) fn read(name: &str) -> Instance {
    Instance::read(&own(&format!("{name}.csv"))).unwrap()
}

/// With all times multiplied by `factor` / `divisor`.
fn scaled(instance: &Instance, factor: Ticks, divisor: Ticks) -> Instance {
    let jobs: Option<Vec<Job>> = instance.jobs().iter().map(|job| job.scaled(factor)).collect();
    let scaled = Instance::new(jobs.unwrap(), instance.ticks_per_unit() * divisor).unwrap();
    match instance.weights(Objective::Weight) {
        Ok(weights) => scaled.with_weights(weights).unwrap(),
        Err(_) => scaled,
    }
}

fn assert_proven(case: &Case, solver: Solver, migration: bool, optimum: Weight) {
    let mut options = case.options();
    (options.solver, options.migration) = (solver, migration);
    options.time_limit = Duration::from_secs(600);
    for (factor, divisor) in [(1, 1), (1_000_000_000, 1), (1, 7), (1 << 85, 1)] {
        let found = solve_and_verify(&scaled(&case.instance, factor, divisor), &options);
        let what = format!("{} × {factor}/{divisor}, {solver}, migration {migration}", case.name);
        assert_eq!((found.lower_value, found.upper_value), (optimum, optimum), "{what}");
    }
}

#[test]
fn both_solvers_prove_both_optima_of_the_small_cases_at_any_scale() {
    serve_if_worker();
    for case in ["optimum", "weighted"].into_iter().flat_map(|name| cases(&own(name))) {
        for solver in [Solver::Auto, Solver::Milp] {
            assert_proven(&case, solver, false, case.values[0]);
            assert_proven(&case, solver, true, case.values[1]);
        }
    }
}

#[test]
#[ignore = "needs SLACKLINE_REFERENCE_DATA"]
fn both_solvers_prove_the_published_cases_at_any_scale() {
    serve_if_worker();
    let data = PathBuf::from(std::env::var_os("SLACKLINE_REFERENCE_DATA").unwrap());
    for case in cases(&data.join("cases/public")) {
        for solver in [Solver::Auto, Solver::Milp] {
            assert_proven(&case, solver, false, case.values[0]);
        }
    }
}

#[test]
fn one_machine_and_two_with_tight_windows_are_proven_up_to_1000_jobs() {
    let is_easy =
        |case: &Case| case.machines == 1 || case.machines == 2 && case.name.starts_with("tight");
    for case in cases(&own("benchmark")).into_iter().filter(is_easy) {
        for migration in [false, true] {
            let mut options = case.options();
            (options.migration, options.time_limit) = (migration, Duration::from_secs(600));
            let found = solve_and_verify(&case.instance, &options);
            let known = &case.values[2 * usize::from(migration)..];
            assert!(
                found.is_proven() && (known[0]..=known[1]).contains(&found.lower_value),
                "{}",
                case.name
            );
        }
    }
}

#[test]
fn brackets_that_are_cut_short_overlap_the_known_ones() {
    for case in cases(&own("benchmark")) {
        for (migration, threads) in [(false, 1), (true, 1), (false, 3)] {
            let mut options = case.options();
            (options.migration, options.threads) = (migration, threads);
            options.time_limit = Duration::from_millis(100);
            let found = solve_and_verify(&case.instance, &options);
            let known = &case.values[2 * usize::from(migration)..];
            assert!(
                found.lower_value <= known[1] && known[0] <= found.upper_value,
                "{}",
                case.name
            );
        }
    }
}

#[test]
fn weighted_brackets_overlap_those_of_other_solvers_and_close_on_one_machine() {
    for case in cases(&own("weighted-benchmark")) {
        let mut options = case.options();
        let is_easy = case.machines == 1 && case.name.contains("tight");
        options.work_limit = Some(if is_easy { 10.0 } else { 0.05 });
        let found = solve_and_verify(&case.instance, &options);
        let overlaps = found.lower_value <= case.values[1] && case.values[0] <= found.upper_value;
        assert!(overlaps && (found.is_proven() || !is_easy), "{}", case.name);
    }
}

/// CBC calls the programme for 6 of these jobs infeasible.
#[test]
fn both_solvers_find_the_optimum_that_cbc_denies() {
    serve_if_worker();
    let instance = read("near-ties/eight-jobs");
    let case = Case { name: "eight-jobs".into(), instance, machines: 3, values: Vec::new() };
    for solver in [Solver::Auto, Solver::Milp] {
        assert_proven(&case, solver, false, 6);
    }
}
