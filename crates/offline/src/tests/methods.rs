//! Every method on its own against enumeration and the checker, without weights and with them.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use slackline_model::{Instance, Objective, Weights};

use super::enumeration;
use super::support::{serve_if_worker, verify};
use crate::conclusion::conclude;
use crate::energetic::Energetic;
use crate::labelling::fast_machine::FastMachine;
use crate::labelling::method::Labelling;
use crate::labelling::relaxed::RelaxedLabelling;
use crate::lagrangian::capacity::Capacity;
use crate::lagrangian::configurations::Configurations;
use crate::lagrangian::configurations::diagram::{Blueprint, Diagram};
use crate::lagrangian::cuts::Cuts;
use crate::list_scheduling::ListScheduling;
use crate::list_scheduling::greedy;
use crate::local_search::annealing::Annealing;
use crate::local_search::flow_annealing::FlowAnnealing;
use crate::methods::of;
use crate::milp::Milp;
use crate::portfolio::bounds::Bounds;
use crate::portfolio::budget::{Budget, MEMORY_CAP};
use crate::portfolio::goal::Goal;
use crate::portfolio::method::{Method, Outlook, Turn};
use crate::problem::contenders::{Contenders, Units, is_narrow};
use crate::problem::part::Part;
use crate::problem::solution::Solution;
use crate::problem::time::Time;
use crate::problem::value::Value;
use crate::solve::Problem;
use crate::{Options, Solver};

const PLENTY: u64 = 1 << 40;

/// How a method is run.
#[derive(Clone, Copy)]
struct Trial {
    cases: u64,
    /// From a seed and the number of machines.
    instance: fn(u64, usize) -> Instance,
    machines: &'static [usize],
    migration: bool,
    /// The work for each part.
    allowance: u64,
}

/// In how many cases an end of the bracket was the optimum, where taking all jobs was not.
#[derive(Debug, Default)]
struct Tally {
    contested: u64,
    found: u64,
    proven: u64,
}

/// Runs the methods in turn from an empty schedule. Every certificate must pass the checker, and every
/// bracket must hold the optimum.
macro_rules! tally {
    ($trial:expr, $($method:expr),+) => { tally($trial, &[$(&$method),+], &[$(&$method),+]) };
}

fn tally(trial: Trial, narrow: &[&dyn Method<i64>], wide: &[&dyn Method<i128>]) -> Tally {
    let mut tally = Tally::default();
    for seed in 0..trial.cases {
        let machines = trial.machines[seed as usize % trial.machines.len()];
        let instance = varied((trial.instance)(seed, machines), seed);
        let optimum = enumeration::optimum(&instance, machines, trial.migration);
        let weights = instance.weights(Objective::Weight).unwrap();
        let (lower, upper, all) = if is_narrow(&instance, &weights, machines) {
            bracket(&instance, machines, trial, narrow)
        } else {
            bracket(&instance, machines, trial, wide)
        };
        assert!(lower <= optimum && optimum <= upper, "seed {seed}: {lower} ≤ {optimum} ≤ {upper}");
        if optimum < all {
            tally.contested += 1;
            tally.found += u64::from(lower == optimum);
            tally.proven += u64::from(upper == optimum);
        }
    }
    assert!(tally.contested > trial.cases / 2, "{tally:?}");
    tally
}

/// Every other instance gets weights.
pub(super) fn varied(instance: Instance, seed: u64) -> Instance {
    if seed % 4 < 2 { instance } else { enumeration::weighed(instance, seed) }
}

/// The two ends, and the weight of the jobs that fit their windows.
fn bracket<T: Time>(
    instance: &Instance,
    machines: usize,
    trial: Trial,
    methods: &[&dyn Method<T>],
) -> (Value, Value, Value) {
    let mut options = Options::new(machines);
    (options.migration, options.objective) = (trial.migration, Objective::Weight);
    options.certificate = true;
    let problem = &Problem::new(instance, &options).unwrap();
    let mut contenders = Contenders::<T>::new(instance, &problem.weights);
    let units = contenders.units;
    let parts = contenders.parts(machines, trial.migration, true);
    let all: Vec<_> = parts.iter().map(blank_bounds).collect();
    for (part, bounds) in parts.iter().zip(&all) {
        for method in methods.iter().filter(|method| method.share(part) > 0) {
            run_alone(*method, part, bounds, &mut Budget::new(trial.allowance, None, &[]));
        }
    }
    let found = conclude(problem, units, &parts, &all, Vec::new()).unwrap();
    verify(instance, &options, &found);
    (found.lower_value, found.upper_value, units.of(parts.iter().map(Part::total_weight).sum()))
}

