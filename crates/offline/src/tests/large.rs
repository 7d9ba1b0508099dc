//! What only many jobs, many machines or several threads bring into play.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use slackline_model::{Instance, Job, Objective};

use super::methods::{blank_bounds, run_alone, varied};
use super::support::verify;
use crate::conclusion::conclude;
use crate::labelling::method::Labelling;
use crate::labelling::relaxed::RelaxedLabelling;
use crate::list_scheduling::{best_fit, greedy};
use crate::portfolio::bounds::Bounds;
use crate::portfolio::budget::Budget;
use crate::problem::contenders::Contenders;
use crate::problem::part::Part;
use crate::problem::solution::Solution;
use crate::solve::Problem;
use crate::{Optimum, Options};

/// One part of 6000 jobs at four scales, which come in bursts of up to `burst`.
fn log(seed: u64, burst: usize) -> Instance {
    let (mut rng, mut jobs, mut release) = (ChaCha8Rng::seed_from_u64(seed), Vec::new(), 0);
    while jobs.len() < 6000 {
        release += rng.random_range(0..150);
        let size = 100 << rng.random_range(0..4);
        for _ in 0..rng.random_range(1..=burst) {
            let processing = size + rng.random_range(0..size / 2);
            jobs.push(Job { release, processing, deadline: release + processing * 3 / 2 });
        }
    }
    Instance::new(jobs, 1).unwrap()
}

/// What `solve` makes of each part, with its schedule and its certificate checked.
fn checked(
    instance: &Instance,
    machines: usize,
    solve: impl Fn(&Part<i128>, &Bounds<i128>),
) -> Optimum {
    let mut options = Options::new(machines);
    (options.objective, options.certificate) = (Objective::Weight, true);
    let problem = &Problem::new(instance, &options).unwrap();
    let mut contenders = Contenders::new(instance, &problem.weights);
    let units = contenders.units;
    let parts = contenders.parts(machines, false, true);
    let all: Vec<_> = parts.iter().map(blank_bounds).collect();
    parts.iter().zip(&all).for_each(|(part, bounds)| solve(part, bounds));
    let found = conclude(problem, units, &parts, &all, Vec::new()).unwrap();
    verify(instance, &options, &found);
    found
}

fn offer_greedy(part: &Part<i128>, bounds: &Bounds<i128>) {
    let assignment = greedy::assign(part.jobs, part.machines, &mut Budget::unlimited());
    bounds.offer(part, Solution::Assigned(assignment), "");
}

#[test]
fn relaxed_labelling_brackets_the_optimum_closely_on_any_number_of_threads() {
    let instance = log(1, 2);
    let exact = checked(&instance, 1, |part, bounds| {
        run_alone(&Labelling::Exact, part, bounds, &mut Budget::unlimited());
    });
    assert!(exact.is_proven());
    let first = checked(&instance, 1, offer_greedy).lower_value;
    let uppers = [1, 2].map(|threads| {
        let found = checked(&instance, 1, |part, bounds| {
            offer_greedy(part, bounds);
            let mut budget = Budget::new(1 << 32, None, &[]);
            budget.threads = threads;
            run_alone(&RelaxedLabelling, part, bounds, &mut budget);
        });
        let (lower, optimum, upper) = (found.lower_value, exact.lower_value, found.upper_value);
        let ends = [first + 1, lower, optimum, upper, optimum * 101 / 100];
        assert!(ends.is_sorted(), "{threads} threads: {ends:?}");
        upper
    });
    // Both sides of a cut use the time that they share.
    assert!(uppers[0] < uppers[1], "{uppers:?}");
}

#[test]
fn best_fit_holds_its_own_against_greedy_also_where_the_machines_are_in_blocks() {
    for (seed, machines) in [(0, 20), (1, 300), (2, 20), (3, 300)] {
        let instance = varied(log(seed, machines), seed);
        let best_fit = checked(&instance, machines, |part, bounds| {
            let assignment = best_fit::assign(part, |_| true, &mut Budget::unlimited());
            bounds.offer(part, Solution::Assigned(assignment.unwrap()), "");
        });
        let values =
            [checked(&instance, machines, offer_greedy), best_fit].map(|it| it.lower_value);
        // With weights neither rule is always the better one.
        let least = if seed < 2 { values[0] + 1 } else { values[0] * 99 / 100 };
        assert!(least <= values[1], "seed {seed}: {values:?}");
    }
}
