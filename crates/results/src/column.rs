//! The names of the columns, shared by `results.csv` and by `[[figure]]` and `[[table]]`.

use std::sync::Arc;

use slackline_model::InputError;
use slackline_model::text::unknown_name;

/// A column of `results.csv`, or one that figures derive from those.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Column {
    /// The workload's name.
    Workload,
    /// Which of the workload's instances, from 0.
    Repetition,
    /// ε
    Epsilon,
    /// δ as requested.
    Delta,
    /// δ/ε
    DeltaFraction,
    /// δ′
    DeltaEffective,
    /// m
    Machines,
    /// Whether the optimum may migrate.
    Migration,
    /// The algorithm's name.
    Algorithm,
    /// Jobs in the instance.
    Jobs,
    /// Jobs completed on time.
    Completed,
    /// Jobs started and not completed on time.
    Late,
    /// The lower end of the optimum.
    OptLower,
    /// The upper end of the optimum.
    OptUpper,
    /// The lower end of the ratio.
    RatioLower,
    /// The upper end of the ratio.
    RatioUpper,
    /// The proven bound on the ratio.
    Bound,
    /// The best bound that is proven, with Slackline's own.
    SharpBound,
    /// `exact`, `bracket` or `failed`.
    Status,
    /// The row's number in the grid.
    Row,
    /// The workload's family.
    Family,
    /// Whether the algorithm's commitment and bound apply.
    Guaranteed,
    /// Whether the algorithm migrates.
    AlgorithmMigrates,
    /// Why the run failed.
    Reason,
    /// Whose proof the best bound rests on.
    BoundSource,
    /// How much faster the algorithm's machines are than the optimum's.
    Speed,
    /// What a completed job is worth.
    Objective,
    /// What the jobs completed on time are worth, in the mean over the trials.
    Value,
    /// The lower end of the 95% interval of that mean.
    ValueLower,
    /// Its upper end.
    ValueUpper,
    /// How often the algorithm ran on the instance.
    Trials,
    /// Jobs completed on time, in the mean over the trials.
    CompletedMean,
    /// The lower end of the 95% interval of that mean.
    CompletedMeanLower,
    /// Its upper end.
    CompletedMeanUpper,
    /// The experiment's name. Only a report on several experiments stores it.
    Experiment,
    /// The value over the baseline's on the same instance, in figures only.
    Quotient,
    /// 1/ε, in figures only.
    InverseEpsilon,
    /// ε/(ε − δ), in figures only.
    InverseGap,
    /// Both ends of the ratio, in figures only.
    Ratio,
    /// Both ends of the optimum, in figures only.
    Opt,
    /// The workload's key of this name.
    Parameter(Arc<str>),
    /// The algorithm's parameter of this name.
    AlgorithmParameter(Arc<str>),
    /// The further measure of this name, from the workload or the audit.
    Extra(Arc<str>),
}

/// The parameters that have a column whatever the algorithms are, each with its symbol.
const STANDING_PARAMETERS: [(&str, &str); 2] = [("beta", "β"), ("gamma", "γ")];

static BEFORE_THOSE: [(&str, Column); 20] = [
    ("workload", Column::Workload),
    ("repetition", Column::Repetition),
    ("epsilon", Column::Epsilon),
    ("delta", Column::Delta),
    ("delta_fraction", Column::DeltaFraction),
    ("delta_effective", Column::DeltaEffective),
    ("machines", Column::Machines),
    ("migration", Column::Migration),
    ("algorithm", Column::Algorithm),
    ("jobs", Column::Jobs),
    ("completed", Column::Completed),
    ("late", Column::Late),
    ("opt_lower", Column::OptLower),
    ("opt_upper", Column::OptUpper),
    ("ratio_lower", Column::RatioLower),
    ("ratio_upper", Column::RatioUpper),
    ("bound", Column::Bound),
    ("status", Column::Status),
    ("row", Column::Row),
    ("family", Column::Family),
];

