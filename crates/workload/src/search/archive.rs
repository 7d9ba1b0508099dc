//! The champions: for each number of jobs that the algorithm completes, the worst instance.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rand::{Rng, RngExt};

use super::judge::Judged;

/// Per machine, how many completed jobs get a champion of their own.
const NICHES: usize = 8;

pub(super) struct Archive {
    /// The last niche takes all larger numbers too.
    champions: BTreeMap<usize, Judged>,
    machines: usize,
}

impl Archive {
    pub(super) fn new(first: Judged, machines: usize) -> Self {
        let mut archive = Self { champions: BTreeMap::new(), machines };
        archive.offer(first);
        archive
    }

    pub(super) fn offer(&mut self, candidate: Judged) {
        if self.would_take(&candidate) {
            self.champions.insert(self.niche(&candidate), candidate);
        }
    }

    /// An equal candidate wins unless it has more trains, so that champions drift across plateaus.
    pub(super) fn would_take(&self, candidate: &Judged) -> bool {
        let merit = |judged: &Judged| {
            let (genome, yardstick) = (&judged.genome, judged.yardstick.completed);
            let useful = yardstick + yardstick / 8 + judged.online.completed;
            let wasted = genome.job_count().saturating_sub(useful);
            (judged.ratio(), judged.refusal.is_some(), Reverse((genome.0.len(), wasted)))
        };
        let champion = self.champions.get(&self.niche(candidate));
        champion.is_none_or(|champion| merit(candidate) >= merit(champion))
    }

    fn niche(&self, judged: &Judged) -> usize {
        judged.online.completed.div_ceil(self.machines).min(NICHES + 1)
    }

    /// Gives each champion the score from `judge`, where that has one.
    pub(super) fn rescore(&mut self, mut judge: impl FnMut(&Judged) -> Option<Judged>) {
        for champion in std::mem::take(&mut self.champions).into_values() {
            self.offer(judge(&champion).unwrap_or(champion));
        }
    }

    /// The largest ratio, with the fewest completed jobs. A refused run comes before all.
    pub(super) fn best(&self) -> &Judged {
        let best = self.champions.values().rev().max_by(|a, b| {
            a.refusal.is_some().cmp(&b.refusal.is_some()).then(a.ratio().total_cmp(&b.ratio()))
        });
        best.expect("the archive starts with a champion")
    }

    /// Small instances are quick to judge and teach the most, so they breed most often.
    pub(super) fn pick(&self, rng: &mut impl Rng) -> &Judged {
        self.champions.values().find(|_| rng.random_ratio(1, 3)).unwrap_or_else(|| self.best())
    }
}
