//! Properties that every bound must have. Each is checked for every method that gives bounds, and
//! again with an off-by-one planted in that method, which it must catch.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Duration;

use slackline_model::{Instance, Objective};

use super::enumeration;
use super::instances::{equivalents, near_ties, planted};
use super::methods::{blank_bounds, run_alone, varied};
use super::support::{serve_if_worker, solve_and_verify, verify};
use crate::lagrangian::capacity::Capacity;
use crate::portfolio::budget::Budget;
use crate::portfolio::method::{Method, Outlook, Turn};
use crate::problem::part::Part;
use crate::problem::time::Time;
use crate::problem::value::Value;
use crate::solve::{Problem, solve_by};
use crate::{Optimum, Options, Solver, methods};

const BOUNDING: [&str; 9] = [
    "energetic",
    "labelling",
    "beam search",
    "fast machine",
    "relaxed labelling",
    "capacity",
    "cuts",
    "configurations",
    "guided labelling",
];

/// A method with one turn of a fixed size. Only one method may report bounds, less its `error`.
struct Rigged<T: Time> {
    method: &'static dyn Method<T>,
    error: Option<Value>,
}

impl<T: Time> Method<T> for Rigged<T> {
    fn name(&self) -> &'static str {
        self.method.name()
    }

    fn share(&self, part: &Part<T>) -> u64 {
        self.method.share(part)
    }

    fn run(&self, turn: &Turn<T>, _: &mut Budget) -> Outlook {
        let budget = || Budget::new(100_000 * turn.part.jobs.len() as u64, None, &[]);
        // On bounds of its own, no other method's can hide this one's.
        let [priced, own] = [(); 2].map(|()| blank_bounds(turn.part));
        run_alone(&Capacity, turn.part, &priced, &mut budget());
        own.offer(turn.part, turn.bounds.notes().solution.clone(), "");
        own.notes().prices = priced.prices();
        run_alone(self.method, turn.part, &own, &mut budget());
        turn.offer(own.notes().solution.clone());
        if let Some(error) = self.error.filter(|_| own.upper() < turn.part.total_weight()) {
            let certified = own.notes().certified;
            let proof = own.notes().proof.take();
            turn.bound(certified, || Arc::into_inner(proof?));
            turn.bound(own.upper() - error, || None);
        }
        Outlook::Spent
    }
}

/// The solver with the bounds of just one method.
struct Subject {
    name: &'static str,
    error: Value,
    threads: usize,
    /// Whether that method has given a bound.
    is_reached: bool,
}

impl Subject {
    fn bracket(
        &mut self,
        instance: &Instance,
        machines: usize,
        migration: bool,
    ) -> Result<[Value; 2], String> {
        let mut options = Options::new(machines);
        (options.migration, options.threads) = (migration, self.threads);
        options.time_limit = Duration::from_secs(3600);
        (options.objective, options.certificate) = (Objective::Weight, self.error == 0);
        let problem = &Problem::new(instance, &options).unwrap();
        let found = if problem.is_narrow() {
            self.solve::<i64>(problem)
        } else {
            self.solve::<i128>(problem)
        }?;
        if options.certificate {
            verify(instance, &options, &found);
        }
        self.is_reached |= found.upper_method == self.name;
        Ok([found.lower_value, found.upper_value])
    }

    fn solve<T: Time>(&self, problem: &Problem) -> Result<Optimum, String> {
        let rigged = |&method: &&'static dyn Method<T>| match method.name() {
            name if name == self.name => Some(Rigged { method, error: Some(self.error) }),
            "list scheduling" => Some(Rigged { method, error: None }),
            _ => None,
        };
        let rigged: Vec<_> = methods::of(Solver::Auto).unwrap().iter().filter_map(rigged).collect();
        let methods: Vec<_> = rigged.iter().map(|method| method as &dyn Method<T>).collect();
        solve_by(&methods, problem, None).map_err(|error| error.to_string())
    }
}

