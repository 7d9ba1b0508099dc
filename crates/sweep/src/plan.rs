//! The grid, spelled out. It needs no algorithm, family or input file, so a folder can hold it.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use slackline_model::{InputError, Value};
use slackline_online::{Algorithm, Algorithms, Setting};
use slackline_results::{Columns, Parameter, Point, Workload};
use slackline_workload::Request;

use crate::stopping::Stopping;

/// Rows in one experiment.
pub(crate) const MAX_ROWS: usize = 20_000_000;

/// Rows go by source, then repetition, then point.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Plan {
    pub(crate) seed: u64,
    /// Of each randomised algorithm on each instance.
    #[serde(default)]
    pub(crate) trials: usize,
    pub(crate) audit: bool,
    /// The columns of the audit. The table has them even where no row fills them.
    #[serde(default)]
    pub(crate) audit_columns: Vec<String>,
    /// Whether the experiment says what its objective is.
    #[serde(default)]
    pub(crate) names_objective: bool,
    #[serde(flatten)]
    pub(crate) stopping: Stopping,
    /// For each algorithm that is not built in, the checksum of the program that brings it.
    pub(crate) programs: BTreeMap<String, String>,
    /// The folder below `code/` with the users' code, if there is any.
    #[serde(default)]
    pub(crate) code: Option<String>,
    /// Of each algorithm, by its name.
    #[serde(default)]
    pub(crate) traits: BTreeMap<String, Traits>,
    /// The further columns that the workloads and the audit announce.
    pub(crate) extras: BTreeSet<String>,
    pub(crate) sources: Vec<Source>,
    /// By ε, m, objective, δ, speed, algorithm, parameters and migration, so that those which share
    /// work are neighbours.
    pub(crate) points: Vec<Arc<Point>>,
}

/// A `[[workload]]` with one value for each key.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Source {
    pub(crate) workload: Arc<Workload>,
    /// The keys as the experiment gives them.
    pub(crate) keys: BTreeMap<String, String>,
    /// All that its instances depend on, apart from the seed and the point.
    pub(crate) identity: String,
    pub(crate) repetitions: usize,
    /// Whether each algorithm and δ gets an instance of its own.
    pub(crate) adaptive: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) rival: Option<Rival>,
}

/// The algorithm that a workload holds the one of each point against.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Rival {
    pub(crate) name: String,
    pub(crate) parameters: Arc<[Parameter]>,
}

/// What an algorithm declares, as far as keys and commands depend on it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Traits {
    pub(crate) randomised: bool,
    pub(crate) audit_uses_optimum: bool,
    pub(crate) defaults: BTreeMap<String, Value>,
}

static PLAIN: Traits =
    Traits { randomised: false, audit_uses_optimum: false, defaults: BTreeMap::new() };

impl From<&Algorithm> for Traits {
    fn from(algorithm: &Algorithm) -> Self {
        let declared = algorithm.parameters().iter();
        Self {
            randomised: algorithm.is_randomised(),
            audit_uses_optimum: algorithm.audit_uses_optimum(),
            defaults: declared
                .filter_map(|it| Some((it.name().into(), it.default()?.clone())))
                .collect(),
        }
    }
}

impl Plan {
    pub(crate) fn rows(&self) -> usize {
        let repetitions = self.sources.iter().map(|source| source.repetitions);
        repetitions.fold(0, usize::saturating_add).saturating_mul(self.points.len())
    }

    /// The columns that its rows will have.
    pub(crate) fn columns(&self) -> Columns {
        let keys = self.sources.iter().flat_map(|source| source.workload.parameters.keys());
        let parameters = self.points.iter().flat_map(|point| &*point.parameters);
        Columns::new(BTreeSet::from_iter(keys), &self.extras)
            .with_algorithm_parameters(BTreeSet::from_iter(parameters.map(|it| &it.name)))
    }

    pub(crate) fn traits_of(&self, point: &Point) -> &Traits {
        self.traits.get(&point.algorithm).unwrap_or(&PLAIN)
    }

    /// Whether the run at `point` needs the optimum's schedule.
    pub(crate) fn is_audited(&self, point: usize) -> bool {
        let point = &self.points[point];
        let is_possible = self.stopping.solves() && point.speed == 1.into();
        self.audit && is_possible && self.traits_of(point).audit_uses_optimum
    }

    /// The algorithm of `point`, ready to run.
    pub(crate) fn algorithm(
        &self,
        known: &Algorithms,
        point: &Point,
    ) -> Result<Algorithm, InputError> {
        Ok(configured(known.get(&point.algorithm)?, point)?.seeded(self.seed))
    }

    /// Puts to `question` the request for one of `source`'s instances at `point`.
    pub(crate) fn ask<T>(
        &self,
        source: &Source,
        known: &Algorithms,
        point: &Point,
        repetition: usize,
        question: impl FnOnce(&Request) -> Result<T, InputError>,
    ) -> Result<T, InputError> {
        // Only an adversary looks at the algorithm, so the others need not be in this program.
        let algorithm = match (self.algorithm(known, point), known.iter().next()) {
            (Err(_), Some(any)) if !source.adaptive => any.clone(),
            (algorithm, _) => algorithm?,
        };
        let rival = |Rival { name, parameters }: &Rival| {
            known.get(name).map(|rival| with_values(rival.clone(), parameters).seeded(self.seed))
        };
        let (setting, rival) = (setting(point)?, source.rival.as_ref().map(rival).transpose()?);
        let request = Request::new(&setting, &algorithm, self.seed, repetition);
        question(&rival.as_ref().map_or(request, |rival| request.with_rival(rival)))
    }
}

/// What every algorithm is told at `point`.
pub(crate) fn setting(point: &Point) -> Result<Setting, InputError> {
    let setting = Setting::new(point.epsilon.clone(), point.delta.clone(), point.machines)?;
    Ok(setting.with_objective(point.objective))
}

/// `algorithm` with the values and the speed of `point`.
pub(crate) fn configured(algorithm: &Algorithm, point: &Point) -> Result<Algorithm, InputError> {
    with_values(algorithm.clone(), &point.parameters).at_speed(point.speed.clone())
}

pub(crate) fn with_values(algorithm: Algorithm, parameters: &[Parameter]) -> Algorithm {
    let given = parameters.iter().filter(|parameter| !parameter.is_default);
    algorithm.with_values(given.map(|it| (it.name.clone(), it.value.clone())))
}
