//! The champions: for each number of jobs that the algorithm completes, the worst instance.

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

    /// An equal candidate wins unless it has more trains, so that champions drift across plateaus.
    pub(super) fn offer(&mut self, candidate: Judged) {
        let niche = candidate.completed.div_ceil(self.machines).min(NICHES + 1);
        let merit = |judged: &Judged| {
            let genome = &judged.genome;
            let wasted = genome
                .job_count()
                .saturating_sub(judged.offline + judged.offline / 8 + judged.completed);
            (judged.ratio(), std::cmp::Reverse((genome.0.len(), wasted)))
        };
        if self.champions.get(&niche).is_none_or(|champion| merit(&candidate) >= merit(champion)) {
            self.champions.insert(niche, candidate);
        }
    }

    /// The largest ratio, with the fewest completed jobs.
    pub(super) fn best(&self) -> &Judged {
        let best = self.champions.values().rev().max_by(|a, b| a.ratio().total_cmp(&b.ratio()));
        best.expect("the archive starts with a champion")
    }

    /// Small instances are quick to judge and teach the most, so they breed most often.
    pub(super) fn pick(&self, rng: &mut impl Rng) -> &Judged {
        self.champions.values().find(|_| rng.random_ratio(1, 3)).unwrap_or_else(|| self.best())
    }
}
