//! An experiment's rows as a table that can be read by column, filtered and grouped.

mod cell;
mod group;
mod index;
mod instances;
mod part;
mod read;
mod scope;
mod select;
mod summary;
mod words;

use std::collections::{HashMap, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::sync::{Arc, OnceLock};

use slackline_results::{Column, Columns, Results, Row};

pub(crate) use cell::Cell;
pub(crate) use group::{Group, is_outcome, is_ratio};
pub(crate) use index::Source;
pub(crate) use instances::Place;
pub(crate) use part::Part;
pub(crate) use summary::Summary;
pub(crate) use words::{axis_title, symbol};

use index::Index;
use instances::Pairing;

/// A row's place in [`Results::rows`].
pub(crate) type RowIndex = usize;

pub(crate) struct Data<'a> {
    pub(crate) results: &'a Results,
    pub(crate) columns: Columns,
    /// The workload's name, and the keys and axes that vary: what tells where a run is.
    pub(crate) place_columns: Vec<Column>,
    /// The sweeps that the rows come from, in order.
    pub(crate) parts: Vec<Part<'a>>,
    index: Index<'a>,
    /// For each row, the number of its instance.
    instances: OnceLock<Vec<u32>>,
    pairing: Pairing,
    /// Each parameter that is swept, with the algorithms that have several values of it.
    swept: Vec<(Column, HashSet<&'a str>)>,
    /// For each workload's name, the keys that take several values under it.
    varied: HashMap<&'a str, Vec<Column>>,
}

/// The columns that the rows fill, and those that the experiments always have.
pub(crate) fn columns_of<'a>(experiments: impl Iterator<Item = &'a Results> + Clone) -> Columns {
    let (mut keys, mut extras) = (Vec::<&str>::new(), Vec::<&str>::new());
    let (mut parameters, mut last_workload) = (Vec::<&str>::new(), None);
    for row in experiments.clone().flat_map(|results| &results.rows) {
        if last_workload.replace(Arc::as_ptr(&row.workload)) != Some(Arc::as_ptr(&row.workload)) {
            add_new(&mut keys, row.workload.parameters.keys().map(String::as_str));
        }
        add_new(&mut parameters, row.point.parameters.iter().map(|parameter| &*parameter.name));
        add_new(
            &mut extras,
            row.outcome.iter().flat_map(|run| &run.extra).map(|(name, _)| &**name),
        );
    }
    add_new(&mut extras, experiments.flat_map(|results| &results.extras).map(String::as_str));
    Columns::new(keys, extras).with_algorithm_parameters(parameters)
}

fn add_new<'a>(known: &mut Vec<&'a str>, names: impl Iterator<Item = &'a str>) {
    for name in names {
        if !known.contains(&name) {
            known.push(name);
        }
    }
}

impl<'a> Data<'a> {
    /// One sweep, which the report's folder reaches as `folder`.
    pub(crate) fn new(results: &'a Results, folder: &'a Path) -> Self {
        Self::of_parts(results, vec![Part::new(results, folder, 0..results.rows.len())])
    }

    pub(crate) fn of_parts(results: &'a Results, parts: Vec<Part<'a>>) -> Self {
        let (columns, index) = (columns_of([results].into_iter()), Index::new(&results.rows));
        let (place_columns, instances, pairing, swept, varied) = Default::default();
        let mut data = Self {
            results,
            columns,
            place_columns,
            parts,
            index,
            instances,
            pairing,
            swept,
            varied,
        };
        data.swept = data.swept_parameters();
        data.varied = data.varied_keys();
        data.place_columns = [data.workload_columns(), data.varying_axes(&data.all())].concat();
        data.pairing = data.pair();
        data
    }

    pub(crate) fn all(&self) -> Vec<RowIndex> {
        (0..self.results.rows.len()).collect()
    }

    /// Those of `rows` that did not fail.
    pub(crate) fn finished(&self, rows: &[RowIndex]) -> Vec<RowIndex> {
        rows.iter().copied().filter(|&row| self.row(row).outcome.is_ok()).collect()
    }

    /// Whether any run has an optimum. An experiment may leave it out.
    pub(crate) fn has_optimum(&self) -> bool {
        self.results.rows.iter().flat_map(|row| &row.outcome).any(|run| run.optimum().is_some())
    }

    /// What a figure or a table shows unless it is told: the ratio, where there is one.
    pub(crate) fn measure(&self) -> Column {
        let mut rows = 0..self.results.rows.len();
        match self.has_optimum() || !self.results.rows.iter().any(|row| row.outcome.is_ok()) {
            true => Column::Ratio,
            false if rows.any(|row| self.quotient(row).is_some()) => Column::Quotient,
            false => Column::Value,
        }
    }

    pub(crate) fn row(&self, index: RowIndex) -> &'a Row {
        &self.results.rows[index]
    }

    /// A number that changes with any cell. It is comparable within one build only.
    pub(crate) fn fingerprint(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.parts.iter().for_each(|part| (part.name, &part.rows).hash(&mut hasher));
        let firsts = [Source::Workload, Source::Point]
            .map(|source| (source, self.one_per(source, &self.all())));
        for (name, column) in self.columns.stored() {
            name.hash(&mut hasher);
            for (_, rows) in firsts.iter().filter(|(source, _)| *source == Source::of(column)) {
                rows.iter().for_each(|&row| self.cell(row, column).hash(&mut hasher));
            }
        }
        for (index, row) in self.results.rows.iter().enumerate() {
            let [workload, point, _] = Source::ALL.map(|source| self.index.place(index, source));
            [workload, point, row.number, row.repetition].hash(&mut hasher);
            row.outcome.as_ref().err().hash(&mut hasher);
            if let Ok(run) = &row.outcome {
                ([run.jobs, run.completed, run.late], run.value(), run.optimum()).hash(&mut hasher);
                let trials = run.trials().map(|it| (it.count, it.completed_mean.to_bits()));
                trials.hash(&mut hasher);
            }
            for (name, value) in row.outcome.iter().flat_map(|run| &run.extra) {
                (name, value.to_bits()).hash(&mut hasher);
            }
        }
        hasher.finish()
    }

    /// What the workloads that have the key `key` set it to.
    pub(crate) fn parameter_values(&self, key: &str) -> impl Iterator<Item = Cell<'a>> {
        self.index.workloads.iter().filter_map(move |parameters| parameters.get(key).copied())
    }
}
