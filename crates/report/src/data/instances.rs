//! Which runs share an instance, and which run of the baseline each is set against.

use std::collections::{HashMap, HashSet};

use slackline_results::{Column, ratio};

use super::index::number_of;
use super::{Data, RowIndex, Source};
use crate::statistics::mean;

/// What two algorithms must have in common for their runs to be compared.
const SETTING: [Column; 5] =
    [Column::Epsilon, Column::Delta, Column::Machines, Column::Speed, Column::Objective];

/// An instance of a workload, at one setting.
pub(crate) type Place = [usize; 3];

#[derive(Default)]
pub(super) struct Pairing {
    /// For each row, the baseline's at the same place.
    partners: Vec<Option<RowIndex>>,
    /// The workloads, as the index numbers them, that gave the baseline other instances.
    unlike: HashSet<usize>,
}

impl Data<'_> {
    /// Numbers each workload's instances from 0. One repetition has the same jobs at every point of
    /// the grid, up to their deadlines, so it is one instance. Equal instances count once.
    pub(super) fn number_instances(&self) -> Vec<u32> {
        let mut numbers = vec![0; self.results.rows.len()];
        for workload in self.group(&self.finished(&self.all()), &self.workload_columns()) {
            let (mut by_content, mut last) = (HashMap::new(), None);
            let mut by_origin = HashMap::new();
            for row in workload.rows {
                let origin = (self.index.place(row, Source::Workload), self.row(row).repetition);
                let content = self.row(row).outcome.as_ref().map_or(0, |run| run.instance);
                let number = match last {
                    Some((known, number)) if known == origin => number,
                    _ => *by_origin
                        .entry(origin)
                        .or_insert_with(|| number_of(&mut by_content, content)),
                };
                (numbers[row], last) = (number as u32, Some((origin, number)));
            }
        }
        numbers
    }

    /// Which of its workload's instances a finished run had. Runs with different numbers are
    /// independent; those with the same are not, even on different workloads, which share seeds.
    pub(crate) fn instance(&self, row: RowIndex) -> u32 {
        self.instances.get_or_init(|| self.number_instances())[row]
    }

    /// Gives each row its place, whatever its experiment, algorithm and optimum.
    pub(crate) fn places(&self) -> impl FnMut(RowIndex) -> Place {
        let stored = self.columns.stored().map(|(_, column)| column.clone());
        let mut workloads = self.numbering(Source::Workload, &Vec::from_iter(stored));
        let mut settings = self.numbering(Source::Point, &SETTING);
        move |row| [workloads(row), self.row(row).repetition, settings(row)]
    }

    /// The baseline's rows. If its parameters are swept, they are those of their first values.
    pub(crate) fn baseline_rows(&self) -> Vec<RowIndex> {
        let is_baseline =
            |row| Some(&self.row(row).point.algorithm) == self.results.baseline.as_ref();
        let mut rows = self.all();
        rows.retain(|&row| is_baseline(row));
        if let Some(&first) = rows.first() {
            let axes = self.parameter_axes();
            rows.retain(|&row| axes.iter().all(|it| self.cell(row, it) == self.cell(first, it)));
        }
        rows
    }

    /// A baseline from the row's own experiment comes before one from another.
    pub(super) fn pair(&self) -> Pairing {
        let mut places = self.places();
        let mut key = |row: RowIndex| (places(row), self.row(row).point.migration);
        let mut baselines = HashMap::<_, Vec<RowIndex>>::new();
        for row in self.baseline_rows() {
            baselines.entry(key(row)).or_default().push(row);
        }
        if baselines.is_empty() {
            return Pairing::default();
        }
        let partner = |row: RowIndex| {
            let is_foreign = |&other: &RowIndex| !self.part(row).rows.contains(&other);
            baselines.get(&key(row))?.iter().copied().min_by_key(is_foreign)
        };
        let partners: Vec<_> = self.all().into_iter().map(partner).collect();
        let differs = |&row: &RowIndex| partners[row].is_some_and(|it| self.differ(row, it));
        let unlike = self.all().into_iter().filter(differs);
        let unlike = unlike.map(|row| self.index.place(row, Source::Workload)).collect();
        Pairing { partners, unlike }
    }

    /// Whether both runs finished, on different instances.
    pub(crate) fn differ(&self, one: RowIndex, other: RowIndex) -> bool {
        let [one, other] = [one, other].map(|row| self.row(row).outcome.as_ref().ok());
        one.zip(other).is_some_and(|(one, other)| one.instance != other.instance)
    }

    /// The baseline's row at the same place.
    pub(crate) fn partner(&self, row: RowIndex) -> Option<RowIndex> {
        *self.pairing.partners.get(row)?
    }

    /// Whether the row's workload gives algorithms different instances, as an adversary does. Even
    /// where two happen to be equal they are not compared: those would be a biased sample.
    pub(crate) fn is_unpaired(&self, row: RowIndex) -> bool {
        self.pairing.unlike.contains(&self.index.place(row, Source::Workload))
    }

    /// The run's value over the baseline's on the same instance.
    pub(crate) fn quotient(&self, row: RowIndex) -> Option<f64> {
        let partner = self.partner(row).filter(|_| !self.is_unpaired(row))?;
        let [own, baseline] = [row, partner].map(|row| self.row(row).outcome.as_ref().ok());
        Some(ratio(&own?.value(), &baseline?.value()))
    }

    /// The mean of each instance's `values`, which are those of `rows`.
    pub(crate) fn by_instance(&self, rows: &[RowIndex], values: &[f64]) -> Vec<f64> {
        let mut runs: Vec<(u32, f64)> =
            rows.iter().map(|&row| self.instance(row)).zip(values.iter().copied()).collect();
        runs.sort_by_key(|&(instance, _)| instance);
        runs.chunk_by(|a, b| a.0 == b.0)
            .map(|runs| mean(&Vec::from_iter(runs.iter().map(|run| run.1))).unwrap_or(f64::NAN))
            .collect()
    }
}
