use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use slackline_model::{InputError, Instance, Schedule};
use slackline_online::{Algorithm, Setting};

/// A source of instances, with its keys already read.
///
/// The same request must always give the same instance, and its jobs need the setting's slack.
pub trait Family: Send + Sync {
    /// Makes one instance.
    fn generate(&self, request: &Request) -> Result<Generated, InputError>;

    /// What the instance depends on, so that a sweep can share it among runs.
    fn varies(&self) -> Varies {
        Varies::RANDOM
    }

    /// The names of the columns in [`Generated::extra`], so that figures can ask for them.
    fn extras(&self) -> &'static [&'static str] {
        &[]
    }

    /// The name of a second algorithm that it needs, which its caller gives by [`Request::with_rival`].
    fn rival(&self) -> Option<&str> {
        None
    }

    /// Refuses, cheaply, a request that cannot be met. A sweep asks before it starts any work.
    fn validate(&self, request: &Request) -> Result<(), InputError> {
        let _ = request;
        Ok(())
    }
}

/// What an instance depends on besides its keys and ε.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Varies {
    /// The seed and the repetition. Without them, the workload runs once.
    pub repetition: bool,
    /// m
    pub machines: bool,
    /// The algorithm, δ, β and γ.
    pub algorithm: bool,
}

impl Varies {
    /// One instance for each ε.
    pub const FIXED: Self = Self { repetition: false, machines: false, algorithm: false };
    /// One for each repetition and m, shared by all algorithms and δ.
    pub const RANDOM: Self = Self { repetition: true, machines: true, algorithm: false };
    /// One for each point of the grid and algorithm.
    pub const ADVERSARY: Self = Self { repetition: false, machines: true, algorithm: true };
    /// One for each run.
    pub const RANDOM_ADVERSARY: Self = Self { repetition: true, ..Self::ADVERSARY };
}

/// Which of a workload's instances is wanted.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Request<'a> {
    /// ε, δ and m.
    pub setting: &'a Setting,
    /// The algorithm that an adversary plays against.
    pub algorithm: &'a Algorithm,
    /// The algorithm that [`Family::rival`] names. A built-in one need not be given.
    pub rival: Option<&'a Algorithm>,
    /// The seed. By the time a [`Family`] sees it, the keys and the repetition are mixed in.
    pub seed: u64,
    /// Counted from 0.
    pub repetition: usize,
}

impl<'a> Request<'a> {
    /// `seed` is the experiment's.
    pub fn new(
        setting: &'a Setting,
        algorithm: &'a Algorithm,
        seed: u64,
        repetition: usize,
    ) -> Self {
        Self { setting, algorithm, rival: None, seed, repetition }
    }

    /// With the algorithm that [`Family::rival`] names.
    #[must_use]
    pub fn with_rival(self, rival: &'a Algorithm) -> Self {
        Self { rival: Some(rival), ..self }
    }

    pub(crate) fn rng(&self) -> ChaCha8Rng {
        ChaCha8Rng::seed_from_u64(self.seed)
    }
}

/// An instance, and what its maker knows about it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Generated {
    /// The jobs.
    pub instance: Instance,
    /// The non-migratory schedule that an adversary has in mind: a lower end for the optimum.
    pub witness: Option<Schedule>,
    /// Further result columns.
    pub extra: Vec<(&'static str, f64)>,
    /// What the user should know about this instance.
    pub warnings: Vec<String>,
}

impl Generated {
    /// With a witness that runs these `(job, machine)` pairs, earliest deadline first.
    #[must_use]
    pub fn with_witness(self, assignment: impl IntoIterator<Item = (usize, usize)>) -> Self {
        let witness = Some(Schedule::earliest_deadline_first(&self.instance, assignment));
        Self { witness, ..self }
    }
}

impl From<Instance> for Generated {
    fn from(instance: Instance) -> Self {
        Self { instance, witness: None, extra: Vec::new(), warnings: Vec::new() }
    }
}
