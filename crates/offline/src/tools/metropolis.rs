//! What the two local searches share: which moves to accept, and which job to push out.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::prices::Prices;
use crate::part::Job;
use crate::time::Time;

pub(crate) struct Metropolis {
    rng: ChaCha8Rng,
    /// What each job adds to the objective: 1, less a share of the time that it takes from others.
    pub(crate) gains: Vec<f64>,
    temperatures: [f64; 2],
}

impl Metropolis {
    pub(crate) fn new<T: Time>(jobs: &[Job<T>], prices: Option<&Prices<T>>, seed: u64) -> Self {
        let share = 0.7_f64;
        let gains = match prices {
            Some(prices) => prices.costs.iter().map(|cost| 1.0 - share * cost.min(1.5)).collect(),
            None => vec![1.0; jobs.len()],
        };
        Self { rng: ChaCha8Rng::seed_from_u64(seed), gains, temperatures: [0.05_f64, 0.01_f64] }
    }

    pub(crate) fn below(&mut self, count: usize) -> usize {
        self.rng.random_range(0..count as u32) as usize
    }

    /// How much the next move may lose.
    pub(crate) fn tolerance(&mut self, progress: f64) -> f64 {
        let [first, last] = self.temperatures;
        -(first + (last - first) * progress) * (1.0 - self.rng.random::<f64>()).ln()
    }
}
