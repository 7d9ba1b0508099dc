//! A bound on the optimum of one instance, from the thresholds of one run: step 2 of
//! `docs/sharper-bound.md`.

use slackline_model::{Rational, Ticks};

use super::holds::Step;
use super::measures;
use super::trace::{Measures, Trace};
use crate::available::UNBOUNDED;
use crate::sharp_bound::lambda;

/// A stretch that has begun and not yet ended.
struct Stretch {
    start: Ticks,
    /// The highest threshold in it.
    level: Ticks,
    /// The largest sizes that the tails in it serve, summed over those that no long stretch
    /// surrounds yet.
    uncovered: f64,
}

/// ∫ w dt for one machine, rounded up. Each refused job takes at least 1 of it wherever it runs.
#[derive(Clone, Copy)]
struct Weight {
    /// ∫ dt/u
    without_tails: f64,
    total: f64,
}

/// `patience` is ε − δ′. A stack finds each stretch as it ends.
fn weigh(steps: &[Step], delta: &Rational, patience: &Rational) -> Weight {
    let (overhang, lambda, eta) = (1.0 + delta.to_f64(), lambda(delta), patience.to_f64());
    let (mut tails, mut covered) = (0.0, 0.0);
    let mut open = vec![Stretch { start: 0, level: UNBOUNDED, uncovered: 0.0 }];
    for &Step { time, threshold, .. } in steps {
        let (mut start, mut uncovered) = (time, 0.0);
        while let Some(ended) = open.pop_if(|stretch| stretch.level < threshold) {
            (start, uncovered) = (ended.start, uncovered + ended.uncovered);
            if patience.times_floor(ended.level) < time - start {
                let next_level = threshold.min(open[open.len() - 1].level);
                let largest = ((time - start) as f64 / eta).min(next_level as f64);
                // Sizes grow by 1 + 1/δ′ in each whole step, and by `rest` in the last.
                let growth = lambda * libm::log(largest / ended.level as f64);
                let rest = libm::exp(growth.fract() / lambda);
                tails += overhang + growth.trunc() + overhang * (1.0 - rest.recip());
                covered += overhang * uncovered / ended.level as f64;
                uncovered = largest;
            }
        }
        match open.last_mut().filter(|stretch| stretch.level == threshold) {
            Some(stretch) => stretch.uncovered += uncovered,
            None => open.push(Stretch { start, level: threshold, uncovered }),
        }
    }

    let bounded = steps.windows(2).filter(|pair| pair[0].threshold < UNBOUNDED);
    let without_tails: f64 =
        bounded.map(|pair| (pair[1].time - pair[0].time) as f64 / pair[0].threshold as f64).sum();
    // Each term has one rounding for each addition after it, and those of a logarithm below 90.
    let error = (without_tails + tails + covered) * (2 * steps.len() + 1024) as f64 * f64::EPSILON;
    Weight { without_tails, total: without_tails + tails - covered + error }
}

/// `allowed` is c times the completed jobs.
pub(super) fn measure(
    trace: &Trace,
    steps: &[Step],
    (epsilon, delta): (&Rational, &Rational),
    allowed: f64,
) -> Measures {
    let mut per_machine = vec![Vec::new(); trace.machines];
    steps.iter().for_each(|&step| per_machine[step.machine].push(step));
    let patience = epsilon - delta;
    let weights: Vec<_> = per_machine.iter().map(|steps| weigh(steps, delta, &patience)).collect();

    let empty = trace.jobs.iter().filter(|job| job.processing == 0).count();
    let ceiling_by = |part: fn(&Weight) -> f64| {
        let least = weights.iter().map(part).fold(f64::INFINITY, f64::min);
        (trace.schedule.admissions.len() + empty) as f64 + (trace.machines as f64 * least).floor()
    };
    let ceiling = ceiling_by(|weight| weight.total);
    vec![
        (measures::CEILING, ceiling),
        (measures::CEILING_SHARE, if ceiling == 0.0 { 0.0 } else { ceiling / allowed }),
        (measures::CEILING_WITHOUT_TAILS, ceiling_by(|weight| weight.without_tails)),
    ]
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;

    /// The most jobs that one machine runs one after the other, among all with whole sizes and
    /// times that `thresholds` refuses. δ and ε − δ are in halves.
    fn most_refused(thresholds: &[Ticks], delta: usize, patience: usize) -> usize {
        let (largest, mut reach) = (2 * thresholds.len() / patience, Vec::new());
        for size in 1..=largest {
            let mut start = 0;
            for stretch in thresholds.split(|&threshold| threshold > size as Ticks) {
                let end = start + stretch.len();
                // A job must stop being available before the stretch ends.
                if 2 * stretch.len() > patience * size {
                    reach.push((size, start + size..=(2 * end + (2 + delta) * size - 1) / 2));
                }
                start = end + 1;
            }
        }
        let mut best = vec![0];
        for end in 1..=reach.iter().map(|(_, ends)| *ends.end()).max().unwrap_or(0) {
            let fitting = reach.iter().filter(|(_, ends)| ends.contains(&end));
            best.push(
                fitting.map(|(size, _)| best[end - size] + 1).fold(best[end - 1], usize::max),
            );
        }
        best[best.len() - 1]
    }

    #[test]
    fn no_set_of_refused_jobs_outweighs_random_thresholds_and_many_come_within_one() {
        let (mut rng, mut close) = (ChaCha8Rng::seed_from_u64(1), 0);
        for _ in 0..2000 {
            let (mut steps, mut thresholds) = (Vec::new(), Vec::new());
            for last in (0..rng.random_range(2..8)).rev().map(|left| left == 0) {
                let threshold = match last || rng.random_ratio(1, 6) {
                    true => UNBOUNDED,
                    false => rng.random_range(2..6) << rng.random_range(0..4),
                };
                steps.push(Step { time: thresholds.len() as Ticks, machine: 0, threshold });
                thresholds.extend(std::iter::repeat_n(threshold, rng.random_range(1..40)));
            }
            let [delta, patience] = [(); 2].map(|()| rng.random_range(1..6));
            let half = |halves: usize| Rational::new(halves as i128, 2);
            let weight = weigh(&steps, &half(delta), &half(patience)).total;
            let most = most_refused(&thresholds, delta, patience) as f64;
            assert!(most <= weight, "{most} > {weight}: {thresholds:?} {delta} {patience}");
            close += usize::from(most > 5.0 && most + 1.0 > weight);
        }
        assert!(close > 100, "{close}");
    }
}
