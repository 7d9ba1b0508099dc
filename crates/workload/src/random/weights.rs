//! The distributions of job weights.

use libm::pow;
use rand::{Rng, RngExt};
use slackline_model::{InputError, Instance, Weight, Weights};

use crate::deadlines::GRID;
use crate::{KeyError, Keys};

#[derive(Clone, Copy)]
pub(super) enum Weighting {
    /// A whole number, uniform from 1 to this, whatever the size.
    Random { max: usize },
    /// The size times a density, which is log-uniform from 1 to this.
    Density { max: f64 },
}

impl Weighting {
    /// None for jobs without weights. No key here changes a release, a size or a deadline.
    pub(super) fn configure(keys: &mut Keys) -> Result<Option<Self>, KeyError> {
        let kinds = ["none", "random", "density"];
        let kind = keys.optional_choice("weights", &kinds.map(|kind| (kind, kind)))?;
        // Both are read whatever the kind, so that `weights` can be an axis beside them.
        let max_weight = keys.count("max_weight", 100, 1..=1_000_000_000_000)?;
        let max_density = keys.number("max_density", 16.into(), 1.into()..=1_000_000.into())?;
        keys.keep_out_of_seed("weights");
        for (key, owner) in [("max_weight", "random"), ("max_density", "density")] {
            keys.keep_out_of_seed(key);
            if kind != owner {
                keys.hide_unless_given(key);
                let reason = format!("it belongs to weights = \"{owner}\"; add that, or remove it");
                keys.has_no_effect(key, &reason);
            }
        }
        Ok(match kind {
            "random" => Some(Self::Random { max: max_weight }),
            "density" => Some(Self::Density { max: max_density.to_f64() }),
            _ => None,
        })
    }

    pub(super) fn weigh(self, jobs: Instance, rng: &mut impl Rng) -> Result<Instance, InputError> {
        let ticks_per_unit = jobs.ticks_per_unit();
        // Sizes lie on the grid, while the ticks also serve the deadlines.
        let sizes = jobs.jobs().iter().map(|job| job.processing * GRID / ticks_per_unit);
        let weights = match self {
            Self::Random { max } => {
                Weights::new(sizes.map(|_| rng.random_range(1..=max as u64).into()).collect(), 1)
            }
            Self::Density { max } => {
                let mut density = || (pow(max, rng.random()) * GRID as f64).round() as Weight;
                Weights::new(sizes.map(|size| size * density()).collect(), GRID * GRID)
            }
        };
        jobs.with_weights(weights?)
    }
}
