//! Makes an instance simpler without making its ratio smaller.

use slackline_model::Ticks;

use super::genome::{Genome, Train};
use super::judge::{Judge, Judged};

/// Drops and shortens trains, drops idle jobs, then makes the numbers small.
pub(super) fn shrink(mut best: Judged, judge: &Judge, has_time: impl Fn() -> bool) -> Judged {
    let adopt = |best: &mut Judged, simpler: Genome| {
        let judged = (simpler != best.genome && has_time()).then(|| judge.judge(simpler)).flatten();
        judged
            .filter(|judged| judged.ratio() >= best.ratio())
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
    if let Some(used) = judge.used(&best.genome) {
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
