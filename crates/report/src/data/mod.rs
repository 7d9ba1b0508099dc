//! An experiment's rows as a table that can be read by column, filtered and grouped.

mod cell;
mod group;
mod scope;
mod words;

use std::collections::{BTreeMap, HashMap};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use slackline_model::{Rational, Value};
use slackline_results::{Column, Columns, Measured, Point, Results, Row, Status, Workload};

pub(crate) use cell::Cell;
pub(crate) use group::{Group, is_optional, is_outcome, is_setting};
pub(crate) use words::{axis_title, symbol};

use crate::statistics::Span;

/// A row's place in [`Results::rows`].
pub(crate) type RowIndex = usize;

pub(crate) struct Data<'a> {
    pub(crate) results: &'a Results,
    pub(crate) columns: Columns,
    workloads: Vec<Parameters<'a>>,
    points: Vec<Coordinates>,
    /// Each pair of a workload and a point that occurs. Its rows differ only in the repetition.
    cases: Vec<(usize, usize)>,
    case_of: Vec<usize>,
    /// For each workload's name, the keys that take several values under it.
    varied: HashMap<&'a str, Vec<Column>>,
}

type Parameters<'a> = BTreeMap<&'a str, Cell<'a>>;

/// A point's exact numbers as floats. Converting them for every row would take most of the time.
struct Coordinates {
    epsilon: f64,
    inverse_epsilon: f64,
    inverse_gap: Option<f64>,
    delta: Option<f64>,
    delta_fraction: Option<f64>,
    delta_effective: Option<f64>,
    beta: Option<f64>,
    gamma: Option<f64>,
}

impl Coordinates {
    fn of(point: &Point) -> Self {
        let float = |number: &Option<Rational>| number.as_ref().map(Rational::to_f64);
        Self {
            epsilon: point.epsilon.to_f64(),
            inverse_epsilon: point.epsilon.recip().to_f64(),
            inverse_gap: point
                .delta
                .as_ref()
                .map(|delta| (&point.epsilon / (&point.epsilon - delta)).to_f64()),
            delta: float(&point.delta),
            delta_fraction: point.delta.as_ref().map(|delta| (delta / &point.epsilon).to_f64()),
            delta_effective: float(&point.delta_effective),
            beta: float(&point.beta),
            gamma: float(&point.gamma),
        }
    }
}

fn parameters(workload: &Workload) -> Parameters<'_> {
    let cells = workload.parameters.iter().map(|(key, value)| match value {
        Value::Number(number) => (key.as_str(), Some(number.to_f64()).into()),
        Value::Text(text) => (key.as_str(), Cell::Text(text)),
    });
    cells.collect()
}

/// The place of `key`'s value in `list`, to which it is added when it is first seen.
fn place<K: Hash + Eq, V>(
    places: &mut HashMap<K, usize>,
    list: &mut Vec<V>,
    key: K,
    value: impl FnOnce() -> V,
) -> usize {
    *places.entry(key).or_insert_with(|| {
        list.push(value());
        list.len() - 1
    })
}

/// The columns that `rows` fill.
pub(crate) fn columns_of<'a>(rows: impl Iterator<Item = &'a Row>) -> Columns {
    let (mut keys, mut extras) = (Vec::<&str>::new(), Vec::<&str>::new());
    let mut last_workload = None;
    for row in rows {
        if last_workload.replace(Arc::as_ptr(&row.workload)) != Some(Arc::as_ptr(&row.workload)) {
            add_new(&mut keys, row.workload.parameters.keys().map(String::as_str));
        }
        add_new(
            &mut extras,
            row.outcome.iter().flat_map(|run| &run.extra).map(|(name, _)| &**name),
        );
    }
    Columns::new(keys, extras)
}

fn add_new<'a>(known: &mut Vec<&'a str>, names: impl Iterator<Item = &'a str>) {
    for name in names {
        if !known.contains(&name) {
            known.push(name);
        }
    }
}

impl<'a> Data<'a> {
    pub(crate) fn new(results: &'a Results) -> Self {
        let (mut workloads, mut points, mut cases) = (Vec::new(), Vec::new(), Vec::new());
        let (mut workload_places, mut point_places) = (HashMap::new(), HashMap::new());
        let mut case_places = HashMap::new();
        let case_of = (results.rows.iter())
            .map(|row| {
                let (workload, point) = (Arc::as_ptr(&row.workload), Arc::as_ptr(&row.point));
                place(&mut case_places, &mut cases, (workload, point), || {
                    (
                        place(&mut workload_places, &mut workloads, workload, || {
                            parameters(&row.workload)
                        }),
                        place(&mut point_places, &mut points, point, || {
                            Coordinates::of(&row.point)
                        }),
                    )
                })
            })
            .collect();
        let columns = columns_of(results.rows.iter());
        let varied = HashMap::new();
        let mut data = Self { results, columns, workloads, points, cases, case_of, varied };
        data.varied = data.varied_keys();
        data
    }

