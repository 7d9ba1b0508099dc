//! What one solve leaves for the next of the same instance.

use std::any::Any;
use std::hash::{DefaultHasher, Hash, Hasher};

use slackline_model::Weight;

use crate::Options;
use crate::portfolio::bounds::Bounds;
use crate::portfolio::rounds::Progress;
use crate::problem::time::Time;
use crate::solve::Problem;

/// Lets [`resume`](crate::resume) go on from the schedule, the bounds and the prices of an earlier
/// call. What it holds about another instance, other machines or other weights is dropped. So is
/// what it holds from a call that differed in wanting a certificate.
#[derive(Default)]
pub struct WarmStart {
    known: Option<[Weight; 2]>,
    /// A hash of the problem, and its [`Earlier`].
    earlier: Option<(u64, Box<dyn Any + Send>)>,
    bytes: usize,
}

/// The state in which a solve ended.
#[derive(Default)]
pub(crate) struct Earlier<T> {
    /// One for each part.
    pub(crate) bounds: Vec<Bounds<T>>,
    pub(crate) progress: Progress,
}

impl WarmStart {
    /// Says that `lower` ≤ OPT ≤ `upper` is known from elsewhere. That lets a solve end sooner, but
    /// does not enter its answer, which holds only what was proven here.
    pub fn know(&mut self, lower: usize, upper: usize) {
        self.know_values(lower as Weight, upper as Weight);
    }

    /// The same for any objective, in the units of [`Optimum::lower_value`](crate::Optimum).
    pub fn know_values(&mut self, lower: Weight, upper: Weight) {
        self.known = Some([lower, upper]);
    }

    /// About how much memory it takes.
    pub fn bytes(&self) -> usize {
        size_of::<Self>() + self.bytes
    }

    pub(crate) fn known(&self) -> Option<[Weight; 2]> {
        self.known
    }

    pub(crate) fn take<T: Time>(&mut self, problem: &Problem) -> Option<Earlier<T>> {
        self.bytes = 0;
        let (its_problem, earlier) = self.earlier.take()?;
        let earlier = earlier.downcast().ok().filter(|_| its_problem == hash(problem))?;
        Some(*earlier)
    }

    pub(crate) fn keep<T: Time>(&mut self, problem: &Problem, earlier: Earlier<T>) {
        self.bytes = earlier.bounds.iter().map(Bounds::bytes).sum();
        self.earlier = Some((hash(problem), Box::new(earlier)));
    }
}

fn hash(&Problem { instance, ref weights, options }: &Problem) -> u64 {
    let mut hasher = DefaultHasher::new();
    let Options { machines, migration, certificate, .. } = options;
    (instance.jobs(), instance.ticks_per_unit(), machines, migration, certificate)
        .hash(&mut hasher);
    weights.fingerprint().hash(&mut hasher);
    hasher.finish()
}