pub(super) fn blank_bounds<T: Time>(part: &Part<T>) -> Bounds<T> {
    Bounds::new(part, Solution::Assigned(vec![None; part.jobs.len()]), "")
}

/// One turn outside a portfolio.
pub(super) fn run_alone<T: Time>(
    method: &dyn Method<T>,
    part: &Part<T>,
    bounds: &Bounds<T>,
    budget: &mut Budget,
) {
    let (units, name) = (Units { divisor: 1, free: 0 }, method.name());
    let goal = &Goal::new([bounds.lower(), bounds.upper()], units, [0, Value::MAX], 0.0);
    let gains = Default::default();
    method.run(&Turn { part, bounds, goal, name, round: 0, seed: 1, records: true, gains }, budget);
}

impl Tally {
    #[track_caller]
    fn is_exact(&self) {
        assert_eq!((self.found, self.proven), (self.contested, self.contested));
    }

    /// Soundness alone would be met by a method that does nothing.
    #[track_caller]
    fn reaches(&self, found_percent: u64, proven_percent: u64) {
        assert!(100 * self.found >= found_percent * self.contested, "{self:?}");
        assert!(100 * self.proven >= proven_percent * self.contested, "{self:?}");
    }
}

const ONE: Trial = Trial {
    cases: 1500,
    instance: enumeration::small_instance,
    machines: &[1],
    migration: false,
    allowance: PLENTY,
};
const SEVERAL: Trial = Trial { machines: &[2, 3], ..ONE };
const MIGRATING: Trial = Trial { migration: true, ..SEVERAL };
const ANY: Trial = Trial { machines: &[1, 2, 3], ..ONE };

/// A small instance in which a few jobs have become up to a million times shorter, so that it has
/// several bands of sizes. They still break the exact fits of the others.
fn many_scales(seed: u64, machines: usize) -> Instance {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut jobs = enumeration::small_instance(seed, machines).jobs().to_vec();
    let unit = if jobs.iter().any(|job| job.deadline > 1 << 64) { 1 } else { 1 << 22 };
    for (index, job) in jobs.iter_mut().enumerate() {
        let shift =
            if index == 0 { 17 } else { [0, 0, 0, 0, 0, 6, 12, 21][rng.random_range(0..8)] };
        let [processing, window] =
            [job.processing, job.window()].map(|time| (time * unit) >> shift);
        job.release *= unit;
        (job.processing, job.deadline) = (processing, job.release + window);
    }
    Instance::new(jobs, 1).unwrap()
}

/// Offers the greedy schedule, so that the next method starts from one that is often optimal.
struct Greedy;

impl<T: Time> Method<T> for Greedy {
    fn name(&self) -> &'static str {
        greedy::NAME
    }

    fn share(&self, _: &Part<T>) -> u64 {
        1
    }

    fn run(&self, turn: &Turn<T>, budget: &mut Budget) -> Outlook {
        turn.offer(Solution::Assigned(greedy::assign(turn.part.jobs, turn.part.machines, budget)));
        Outlook::Spent
    }
}

#[test]
fn greedy_is_feasible_and_mostly_optimal() {
    tally!(ANY, Greedy).reaches(70, 0);
    tally!(Trial { allowance: 700, ..ANY }, Greedy).reaches(30, 0);
}

#[test]
fn labelling_is_exact_with_each_kind_of_labels() {
    for trial in [ONE, SEVERAL, MIGRATING] {
        tally!(trial, Labelling::Exact).is_exact();
        tally!(trial, Greedy, Labelling::Exact).is_exact();
    }
    for trial in [SEVERAL, MIGRATING] {
        tally!(trial, Greedy, Labelling::Beam).is_exact();
    }
}

#[test]
fn relaxed_labelling_nearly_always_proves_the_optimum_with_plenty_of_work() {
    for trial in [ONE, MIGRATING] {
        tally!(trial, RelaxedLabelling).reaches(0, 99);
    }
}

