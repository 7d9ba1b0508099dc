use slackline_model::{Commitment, Objective, Rational};

use crate::Setting;
use crate::sharp_bound::rounded_up;

/// What an algorithm claims. The checker holds it to its commitment and to its use of migration.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Promise {
    /// When it commits to a job.
    pub commitment: Commitment,
    /// Whether it moves jobs between machines.
    pub migrates: bool,
    /// Its proven competitive ratio against the non-migratory optimum.
    pub bound: Option<Rational>,
    /// Whether `bound` is from the literature. Otherwise it is the user's claim.
    pub bound_is_published: bool,
    /// The objective that its bounds are for. In a run with another one it has none.
    pub objective: Objective,
    /// δ′: it admits a job only while d − τ ≥ (1 + δ′)p.
    pub delta_effective: Option<Rational>,
    /// False where the values of its parameters void the commitment and the bound.
    pub guaranteed: bool,
    /// Raised where a release changes what it does in this setting, so that sweeps run it again.
    pub revision: u32,
    constants: Vec<(&'static str, Rational)>,
    own_bound: Option<f64>,
}

impl Promise {
    /// A non-migratory algorithm with no proven ratio.
    pub fn new(commitment: Commitment) -> Self {
        Self {
            commitment,
            migrates: false,
            bound: None,
            bound_is_published: false,
            objective: Objective::Jobs,
            delta_effective: None,
            guaranteed: true,
            revision: 0,
            constants: Vec::new(),
            own_bound: None,
        }
    }

    /// The algorithm may move jobs between machines.
    #[must_use]
    pub fn with_migration(self) -> Self {
        Self { migrates: true, ..self }
    }

    /// The algorithm is `bound`-competitive against the non-migratory optimum.
    #[must_use]
    pub fn with_bound(self, bound: Rational) -> Self {
        Self { bound: Some(bound), bound_is_published: false, ..self }
    }

    /// Like [`with_bound`](Self::with_bound), for a bound that a paper proves.
    #[must_use]
    pub fn with_published_bound(self, bound: Rational) -> Self {
        Self { bound: Some(bound), bound_is_published: true, ..self }
    }

    /// Slackline's manual proves this ratio against both optima, without peer review.
    pub(crate) fn with_own_bound(self, bound: f64) -> Self {
        Self { own_bound: Some(rounded_up(bound)), ..self }
    }

    /// Likewise, for a bound that is worked out exactly.
    pub(crate) fn with_exact_own_bound(self, bound: Rational) -> Self {
        Self { own_bound: Some(bound.to_f64()), ..self }
    }

    /// Its bounds are for this objective, and not for [`Objective::Jobs`].
    #[must_use]
    pub fn for_objective(self, objective: Objective) -> Self {
        Self { objective, ..self }
    }

    /// It admits a job only while d − τ ≥ (1 + `delta`)p.
    #[must_use]
    pub fn with_delta_effective(self, delta: Rational) -> Self {
        Self { delta_effective: Some(delta), ..self }
    }

    /// Tells its audit, and adversaries, a constant that it has worked out for this setting.
    #[must_use]
    pub fn with_constant(mut self, name: &'static str, value: Rational) -> Self {
        self.constants.push((name, value));
        self
    }

    /// The value from [`with_constant`](Self::with_constant).
    pub fn constant(&self, name: &str) -> Option<&Rational> {
        self.constants.iter().find(|(known, _)| *known == name).map(|(_, value)| value)
    }

    /// The proven ratio against an optimum. Migration gains it at most (6m − 5)/m (Theorem 3),
    /// which the paper states only for the number of jobs.
    pub fn bound_against(&self, machines: usize, migration: bool) -> Option<Rational> {
        let m = machines as i128;
        let gain = match (migration && m > 1, self.objective) {
            (false, _) => 1.into(),
            (true, Objective::Jobs) => Rational::new(6 * m - 5, m),
            (true, _) => return None,
        };
        self.bound.as_ref().map(|bound| bound * gain)
    }

    /// Slackline's own bound against both optima. Its proof has had no peer review.
    pub fn own_bound(&self) -> Option<f64> {
        self.own_bound
    }

    /// The lower of [`bound_against`](Self::bound_against) and [`own_bound`](Self::own_bound).
    pub fn sharp_bound_against(&self, machines: usize, migration: bool) -> Option<f64> {
        let stated = self.bound_against(machines, migration).map(|bound| bound.to_f64());
        self.own_bound.into_iter().chain(stated).reduce(f64::min)
    }

    /// Without the bounds that do not hold in `setting`.
    pub(crate) fn within(self, setting: &Setting) -> Self {
        if self.objective == setting.objective {
            return self;
        }
        Self { bound: None, own_bound: None, ..self }
    }
}
