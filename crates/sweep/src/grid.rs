//! A plan cut into tasks, with the keys under which the journal knows their work.

use std::ops::Range;

use rayon::prelude::*;
use slackline_model::Value;
use slackline_online::PARAMETER_ALIASES;
use slackline_results::Point;

use crate::key::Key;
use crate::plan::{Plan, Source};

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
    /// Of ε, m and the objective.
    place_keys: Vec<Key>,
    /// Of all that an algorithm is told.
    point_keys: Vec<Key>,
    /// The points that share an instance: of an ordinary source, and of an adaptive one.
    groups: [Vec<Range<usize>>; 2],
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
        let place_key = |point: &Point| {
            Key::of_text(&format!("{} {}", point.epsilon, point.machines)).under(point.objective)
        };
        let (place_keys, point_keys): (Vec<Key>, Vec<Key>) =
            plan.points.par_iter().map(|point| (place_key(point), point_key(&plan, point))).unzip();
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
        [false, true].into_iter().filter(|_| self.plan.stopping.solves()).filter(needed)
    }
}

/// Whether a point needs the migratory optimum. On one machine the two are the same.
pub(crate) fn migrates(point: &Point) -> bool {
    point.migration && point.machines > 1
}

/// A parameter at its default is left out, so that naming that value costs no runs.
fn point_key(plan: &Plan, point: &Point) -> Key {
    let Point { epsilon, machines, algorithm, speed, revision, .. } = point;
    let traits = plan.traits_of(point);
    let exact = |value: &Value| match value {
        Value::Number(number) => number.to_string(),
        Value::Text(text) => format!("{text:?}"),
    };
    let chosen = |name: &str| {
        let value = point.parameter(name)?.value.as_ref();
        value.filter(|&value| traits.defaults.get(name) != Some(value)).map(exact)
    };
    let delta = point.delta.as_ref().map(ToString::to_string).unwrap_or_default();
    let aliased = PARAMETER_ALIASES.map(|name| chosen(name).unwrap_or_default()).join(" ");
    let numbers = format!("{epsilon} {machines} {delta} {aliased}");
    let program = plan.programs.get(algorithm).map_or("", String::as_str);

    let others = point.parameters.iter().filter(|it| !PARAMETER_ALIASES.contains(&&*it.name));
    let mut more: String =
        others.filter_map(|it| Some(format!(" {:?}={}", it.name, chosen(&it.name)?))).collect();
    more.extend((*speed != 1.into()).then(|| format!(" speed={speed}")));
    more.extend((*revision > 0).then(|| format!(" revision={revision}")));
    more.extend(traits.randomised.then(|| format!(" trials={} seed={}", plan.trials, plan.seed)));
    let key = Key::of(&[numbers.as_bytes(), algorithm.as_bytes(), program.as_bytes()]);
    key.under(point.objective).and(&more)
}

fn equal_neighbours(keys: &[Key]) -> Vec<Range<usize>> {
    let mut end = 0;
    let range = |equal: &[Key]| {
        end += equal.len();
        end - equal.len()..end
    };
    keys.chunk_by(Key::eq).map(range).collect()
}