/// Bursts of nearly equal jobs, in which labels are merged and jobs thinned out.
fn bursts(seed: u64) -> Instance {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let (mut jobs, unit) = (Vec::new(), if seed.is_multiple_of(4) { 1 << 70 } else { 1 });
    for _ in 0..20 {
        let (release, size) = (rng.random_range(0..8_000), 10 << rng.random_range(0..9));
        let (spread, tenths) = (size / rng.random_range(1..10), rng.random_range(11..35));
        for _ in 0..rng.random_range(1..8) {
            let [release, size] = [release, size].map(|time| time + rng.random_range(0..=spread));
            let [release, processing, deadline] =
                [release, size, release + size * tenths / 10].map(|time| time * unit);
            jobs.push(slackline_model::Job { release, processing, deadline });
        }
    }
    Instance::new(jobs, 1).unwrap()
}

#[test]
fn relaxed_labelling_bounds_the_exact_optimum_however_coarse_it_is() {
    let mut above = 0;
    for seed in 0..200 {
        let instance = varied(bursts(seed), seed);
        let (optimum, proven, all) = bracket::<i128>(&instance, 1, ONE, &[&Labelling::Exact]);
        assert_eq!(optimum, proven);
        let coarse = Trial { allowance: (400_000 << (seed % 3)), ..ONE };
        let (_, upper, _) = bracket::<i128>(&instance, 1, coarse, &[&RelaxedLabelling]);
        assert!(optimum <= upper, "seed {seed}: {optimum} ≤ {upper}");
        above += usize::from(optimum < upper && upper < all.min(optimum + optimum / 10));
    }
    assert!(above > 10, "too few are approximate: {above}");
}

/// Overloaded machines, with few enough jobs pending for an exact search with migration.
fn stream(seed: u64, jobs: usize, machines: usize) -> Instance {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let (mut release, unit) = (0, if seed.is_multiple_of(5) { 1 << 70 } else { 1 });
    let job = |_| {
        release += rng.random_range(0..120 / machines as i128);
        let size = rng.random_range(50..100) << rng.random_range(0..3);
        let deadline = release + size + size * rng.random_range(0..60) / 100;
        let [release, processing, deadline] = [release, size, deadline].map(|time| time * unit);
        slackline_model::Job { release, processing, deadline }
    };
    Instance::new((0..jobs).map(job).collect(), 1).unwrap()
}

#[test]
fn relaxed_labelling_bounds_the_exact_optimum_with_migration_however_coarse_it_is() {
    let mut above = 0;
    for seed in 0..150 {
        let machines = 2 + seed as usize % 2;
        // With weights, far fewer labels dominate each other.
        let instance = match seed % 4 {
            0 => enumeration::weighed(stream(seed, 14, machines), seed / 4),
            _ => stream(seed, 28, machines),
        };
        let (optimum, proven, all) =
            bracket::<i128>(&instance, machines, MIGRATING, &[&Labelling::Exact]);
        assert_eq!(optimum, proven);
        for allowance in [420_000, 800_000, 2_000_000] {
            let coarse = Trial { allowance, ..MIGRATING };
            let (_, upper, _) = bracket::<i128>(&instance, machines, coarse, &[&RelaxedLabelling]);
            assert!(optimum <= upper, "seed {seed}: {optimum} ≤ {upper}");
            above += usize::from(optimum < upper && upper < all.min(optimum + optimum / 10));
        }
    }
    assert!(above > 15, "too few are approximate: {above}");
}

#[test]
fn the_fast_machine_is_exact_for_one_machine_and_a_bound_for_several() {
    tally!(ONE, FastMachine).is_exact();
    tally!(MIGRATING, FastMachine).reaches(0, 20);
}

#[test]
fn capacity_bounds_both_optima() {
    tally!(Trial { allowance: 300_000, ..MIGRATING }, Capacity).reaches(0, 50);
    tally!(Trial { allowance: 300_000, ..ANY }, Capacity).reaches(0, 50);
}

#[test]
fn cuts_prove_optima_that_capacity_alone_does_not() {
    let trial = Trial { allowance: 300_000, cases: 500, ..MIGRATING };
    for trial in [trial, Trial { migration: false, ..trial }] {
        let (alone, both) = (tally!(trial, Capacity), tally!(trial, Capacity, Cuts));
        assert!(both.proven > alone.proven + 10, "{both:?} {alone:?}");
    }
}