static AFTER_THOSE: [(&str, Column); 14] = [
    ("guaranteed", Column::Guaranteed),
    ("algorithm_migrates", Column::AlgorithmMigrates),
    ("reason", Column::Reason),
    ("sharp_bound", Column::SharpBound),
    ("bound_source", Column::BoundSource),
    ("speed", Column::Speed),
    ("objective", Column::Objective),
    ("value", Column::Value),
    ("value_lower", Column::ValueLower),
    ("value_upper", Column::ValueUpper),
    ("trials", Column::Trials),
    ("completed_mean", Column::CompletedMean),
    ("completed_mean_lower", Column::CompletedMeanLower),
    ("completed_mean_upper", Column::CompletedMeanUpper),
];

static DERIVED: [(&str, Column); 6] = [
    ("experiment", Column::Experiment),
    ("quotient", Column::Quotient),
    ("inverse_epsilon", Column::InverseEpsilon),
    ("inverse_gap", Column::InverseGap),
    ("ratio", Column::Ratio),
    ("opt", Column::Opt),
];

impl Column {
    /// Whether it holds names or sentences. A key or a parameter may hold either those or numbers.
    pub fn is_text(&self) -> bool {
        use Column::*;
        let is_name = matches!(self, Experiment | Workload | Family | Algorithm | Objective);
        is_name || matches!(self, Status | Reason | BoundSource)
    }

    /// Whether it holds `true` or `false`.
    pub fn is_flag(&self) -> bool {
        matches!(self, Self::Migration | Self::Guaranteed | Self::AlgorithmMigrates)
    }

    /// How the algorithm's parameter `name` is written in a label.
    pub fn symbol_of_parameter(name: &str) -> &str {
        STANDING_PARAMETERS.iter().find(|(known, _)| *known == name).map_or(name, |it| it.1)
    }
}

/// The columns of an experiment, and the names that they go by.
#[derive(Clone, Debug)]
pub struct Columns(Vec<(String, Column)>);

impl Columns {
    /// The fixed columns, then one for each of the workloads' keys and each further measure.
    /// A name that is taken gets a prefix: the key `jobs` is the column `workload_jobs`.
    pub fn new(
        parameters: impl IntoIterator<Item = impl AsRef<str>>,
        extras: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Self {
        let owned = |(name, column): &(&str, Column)| ((*name).into(), column.clone());
        let mut columns = Self(BEFORE_THOSE.iter().map(owned).collect())
            .with_algorithm_parameters(STANDING_PARAMETERS.map(|(name, _)| name));
        columns.0.extend(AFTER_THOSE.iter().chain(&DERIVED).map(owned));
        for key in parameters {
            columns.add(key.as_ref(), "workload_", Column::Parameter(key.as_ref().into()));
        }
        for name in extras {
            columns.add(name.as_ref(), "extra_", Column::Extra(name.as_ref().into()));
        }
        columns
    }

    /// With a column for each of these parameters of algorithms. The prefix is `algorithm_`.
    #[must_use]
    pub fn with_algorithm_parameters(
        mut self,
        names: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Self {
        for name in names {
            self.add(name.as_ref(), "algorithm_", Column::AlgorithmParameter(name.as_ref().into()));
        }
        self
    }

    fn add(&mut self, name: &str, prefix: &str, column: Column) {
        if self.0.iter().any(|(_, known)| *known == column) {
            return;
        }
        let mut name = name.to_owned();
        while self.0.iter().any(|(known, _)| *known == name) {
            name.insert_str(0, prefix);
        }
        self.0.push((name, column));
    }

    /// The column called `name`. The error offers the nearest name.
    pub fn get(&self, name: &str) -> Result<&Column, InputError> {
        let found = self.0.iter().find(|(known, _)| known == name);
        let names = self.0.iter().map(|(known, _)| known);
        found.map(|(_, column)| column).ok_or_else(|| unknown_name("column", name, names))
    }

    /// The name of `column`, or nothing if it is not among these.
    pub fn name(&self, column: &Column) -> &str {
        self.0.iter().find(|(_, known)| known == column).map_or("", |(name, _)| name)
    }

    /// The columns of `results.csv`, in order.
    pub fn stored(&self) -> impl Iterator<Item = (&str, &Column)> {
        let stored = |column: &Column| DERIVED.iter().all(|(_, derived)| derived != column);
        self.0
            .iter()
            .filter(move |(_, column)| stored(column))
            .map(|(name, column)| (&**name, column))
    }
}
