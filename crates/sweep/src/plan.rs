//! The grid, spelled out. It needs no algorithm, family or input file, so a folder can hold it.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use slackline_model::{InputError, Rational};
use slackline_online::Setting;
use slackline_results::{Point, Workload};

use crate::key::Key;
use crate::stopping::Stopping;

/// Rows in one experiment.
pub(crate) const MAX_ROWS: usize = 20_000_000;

/// Rows go by source, then repetition, then point.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Plan {
    pub(crate) seed: u64,
    pub(crate) audit: bool,
    #[serde(flatten)]
    pub(crate) stopping: Stopping,
    /// For each algorithm that is not built in, the checksum of the program that brings it.
    pub(crate) programs: BTreeMap<String, String>,
    /// The further columns that the workloads and the audit announce.
    pub(crate) extras: BTreeSet<String>,
    pub(crate) sources: Vec<Source>,
    /// By ε, m, δ, algorithm, β, γ and migration, so that those which share work are neighbours.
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
}

/// One instance on one number of machines, with the points that run on it.
#[derive(Clone, Debug)]
pub(crate) struct Task {
    /// How many tasks come before it. This decides its shard.
    pub(crate) place: usize,
    /// The number of its first row, from 1.
    pub(crate) first_row: usize,
    pub(crate) source: usize,
    pub(crate) repetition: usize,
    pub(crate) points: Range<usize>,
}

/// A plan with its keys and tasks.
#[derive(Clone)]
pub(crate) struct Grid {
    pub(crate) plan: Plan,
    source_keys: Vec<Key>,
    /// Of ε and m.
    place_keys: Vec<Key>,
    /// Of all that an algorithm is told.
    point_keys: Vec<Key>,
    /// The points that share an instance: of an ordinary source, and of an adaptive one.
    groups: [Vec<Range<usize>>; 2],
}

impl Plan {
    pub(crate) fn rows(&self) -> usize {
        let repetitions = self.sources.iter().map(|source| source.repetitions);
        repetitions.fold(0, usize::saturating_add).saturating_mul(self.points.len())
    }

    /// Whether the run at `point` may need the optimum's schedule. Each blocking variant has a δ′.
    pub(crate) fn is_audited(&self, point: usize) -> bool {
        self.audit && self.points[point].delta_effective.is_some()
    }

    fn point_key(&self, point: &Point) -> Key {
        let Point { epsilon, machines, algorithm, .. } = point;
        let [delta, beta, gamma] =
            [point.delta.as_ref(), point.number("beta"), point.number("gamma")]
                .map(|number| number.map(Rational::to_string).unwrap_or_default());
        let numbers = format!("{epsilon} {machines} {delta} {beta} {gamma}");
        let program = self.programs.get(algorithm).map_or("", String::as_str);
        Key::of(&[numbers.as_bytes(), algorithm.as_bytes(), program.as_bytes()])
    }
}

impl Task {
    /// The number and the point of each of its rows.
    pub(crate) fn rows(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        (self.first_row..).zip(self.points.clone())
    }
}

impl Grid {
    pub(crate) fn new(plan: Plan) -> Self {
        let source_key = |source: &Source| format!("{} {}", plan.seed, source.identity);
        let source_keys = plan.sources.iter().map(|it| Key::of_text(&source_key(it))).collect();
        let place_key =
            |point: &Point| Key::of_text(&format!("{} {}", point.epsilon, point.machines));
        let (place_keys, point_keys): (Vec<Key>, Vec<Key>) =
            plan.points.par_iter().map(|point| (place_key(point), plan.point_key(point))).unzip();
        let groups = [equal_neighbours(&place_keys), equal_neighbours(&point_keys)];
        Self { plan, source_keys, place_keys, point_keys, groups }
    }

    /// Every task, in the order of their rows.
    pub(crate) fn tasks(&self) -> impl Iterator<Item = Task> {
        let instances = self.plan.sources.iter().enumerate().flat_map(|(index, source)| {
            let groups = &self.groups[usize::from(source.adaptive)];
            (0..source.repetitions).map(move |repetition| (index, repetition, groups))
        });
        let (mut tasks, mut rows) = (0, 0);
        instances.flat_map(move |(source, repetition, groups)| {
            let before = (tasks, rows);
            (tasks, rows) = (tasks + groups.len(), rows + self.plan.points.len());
            (before.0..).zip(groups).map(move |(place, points)| {
                let first_row = before.1 + points.start + 1;
                Task { place, first_row, source, repetition, points: points.clone() }
            })
        })
    }

    /// The task behind the row with this number.
    pub(crate) fn task_of_row(&self, row: usize) -> Option<Task> {
        self.tasks().find(|task| task.rows().any(|(number, _)| number == row))
    }

    /// The key of all that decides which instance a task has, and on how many machines.
    pub(crate) fn task_key(&self, task: &Task) -> Key {
        let adaptive = self.plan.sources[task.source].adaptive;
        let keys = if adaptive { &self.point_keys } else { &self.place_keys };
        Key::of(&[
            self.source_keys[task.source].bytes(),
            keys[task.points.start].bytes(),
            &(task.repetition as u64).to_le_bytes(),
        ])
    }

    pub(crate) fn run_key(&self, problem: Key, point: usize) -> Key {
        let key = problem.of_run(self.point_keys[point]);
        if self.plan.audit { Key::of(&[key.bytes(), b"audit"]) } else { key }
    }

    /// One point for each of a task's runs. A run serves the rows of both optima.
    pub(crate) fn runs(&self, task: &Task) -> impl Iterator<Item = usize> {
        let (first, keys) = (task.points.start, &self.point_keys);
        task.points.clone().filter(move |&point| point == first || keys[point - 1] != keys[point])
    }

    /// The optima that a task's rows need: whether each is the migratory one, which comes last.
    pub(crate) fn optima(&self, task: &Task) -> impl Iterator<Item = bool> {
        let points = &self.plan.points[task.points.clone()];
        let needed = |&migration: &bool| points.iter().take(2).any(|it| migrates(it) == migration);
        [false, true].into_iter().filter(needed)
    }
}

/// Whether a point needs the migratory optimum. On one machine the two are the same.
pub(crate) fn migrates(point: &Point) -> bool {
    point.migration && point.machines > 1
}

/// What the algorithm is told at `point`.
pub(crate) fn setting(point: &Point) -> Result<Setting, InputError> {
    Setting::new(point.epsilon.clone(), point.delta.clone(), point.machines)?
        .with_constants(point.number("beta").cloned(), point.number("gamma").cloned())
}

fn equal_neighbours(keys: &[Key]) -> Vec<Range<usize>> {
    let mut end = 0;
    let range = |equal: &[Key]| {
        end += equal.len();
        end - equal.len()..end
    };
    keys.chunk_by(Key::eq).map(range).collect()
}
