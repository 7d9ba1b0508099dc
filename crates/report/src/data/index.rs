//! The workloads and points that rows share, each converted to cells once.

use std::collections::{BTreeMap, HashMap};
use std::hash::Hash;
use std::sync::Arc;

use rayon::prelude::*;
use slackline_model::Rational;
use slackline_results::{Column, Point, Row, Workload};

use super::{Cell, RowIndex};

/// What a column's value depends on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Source {
    Workload,
    Point,
    Run,
}

impl Source {
    pub(super) const ALL: [Self; 3] = [Self::Workload, Self::Point, Self::Run];

    pub(crate) fn of(column: &Column) -> Self {
        use Column::*;
        match column {
            Experiment | Workload | Family | Parameter(_) => Self::Workload,
            Epsilon | InverseEpsilon | Delta | DeltaFraction | DeltaEffective | InverseGap => {
                Self::Point
            }
            Algorithm | AlgorithmMigrates | Guaranteed | Bound | SharpBound => Self::Point,
            BoundSource | AlgorithmParameter(_) => Self::Point,
            Machines | Speed | Objective | Migration => Self::Point,
            _ => Self::Run,
        }
    }
}

pub(super) struct Index<'a> {
    pub(super) workloads: Vec<BTreeMap<&'a str, Cell<'a>>>,
    pub(super) points: Vec<Coordinates>,
    /// For each row, the places of its workload and its point.
    places: Vec<[usize; 2]>,
}

/// A point's exact numbers as floats. Converting them for every row would take most of the time.
pub(super) struct Coordinates {
    pub(super) epsilon: f64,
    pub(super) delta: Option<f64>,
    pub(super) delta_fraction: Option<f64>,
    pub(super) delta_effective: Option<f64>,
}

fn coordinates(point: &Point) -> Coordinates {
    let float = |number: &Option<Rational>| number.as_ref().map(Rational::to_f64);
    Coordinates {
        epsilon: point.epsilon.to_f64(),
        delta: float(&point.delta),
        delta_fraction: point.delta.as_ref().map(|delta| (delta / &point.epsilon).to_f64()),
        delta_effective: float(&point.delta_effective),
    }
}

fn parameters(workload: &Workload) -> BTreeMap<&str, Cell<'_>> {
    workload.parameters.iter().map(|(key, value)| (key.as_str(), value.into())).collect()
}

/// Numbers keys from 0, in the order in which they are first seen.
pub(super) fn number_of<K: Hash + Eq>(numbers: &mut HashMap<K, usize>, key: K) -> usize {
    let next = numbers.len();
    *numbers.entry(key).or_insert(next)
}

/// The different ones among `items`, and the place of each item among them.
fn distinct<'a, T>(items: impl Iterator<Item = &'a Arc<T>>) -> (Vec<&'a T>, Vec<usize>) {
    let (mut numbers, mut distinct) = (HashMap::new(), Vec::new());
    let place = |item: &'a Arc<T>| {
        let place = number_of(&mut numbers, Arc::as_ptr(item));
        distinct.extend((place == distinct.len()).then_some(&**item));
        place
    };
    let places = items.map(place).collect();
    (distinct, places)
}

impl<'a> Index<'a> {
    pub(super) fn new(rows: &'a [Row]) -> Self {
        let (workloads, of_workloads) = distinct(rows.iter().map(|row| &row.workload));
        let (points, of_points) = distinct(rows.iter().map(|row| &row.point));
        Self {
            workloads: workloads.into_iter().map(parameters).collect(),
            points: points.into_par_iter().map(coordinates).collect(),
            places: of_workloads.into_iter().zip(of_points).map(Into::into).collect(),
        }
    }

    /// How many workloads, points or runs there are.
    pub(super) fn count(&self, source: Source) -> usize {
        match source {
            Source::Workload => self.workloads.len(),
            Source::Point => self.points.len(),
            Source::Run => self.places.len(),
        }
    }

    /// Which of those is that of `row`.
    pub(super) fn place(&self, row: RowIndex, source: Source) -> usize {
        match source {
            Source::Workload => self.places[row][0],
            Source::Point => self.places[row][1],
            Source::Run => row,
        }
    }
}
