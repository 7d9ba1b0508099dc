use std::process::ExitCode;

use slackline_online::{Algorithm, Algorithms, OnlineAlgorithm, Setting};
use slackline_workload::{Families, Family, KeyError, Keys};

use crate::failure::Failure;
use crate::{commands, interrupt};

/// The `slackline` command, with the algorithms and workload families that it knows.
pub struct Harness {
    pub(crate) algorithms: Algorithms,
    pub(crate) families: Families,
}

impl Harness {
    /// The built-in algorithms and families.
    pub fn new() -> Self {
        Self { algorithms: Algorithms::builtin(), families: Families::builtin() }
    }

    /// Adds an algorithm, which `make` sets up afresh for each run.
    #[must_use]
    pub fn algorithm<A: OnlineAlgorithm + 'static>(
        self,
        name: &str,
        make: impl Fn(&Setting) -> A + Send + Sync + 'static,
    ) -> Self {
        self.register(Algorithm::new(name, make))
    }

    /// Adds an algorithm with all that it declares, such as parameters, an audit or coins.
    #[must_use]
    pub fn register(mut self, algorithm: Algorithm) -> Self {
        self.algorithms.register(algorithm);
        self
    }

    /// Adds a workload family, which `configure` sets up from the keys of a `[[workload]]`.
    #[must_use]
    pub fn family<F: Family + 'static>(
        mut self,
        name: &str,
        configure: impl Fn(&mut Keys) -> Result<F, KeyError> + Send + Sync + 'static,
    ) -> Self {
        self.families.register(name, configure);
        self
    }

    /// Runs the subcommand on this process's command line.
    ///
    /// The MILP solver starts this same program as its worker, so do nothing slow before this call.
    pub fn main(self) -> ExitCode {
        slackline_offline::serve_if_worker();
        interrupt::listen();
        Failure::catching_panics(|| commands::run(&self)).unwrap_or_else(Failure::report)
    }
}

impl Default for Harness {
    fn default() -> Self {
        Self::new()
    }
}