    pub(crate) fn all(&self) -> Vec<RowIndex> {
        (0..self.results.rows.len()).collect()
    }

    pub(crate) fn row(&self, index: RowIndex) -> &'a Row {
        &self.results.rows[index]
    }

    /// A number that changes with any cell. It is comparable within one build only.
    pub(crate) fn fingerprint(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        let settings = self.settings(&self.all());
        for (name, column) in self.columns.stored() {
            name.hash(&mut hasher);
            for &row in settings.iter().filter(|_| is_setting(column)) {
                self.cell(row, column).hash(&mut hasher);
            }
        }
        for (row, case) in self.results.rows.iter().zip(&self.case_of) {
            [*case, row.number, row.repetition].hash(&mut hasher);
            row.outcome
                .as_ref()
                .map(|run| [run.jobs, run.completed, run.late, run.opt_lower, run.opt_upper])
                .hash(&mut hasher);
            for (name, value) in row.outcome.iter().flat_map(|run| &run.extra) {
                (name, value.to_bits()).hash(&mut hasher);
            }
        }
        hasher.finish()
    }

    /// What the workloads that have the key `key` set it to.
    pub(crate) fn parameter_values(&self, key: &str) -> impl Iterator<Item = Cell<'a>> {
        self.workloads.iter().filter_map(move |parameters| parameters.get(key).copied())
    }

    /// The lower end, for a column that has two.
    pub(crate) fn cell(&self, index: RowIndex, column: &Column) -> Cell<'a> {
        let row = self.row(index);
        let (workload, point) = self.cases[self.case_of[index]];
        let at = &self.points[point];
        let number = |number: f64| Cell::from(Some(number));
        let measured = |read: &dyn Fn(&Measured) -> f64| row.outcome.as_ref().ok().map(read).into();
        match column {
            Column::Row => number(row.number as f64),
            Column::Workload => Cell::Text(&row.workload.name),
            Column::Family => Cell::Text(&row.workload.family),
            Column::Parameter(key) => *self.workloads[workload].get(&**key).unwrap_or(&Cell::Empty),
            Column::Repetition => number(row.repetition as f64),
            Column::Epsilon => number(at.epsilon),
            Column::InverseEpsilon => number(at.inverse_epsilon),
            Column::InverseGap => at.inverse_gap.into(),
            Column::Delta => at.delta.into(),
            Column::DeltaFraction => at.delta_fraction.into(),
            Column::DeltaEffective => at.delta_effective.into(),
            Column::Beta => at.beta.into(),
            Column::Gamma => at.gamma.into(),
            Column::Machines => number(row.point.machines as f64),
            Column::Migration => Cell::Flag(row.point.migration),
            Column::Algorithm => Cell::Text(&row.point.algorithm),
            Column::AlgorithmMigrates => Cell::Flag(row.point.algorithm_migrates),
            Column::Guaranteed => Cell::Flag(row.point.guaranteed),
            Column::Bound => row.point.bound.into(),
            Column::Jobs => measured(&|run| run.jobs as f64),
            Column::Completed => measured(&|run| run.completed as f64),
            Column::Late => measured(&|run| run.late as f64),
            Column::OptLower | Column::Opt => measured(&|run| run.opt_lower as f64),
            Column::OptUpper => measured(&|run| run.opt_upper as f64),
            Column::RatioLower | Column::Ratio => measured(&Measured::ratio_lower),
            Column::RatioUpper => measured(&Measured::ratio_upper),
            Column::Extra(name) => row.outcome.as_ref().ok().and_then(|run| run.extra(name)).into(),
            Column::Status => Cell::Text(match row.status() {
                Status::Exact => "exact",
                Status::Bracket => "bracket",
                Status::Failed => "failed",
            }),
            Column::Reason => row.outcome.as_ref().err().map_or(Cell::Empty, |why| Cell::Text(why)),
            _ => Cell::Empty,
        }
    }

    /// Both ends of a finished run's value in `column`.
    pub(crate) fn span(&self, index: RowIndex, column: &Column) -> Option<Span> {
        let run = self.row(index).outcome.as_ref().ok()?;
        match column {
            Column::Ratio => Some(Span { low: run.ratio_lower(), high: run.ratio_upper() }),
            Column::Opt => Some(Span { low: run.opt_lower as f64, high: run.opt_upper as f64 }),
            _ => self.cell(index, column).number().map(Span::exact),
        }
    }
}