/// Some set of jobs does all that its windows can hold, and the others all their work.
#[test]
fn by_size_the_energetic_bound_is_no_weaker_than_the_maximum_flow() {
    let mut compared = 0;
    for seed in 0..600 {
        let machines = 1 + seed as usize % 3;
        let instance = enumeration::small_instance(seed, machines);
        let Ok(sizes) = instance.weights(Objective::Size) else { continue };
        let instance = instance.with_weights(sizes).unwrap();
        let (_, upper, all) = bracket::<i128>(&instance, machines, MIGRATING, &[&Energetic]);
        let optimum = enumeration::optimum(&instance, machines, true);
        let mut fitting = instance.jobs().to_vec();
        fitting.retain(|job| job.processing <= job.window());
        let flow = all - enumeration::excesses(&fitting, machines).max().unwrap();
        assert!(optimum <= upper && upper <= flow, "seed {seed}: {optimum} ≤ {upper} ≤ {flow}");
        compared += usize::from(flow < all);
    }
    assert!(compared > 200, "{compared}");
}

#[test]
fn guided_labelling_nearly_always_proves_the_optimum() {
    let trial = Trial { allowance: 3_000_000, cases: 500, ..SEVERAL };
    tally!(trial, Greedy, Capacity, Configurations::Guiding).reaches(90, 90);
}

#[test]
fn configurations_prove_optima_that_capacity_alone_does_not() {
    let trial = Trial { allowance: 1_000_000, cases: 1000, instance: many_scales, ..SEVERAL };
    let (alone, both) =
        (tally!(trial, Capacity), tally!(trial, Capacity, Configurations::Decomposed));
    assert!(both.proven > alone.proven + 10, "{both:?} {alone:?}");
}

#[test]
fn both_annealings_are_feasible_and_nearly_always_optimal() {
    tally!(Trial { allowance: 200_000, ..ANY }, Annealing).reaches(97, 0);
    tally!(Trial { allowance: 200_000, ..MIGRATING }, Greedy, FlowAnnealing).reaches(97, 0);
}

#[test]
fn list_schedules_are_feasible_and_often_optimal() {
    for trial in [SEVERAL, MIGRATING] {
        tally!(Trial { allowance: 200_000, ..trial }, Capacity, ListScheduling).reaches(50, 0);
    }
    tally!(MIGRATING, ListScheduling).reaches(30, 0);
}

#[test]
fn a_diagram_is_exact_unless_it_merges_and_a_bound_however_much_it_does() {
    let mut merged = 0;
    for seed in 0..6000 {
        let instance = enumeration::small_instance(seed, 1);
        let jobs = &Contenders::<i128>::new(&instance, &Weights::UNIT).jobs;
        let empty = instance.jobs().iter().filter(|job| job.processing == 0).count();
        let multipliers = &vec![1.0; jobs.len()];
        let scales = &jobs.iter().map(|job| 4 * job.size).collect::<Vec<_>>();
        let tolerance = [1e-40, 0.3, 0.9][seed as usize % 3];
        let blueprint =
            Blueprint { jobs, multipliers, scales, tolerance, margin: 0.0, memory: MEMORY_CAP };
        let diagram = Diagram::build(&blueprint, &mut Budget::unlimited()).unwrap();
        let bound = empty + diagram.longest_paths(&vec![1; jobs.len()])[0] as usize;
        let optimum = enumeration::optimum(&instance, 1, false) as usize;
        assert!(bound == optimum || bound > optimum && tolerance > 0.1, "seed {seed}");
        merged += usize::from(bound > optimum);
    }
    assert!(merged > 30, "{merged}");
}

#[test]
fn methods_that_run_out_of_budget_stay_sound() {
    for allowance in [300, 2_000, 8_000, 20_000, 100_000] {
        let any = Trial { allowance, cases: 1000, ..ANY };
        for trial in [any, Trial { migration: true, ..any }, Trial { instance: many_scales, ..any }]
        {
            tally(trial, of(Solver::Auto).unwrap(), of(Solver::Auto).unwrap());
        }
    }
}

#[test]
fn the_milp_proves_nothing_and_finds_the_optimum_unless_floats_cannot_tell_the_weights_apart() {
    serve_if_worker();
    for trial in [ANY, MIGRATING] {
        let tally = tally!(Trial { cases: 200, ..trial }, Milp);
        tally.reaches(80, 0);
        assert_eq!(tally.proven, 0);
    }
}