/// Runs `property` on so many seeds for each method, on 1 and on 2 threads.
fn holds_and_can_fail(seeds: u64, property: impl Fn(&mut Subject, u64) -> Result<(), String>) {
    for name in BOUNDING {
        for threads in [1, 2] {
            let mut subject = Subject { name, error: 0, threads, is_reached: false };
            let first = threads as u64 * seeds;
            for seed in first..first + seeds {
                assert_eq!(property(&mut subject, seed), Ok(()), "{name}, seed {seed}");
            }
            assert!(subject.is_reached, "{name} gave no bound");
            // It shows only where a bound meets the schedule, which is rare for the weak ones.
            subject.error = 1;
            assert!(
                (first..first + 10 * seeds).any(|seed| property(&mut subject, seed).is_err()),
                "an off-by-one in {name} passes"
            );
        }
    }
}

fn at_most(lower: Value, upper: Value) -> Result<(), String> {
    if lower <= upper { Ok(()) } else { Err(format!("{lower} beats the bound {upper}")) }
}

/// The machines, and whether jobs migrate.
fn setting(seed: u64) -> (usize, bool) {
    [(1, false), (2, false), (3, false), (2, true), (3, true)][seed as usize % 5]
}

#[test]
fn near_ties_do_not_hide_the_optimum_that_enumeration_finds() {
    holds_and_can_fail(100, |subject, seed| {
        let (machines, migration) = setting(seed);
        let instance = varied(near_ties(seed, machines), seed);
        let [lower, upper] = subject.bracket(&instance, machines, migration)?;
        let optimum = enumeration::optimum(&instance, machines, migration);
        at_most(lower, optimum).and(at_most(optimum, upper))
    });
}

#[test]
fn no_bound_is_below_a_planted_schedule() {
    holds_and_can_fail(15, |subject, seed| {
        let (machines, migration) = setting(seed);
        let (instance, count) = planted(seed, machines, if seed % 3 == 0 { 600 } else { 30 });
        let instance = varied(instance, seed);
        let weights = instance.weights(Objective::Weight).unwrap();
        at_most(
            (0..count).map(|job| weights.of(job)).sum(),
            subject.bracket(&instance, machines, migration)?[1],
        )
    });
}

#[test]
fn scaling_mirroring_and_permuting_keep_the_optimum_and_more_freedom_never_lowers_it() {
    holds_and_can_fail(10, |subject, seed| {
        let (machines, migration) = setting(seed);
        let instance =
            if seed % 2 == 0 { planted(seed, machines, 60).0 } else { near_ties(seed, machines) };
        let instance = varied(instance, seed);
        let [mut lower, mut upper] = subject.bracket(&instance, machines, migration)?;
        for equivalent in equivalents(&instance, seed) {
            let other = subject.bracket(&equivalent, machines, migration)?;
            (lower, upper) = (lower.max(other[0]), upper.min(other[1]));
        }
        at_most(lower, upper)?;
        at_most(lower, subject.bracket(&instance, machines + 1, migration)?[1])?;
        at_most(lower, subject.bracket(&instance, machines, true)?[1])
    });
}

#[test]
fn no_other_method_gives_bounds() {
    let mut bounding = BTreeSet::new();
    for method in methods::of::<i64>(Solver::Auto).unwrap() {
        let mut subject = Subject { name: method.name(), error: 0, threads: 1, is_reached: false };
        for seed in 0..30 {
            let (machines, migration) = setting(seed);
            subject.bracket(&near_ties(seed, machines), machines, migration).unwrap();
        }
        bounding.extend(subject.is_reached.then_some(method.name()));
    }
    assert_eq!(bounding, BOUNDING.into());
}

#[test]
fn both_solvers_prove_the_optimum_of_near_ties() {
    serve_if_worker();
    for seed in 0..200 {
        let (machines, migration) = setting(seed);
        let (instance, mut options) =
            (varied(near_ties(seed, machines), seed), Options::new(machines));
        options.objective = Objective::Weight;
        (options.migration, options.threads) = (migration, 1 + seed as usize % 2);
        options.time_limit = Duration::from_secs(3600);
        let optimum = enumeration::optimum(&instance, machines, migration);
        for solver in [Solver::Auto, Solver::Milp] {
            options.solver = solver;
            let found = solve_and_verify(&instance, &options);
            assert_eq!(
                (found.lower_value, found.upper_value),
                (optimum, optimum),
                "{solver}, seed {seed}"
            );
        }
    }
}
