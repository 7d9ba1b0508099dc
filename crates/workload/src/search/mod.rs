//! A seeded search for the instance on which an algorithm does worst.
//!
//! Making the algorithm take one more job halves the ratio before it can pay off. So the search
//! keeps a champion for each number of completed jobs, and breeds from all of them.

mod archive;
mod family;
mod genome;
mod judge;
mod moves;
mod shrink;

use std::time::{Duration, Instant};

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;
use slackline_model::{InputError, Instance};
use slackline_online::{Algorithm, Setting};

use crate::Generated;
use archive::Archive;
pub(crate) use family::SearchFamily;
use genome::Genome;
use judge::{Coins, Judge, Judged};

/// Candidates are bred and merged in batches of this size, so threads do not change the course.
const BATCH: u64 = 32;
/// The share of the time limit that is left for shrinking.
const SHRINKING_SHARE: f64 = 0.05;
/// The trials of a randomised algorithm that give a first look at a candidate.
const FEW_TRIALS: usize = 4;
/// Those that score one which looks good. They are new ones, since the look may have been luck.
const MANY_TRIALS: usize = 48;

/// How to search. With a number of steps and no time limit, the seed alone decides the result.
#[derive(Clone)]
#[non_exhaustive]
pub struct Search<'a> {
    /// The algorithm to attack.
    pub algorithm: &'a Algorithm,
    /// The algorithm that it should do worst beside, in place of the optimum.
    pub against: Option<&'a Algorithm>,
    /// ε, δ, m and the objective.
    pub setting: &'a Setting,
    /// The seed.
    pub seed: u64,
    /// How many instances to try at most.
    pub steps: u64,
    /// When to stop at the latest.
    pub time_limit: Option<Duration>,
    /// With 1, the search stays on the calling thread.
    pub threads: usize,
    /// The most jobs that an instance may have, unless `start` has more.
    pub max_jobs: usize,
    /// An instance to start from, in place of random ones.
    pub start: Option<&'a Instance>,
}

impl<'a> Search<'a> {
    /// 10,000 steps on one thread, from random instances, with up to 2000 jobs.
    pub fn new(algorithm: &'a Algorithm, setting: &'a Setting, seed: u64) -> Self {
        Self {
            algorithm,
            against: None,
            setting,
            seed,
            steps: 10_000,
            time_limit: None,
            threads: 1,
            max_jobs: 2000,
            start: None,
        }
    }

    /// The worst instance found, shrunk, with a witness. Between batches, `proceed` hears the
    /// steps taken and the largest ratio so far, and ends the search by returning false.
    ///
    /// It fails if an algorithm does not repeat a run. The ratios of a randomised algorithm are
    /// estimates from coins of the search's own, so score the result with others.
    pub fn run(&self, mut proceed: impl FnMut(u64, f64) -> bool) -> Result<Generated, InputError> {
        let began = Instant::now();
        let mut rng = self.rng(u64::MAX);
        let mut new_coins = || Coins { seed: rng.random(), trials: MANY_TRIALS };
        let (judge, first) = Judge::new(self, new_coins())?;
        let within = |share: f64| {
            judge.failure.get().is_none()
                && self.time_limit.is_none_or(|limit| began.elapsed() < limit.mul_f64(share))
        };
        let may_breed = || within(1.0 - SHRINKING_SHARE);
        let pool = (self.threads > 1)
            .then(|| rayon::ThreadPoolBuilder::new().num_threads(self.threads).build());
        let pool = pool.transpose().map_err(|error| {
            InputError::new(format!("cannot start the threads ({error}); use fewer"))
        })?;

        let mut archive = Archive::new(first, self.setting.machines);
        for batch in (0..self.steps).step_by(BATCH as usize) {
            let best = archive.best();
            let is_worst =
                best.refusal.is_some() || best.ratio().is_infinite() && !judge.is_noisy();
            if is_worst || !may_breed() || !proceed(batch, best.ratio()) {
                break;
            }
            // The result is replayed anyway, but the user should not wait a minute to hear of this.
            if (batch / BATCH).is_power_of_two() {
                judge.replay(best)?;
            }
            // A champion with a lucky score would keep better ones out.
            if judge.is_noisy() {
                archive.rescore(|champion| {
                    may_breed().then(|| judge.judge(champion.genome.clone(), new_coins()))?
                });
            }
            let steps = batch..self.steps.min(batch.saturating_add(BATCH));
            let breed = |step| may_breed().then(|| self.breed(step, &archive, &judge)).flatten();
            let children: Vec<Judged> = match &pool {
                Some(pool) => pool.install(|| steps.into_par_iter().filter_map(breed).collect()),
                None => steps.filter_map(breed).collect(),
            };
            children.into_iter().for_each(|child| archive.offer(child));
        }
        judge.finish(&shrink::shrink(archive.best().clone(), &judge, || within(1.0)))
    }

    fn breed(&self, step: u64, archive: &Archive, judge: &Judge) -> Option<Judged> {
        let mut rng = self.rng(step);
        let genome = if step < 4 * BATCH && self.start.is_none() {
            Genome::random(&mut rng, self.setting.machines)
        } else {
            moves::mutate(archive.pick(&mut rng), self.setting, &mut rng)
        };
        let child = judge.judge(genome, Coins { seed: rng.random(), trials: FEW_TRIALS })?;
        if !judge.is_noisy() || child.refusal.is_some() {
            // The few trials are the first of the many, so a refusal stays one.
            return Some(Judged { coins: Coins { trials: MANY_TRIALS, ..child.coins }, ..child });
        }
        let coins = Coins { seed: rng.random(), trials: MANY_TRIALS };
        archive.would_take(&child).then(|| judge.judge(child.genome, coins))?
    }

    fn rng(&self, stream: u64) -> ChaCha8Rng {
        let mut rng = ChaCha8Rng::seed_from_u64(self.seed);
        rng.set_stream(stream);
        rng
    }
}
