//! Seeded instances on which a wrong bound would show.

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use slackline_model::{Instance, Job, Objective, Ticks, Weights};

fn instance(jobs: Vec<Job>) -> Instance {
    Instance::new(jobs, 1).unwrap()
}

/// Eight jobs whose times are within 30 of a multiple of 10⁵. CBC has misjudged such instances.
pub(super) fn near_ties(seed: u64, machines: usize) -> Instance {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let job = |_| {
        let (release, size) = (rng.random_range(0..12 / machines as Ticks), rng.random_range(1..9));
        let deadline = release + size + rng.random_range(0..4);
        let [release, processing, deadline] = [release, size, deadline]
            .map(|time| (time * 100_000 + rng.random_range(-30..=30)).max(0));
        Job { release, processing, deadline }
    };
    instance((0..8).map(job).collect())
}

/// Jobs that fill the machines exactly, and their number. Up to as many distractors follow them.
///
/// Half of the instances have sizes over 25 orders of magnitude. Some jobs interrupt others.
pub(super) fn planted(seed: u64, machines: usize, most_jobs: usize) -> (Instance, usize) {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let (horizon, evenness): (Ticks, _) =
        if rng.random() { (10_i128.pow(28), 0.7) } else { (10_i128.pow(6), 1.0) };
    let mut cuts = vec![vec![0, horizon]; machines];
    for index in machines..rng.random_range(most_jobs / 4..=most_jobs / 2) {
        let cuts = &mut cuts[index % machines];
        let piece = rng.random_range(1..cuts.len());
        let length = (cuts[piece] - cuts[piece - 1]) as f64;
        let share = match rng.random_bool(evenness) {
            true => rng.random_range(0.3..0.7),
            false => 10_f64.powf(rng.random_range(-25.0..0.0)),
        };
        let cut = cuts[piece - 1] + (length * share) as Ticks;
        if cuts[piece - 1] < cut && cut < cuts[piece] {
            cuts.insert(piece, cut);
        }
    }
    let mut jobs = Vec::new();
    for mut cuts in cuts.iter().map(|cuts| &cuts[..]) {
        while let [start, end, ref later @ ..] = *cuts {
            if let [resumed, last, ..] = *later
                && rng.random_ratio(1, 3)
            {
                jobs.push(Job {
                    release: start,
                    processing: end - start + last - resumed,
                    deadline: last,
                });
                jobs.push(Job { release: end, processing: resumed - end, deadline: resumed });
                cuts = &cuts[3..];
            } else {
                jobs.push(Job { release: start, processing: end - start, deadline: end });
                cuts = &cuts[1..];
            }
        }
    }
    let (count, looseness) = (jobs.len(), rng.random_range(0..4));
    for job in &mut jobs {
        let mut slack = || job.processing * rng.random_range(0..=looseness) / 8;
        (job.release, job.deadline) =
            ((job.release - slack()).max(0), (job.deadline + slack()).min(horizon));
    }
    // A distractor is a longer twin, so that it seldom helps and the optimum stays near the count.
    for _ in 0..rng.random_range(count / 2..=count) {
        let twin = jobs[rng.random_range(0..count)];
        let extra = rng.random_range(0..=twin.window() - twin.processing);
        jobs.push(Job { processing: twin.processing + extra, ..twin });
    }
    (instance(jobs), count)
}

/// Instances with the same optimum: scaled, mirrored and permuted.
pub(super) fn equivalents(original: &Instance, seed: u64) -> [Instance; 3] {
    let jobs = original.jobs();
    let end = jobs.iter().map(|job| job.deadline).max().unwrap_or(0);
    let scaled = |job: &Job| job.scaled(if end < 1 << 40 { 1 << 60 } else { 7 }).unwrap();
    let mirrored =
        |job: &Job| Job { release: end - job.deadline, deadline: end - job.release, ..*job };
    let mut order: Vec<_> = (0..jobs.len()).collect();
    let weights = original.weights(Objective::Weight).unwrap();
    let image = |order: &[usize], change: &dyn Fn(&Job) -> Job| {
        let units = order.iter().map(|&job| weights.of(job)).collect();
        let image = instance(order.iter().map(|&job| change(&jobs[job])).collect());
        image.with_weights(Weights::new(units, weights.denominator()).unwrap()).unwrap()
    };
    let (scaled, mirrored) = (image(&order, &scaled), image(&order, &mirrored));
    order.shuffle(&mut ChaCha8Rng::seed_from_u64(seed));
    [scaled, mirrored, image(&order, &|job| *job)]
}
