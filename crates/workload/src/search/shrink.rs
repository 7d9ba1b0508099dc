//! Makes an instance simpler and keeps its ratio.

use slackline_model::{Objective, Ticks};

use super::genome::{Genome, Train};
use super::judge::{Judge, Judged};

/// Where sizes or weights count, any rounding changes the ratio. This much of it must be kept.
const KEPT_SHARE: f64 = 0.999;

/// Drops and shortens trains, drops idle jobs, then makes the numbers small.
pub(super) fn shrink(mut best: Judged, judge: &Judge, has_time: impl Fn() -> bool) -> Judged {
    let least = (judge.setting.objective != Objective::Jobs).then(|| KEPT_SHARE * best.ratio());
    let adopt = |best: &mut Judged, simpler: Genome| {
        let is_new = simpler != best.genome && has_time();
        let judged = is_new.then(|| judge.judge(simpler, best.coins)).flatten();
        judged
            .filter(|judged| judged.ratio() >= least.unwrap_or(best.ratio()))
            .filter(|judged| judged.refusal.is_some() || best.refusal.is_none())
            .map(|judged| *best = judged)
            .is_some()
    };
    loop {
        let before = best.genome.job_count();
        for index in (0..best.genome.0.len()).rev() {
            while let Some(&train) = best.genome.0.get(index)
                && has_time()
                && simpler_trains(train).any(|simpler| {
                    let mut genome = best.genome.clone();
                    genome.0[index] = simpler;
                    adopt(&mut best, genome)
                })
            {}
        }
        if best.genome.job_count() == before {
            break;
        }
    }
    if let Some(used) = judge.used(&best) {
        adopt(&mut best, used);
    }
    // Sizes stay multiples of ε's denominator, so that tight windows stay exactly tight.
    let step = judge.stretch.denom();
    for divisor in (1..100).rev().map(|power| 1 << power) {
        let coarse = coarsened(&best.genome, divisor, step);
        if coarse.is_some_and(|coarse| adopt(&mut best, coarse)) {
            break;
        }
    }
    if judge.setting.objective == Objective::Weight {
        let heaviest = best.genome.0.iter().map(|train| train.weight).fold(1, Ord::max);
        for power in (1..=heaviest.ilog2()).rev() {
            let lighter =
                |train: &Train| Train { weight: (train.weight >> power).max(1), ..*train };
            let lighter = Genome(best.genome.0.iter().map(lighter).collect());
            if adopt(&mut best, lighter) {
                break;
            }
        }
    }
    best
}

/// The train with fewer jobs, most daring first, or with tight windows.
fn simpler_trains(train: Train) -> impl Iterator<Item = Train> {
    let cuts = std::iter::successors(Some(train.count), |&cut| (cut > 1).then_some(cut / 2));
    let shorter =
        cuts.flat_map(move |cut| [train.split(train.count - cut)[0], train.split(cut)[1]]);
    shorter.chain([Train { copies: train.copies - 1, ..train }, Train { leeway: 0, ..train }])
}

/// All lengths divided by about `divisor`. Trains that started one after the other still do.
fn coarsened(genome: &Genome, divisor: Ticks, step: Ticks) -> Option<Genome> {
    if genome.0.iter().any(|train| train.size / divisor < step) {
        return None;
    }
    let mut last = (-1, -1);
    let trains = genome.0.iter().map(|train| {
        let start = (train.start / divisor).max(last.1 + Ticks::from(train.start > last.0));
        last = (train.start, start);
        train.scaled(start, |length| (length / divisor + step / 2) / step * step)
    });
    Some(Genome(trains.collect()))
}
