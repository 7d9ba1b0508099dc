//! A randomised algorithm is scored by its expectation, which many runs on one instance estimate.

use sha2::{Digest, Sha256};
use slackline_model::{Instance, Rational};

use crate::{Algorithm, Failure, Run, Setting};

/// The checked runs of an algorithm on one instance. A deterministic one has a single run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Trials {
    /// The first run.
    pub first: Run,
    /// How many jobs each run completed.
    pub completed: Vec<usize>,
    /// The value of each run.
    pub values: Vec<Rational>,
}

impl Trials {
    /// The trials on each instance, unless the user says otherwise.
    pub const DEFAULT: usize = 100;
    /// The most trials on one instance.
    pub const MAX: usize = 1_000_000;

    /// E\[ALG\], as estimated. The ratio is the optimum over this, and not the mean of the ratios.
    pub fn mean_value(&self) -> Rational {
        let sum = self.values.iter().fold(Rational::from(0), |sum, value| sum + value);
        sum / self.values.len() as i128
    }
}

impl Algorithm {
    /// The algorithm with the coins of each of `count` trials, or just itself if it has no coins.
    ///
    /// The seeds follow from its own and from the whole `instance`. So the coins differ from
    /// instance to instance, and no adversary has seen them while it chose the jobs.
    pub fn trials(&self, instance: &Instance, count: usize) -> impl Iterator<Item = Self> {
        let coins = self.is_randomised().then(|| {
            Sha256::new()
                .chain_update(self.seed().to_le_bytes())
                .chain_update(instance.fingerprint())
        });
        let count = if coins.is_some() { count.max(1) } else { 1 };
        (0..count as u64).map(move |trial| match coins.clone() {
            Some(coins) => {
                let hash = coins.chain_update(trial.to_le_bytes()).finalize();
                self.clone().seeded(hash[..8].iter().fold(0, |seed, &it| seed << 8 | u64::from(it)))
            }
            None => self.clone(),
        })
    }

    /// Runs and checks each of its [`trials`](Self::trials), and shows each run to `observe`.
    pub fn run_trials(
        &self,
        instance: &Instance,
        setting: &Setting,
        count: usize,
        mut observe: impl FnMut(&Run),
    ) -> Result<Trials, Box<Failure>> {
        let (mut first, mut completed, mut values) = (None, Vec::new(), Vec::new());
        for (trial, algorithm) in (1..).zip(self.trials(instance, count)) {
            let run = algorithm.attempt(instance, setting).map_err(|mut failure| {
                failure.trial = self.is_randomised().then_some(trial);
                failure
            })?;
            observe(&run);
            completed.push(run.completed);
            values.push(run.value.clone());
            first.get_or_insert(run);
        }
        Ok(Trials { first: first.expect("there is at least one trial"), completed, values })
    }
}
