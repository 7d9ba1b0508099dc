//! Small instances, and their optima by trying every set of jobs. No code is shared with the solver.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use slackline_model::{Instance, Job, Objective, Ticks, Weight, Weights};

/// Up to 10 jobs with ties, copies, zero sizes, jobs that do not fit, and huge numbers.
pub(crate) fn small_instance(seed: u64, machines: usize) -> Instance {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let count = rng.random_range(2 + 2 * machines..=10);
    let (span, longest) = [(3, 4), (8, 8), (20, 30), (300, 1000)][rng.random_range(0..4)];
    let looseness = rng.random_range(0..4);
    let unit: Ticks = [1, 1, 1_000_000_007, 1 << 100][rng.random_range(0..4)];
    // A tick more or less turns exact fits into near misses that no float can see.
    let jitter = if unit > 1 { rng.random_range(0..=1) } else { 0 };
    let has_two_scales = unit > 1 && rng.random_ratio(1, 4);
    let copies = if rng.random_ratio(1, 6) { machines } else { 1 };

    let mut jobs = Vec::new();
    while jobs.len() < count {
        let unit = if has_two_scales && rng.random() { 1 } else { unit };
        let size = rng.random_range(0..=longest);
        let slack = rng.random_range(0..=1 + size * looseness / 4);
        let release = rng.random_range(0..=span / machines as Ticks);
        let [release, processing, deadline] = [release, size, release + size + slack]
            .map(|time| time * unit + rng.random_range(0..=jitter));
        let job = Job { release, processing, deadline: deadline.max(release) };
        jobs.extend(std::iter::repeat_n(job, copies));
    }
    jobs.truncate(count);
    Instance::new(jobs, 1).unwrap()
}

/// The same jobs with weights of one of the kinds on which a method may stumble.
pub(crate) fn weighed(instance: Instance, seed: u64) -> Instance {
    let mut rng = ChaCha8Rng::seed_from_u64(!seed);
    let (kind, large) = (rng.random_range(0..6), Weight::pow(10, 20));
    let weight = |job: &Job| match kind {
        0 => rng.random_range(0..3),
        1 => 7,
        2 => large + rng.random_range(0..3),
        3 => Weight::pow(10, rng.random_range(0..=20)),
        4 => job.processing.min(large * large.isqrt()),
        _ => rng.random_range(1..=100),
    };
    let weights = Weights::new(instance.jobs().iter().map(weight).collect(), 1 + kind % 2 * 9);
    instance.with_weights(weights.unwrap()).unwrap()
}

/// By weight if the jobs have any, and otherwise by count.
pub(crate) fn optimum(instance: &Instance, machines: usize, migration: bool) -> Weight {
    let jobs = instance.jobs();
    let feasible = if migration {
        feasible_sets(jobs, machines)
    } else {
        let alone = feasible_sets(jobs, 1);
        (1..machines).fold(alone.clone(), |others, _| unions(&alone, &others))
    };
    let weights = instance.weights(Objective::Weight).unwrap();
    let value =
        |set: usize| (0..jobs.len()).map(|job| (set >> job & 1) as Weight * weights.of(job)).sum();
    (0..feasible.len()).filter(|&set| feasible[set]).map(value).max().unwrap()
}

/// With migration, a set is feasible unless a subset has more work than its windows can hold.
fn feasible_sets(jobs: &[Job], machines: usize) -> Vec<bool> {
    let mut feasible = Vec::new();
    for (set, excess) in excesses(jobs, machines).enumerate() {
        feasible.push(excess <= 0 && members(set).all(|job| feasible[set ^ 1 << job]));
    }
    feasible
}

fn members(set: usize) -> impl Iterator<Item = usize> {
    (0..(usize::BITS - set.leading_zeros()) as usize).filter(move |job| set >> job & 1 == 1)
}

/// For each set of jobs, its work less what its windows can hold.
pub(crate) fn excesses(jobs: &[Job], machines: usize) -> impl Iterator<Item = Ticks> {
    let mut times: Vec<_> = jobs.iter().flat_map(|job| [job.release, job.deadline]).collect();
    times.sort_unstable();
    let open_at = |time: Ticks| -> usize {
        let is_open = |&job: &usize| (jobs[job].release..jobs[job].deadline).contains(&time);
        (0..jobs.len()).filter(is_open).map(|job| 1 << job).sum()
    };
    let slots: Vec<_> =
        times.windows(2).map(|ends| (open_at(ends[0]), ends[1] - ends[0])).collect();
    (0..1 << jobs.len()).map(move |set: usize| {
        let work: Ticks = members(set).map(|job| jobs[job].processing).sum();
        let busy = |open: usize| Ticks::from((open & set).count_ones()).min(machines as Ticks);
        work - slots.iter().map(|&(open, length)| busy(open) * length).sum::<Ticks>()
    })
}

/// The sets that can be divided into one of `first` and one of `second`.
fn unions(first: &[bool], second: &[bool]) -> Vec<bool> {
    let subsets = |set: usize| {
        std::iter::successors(Some(set), move |&subset| Some(subset.checked_sub(1)? & set))
    };
    (0..first.len()).map(|set| subsets(set).any(|part| first[part] && second[set ^ part])).collect()
}
