//! Warnings of what an experiment says to no effect: idle keys, and filter values that no run has.

use std::collections::BTreeSet;

use slackline_model::text::{quoted, unknown_name};
use slackline_model::{InputError, Rational};
use slackline_results::{Column, FilterValue, Point, Status};
use slackline_workload::Workload;

use super::axes::Axes;
use super::document::{Entry, Table};
use super::points::Detail;
use super::presentation::Presentation;
use super::workloads::Variant;
use crate::panics;
use crate::plan::{self, Plan};

/// A warning lists no more values than this.
const MOST_LISTED: usize = 50;
const EMPTY: &str = "none";

/// What the workloads say of their files, and the keys that are idle in all variants of a table.
pub(super) fn of_workloads(variants: &[Variant]) -> Vec<InputError> {
    let mut warnings = Vec::new();
    for table in variants.chunk_by(|a, b| a.table == b.table) {
        let is_idle = |key| table.iter().all(|it| it.workload.idle_keys().contains_key(key));
        let idle = table[0].workload.idle_keys().iter().filter(|(key, _)| is_idle(*key));
        let of_files = BTreeSet::from_iter(table.iter().flat_map(|it| it.workload.warnings()));
        let all = idle.map(|(_, warning)| warning).chain(of_files);
        warnings.extend(all.map(|warning| InputError::new(warning).at_line(table[0].line)));
    }
    warnings
}

/// The keys outside the workloads that change no row of `plan`.
pub(super) fn of_keys(
    top: &Table,
    plan: &Plan,
    workloads: &[Workload],
    axes: &Axes,
) -> Vec<InputError> {
    let asks_for_many = |entry: &Entry| entry.count(1..=1).is_err();
    let repetitions = (top.get("repetitions").filter(asks_for_many))
        .filter(|_| plan.sources.iter().all(|source| source.repetitions == 1))
        .map(|entry| (entry, "each workload has only one instance, so it runs once"));
    let is_randomised = plan.traits.values().any(|traits| traits.randomised);
    let seed = (top.get("seed"))
        .filter(|_| !is_randomised && workloads.iter().all(|it| !it.varies().repetition))
        .map(|entry| (entry, "no workload is random"));
    let trials = (top.get("trials").filter(|_| !is_randomised))
        .map(|entry| (entry, "none of the `algorithms` is declared as randomised"));
    let delta = (axes.grid.get("delta").or(axes.grid.get("delta_fraction")))
        .filter(|_| ignores_delta(plan, axes) == Some(true))
        .map(|entry| (entry, "none of the `algorithms` uses δ; add one that commits by it"));
    let audit = (top.get("audit"))
        .filter(|_| plan.audit && axes.distinct_algorithms().all(|it| it.measures().is_empty()))
        .map(|entry| (entry, "none of the `algorithms` has an audit"));
    let of_optimum = |key| top.get("optimum")?.table().ok()?.get(key);
    let limits = (["time_limit", "work_limit", "gap"].into_iter().filter_map(of_optimum))
        .filter(|_| !plan.stopping.solves())
        .map(|entry| (entry, "the optimum is left out"));
    let migration = of_optimum("migration")
        .filter(|_| plan.points.iter().all(|point| point.machines == 1))
        .filter(|_| plan.points.iter().any(|point| point.migration))
        .map(|entry| (entry, "nothing migrates on one machine; add `machines` to [grid]"));
    let warning = |(entry, why): (Entry, &str)| {
        InputError::new(format!("`{}` has no effect: {why}", entry.key)).at_line(entry.line())
    };
    let single = [repetitions, seed, trials, delta, audit, migration];
    single.into_iter().flatten().chain(limits).map(warning).collect()
}

/// A built-in algorithm that uses δ commits by it. An adversary or a user's code may look at it.
fn ignores_delta(plan: &Plan, axes: &Axes) -> Option<bool> {
    if !plan.programs.is_empty() || plan.sources.iter().any(|source| source.adaptive) {
        return Some(false);
    }
    let with = plan::setting(plan.points.iter().find(|point| point.delta.is_some())?).ok()?;
    let mut without = with.clone();
    without.delta = None;
    Some(axes.distinct_algorithms().all(|algorithm| {
        // One that takes a built-in name may be a user's, and panic.
        let promise = |setting| panics::catch("the algorithm", || algorithm.promise(setting));
        let commitment = |setting| Some(promise(setting).ok()?.ok()?.commitment);
        commitment(&with) == commitment(&without)
    }))
}

/// The values in the filters of figures and tables that no row of `plan` has.
pub(super) fn of_filters(
    top: &Table,
    presentation: &Presentation,
    plan: &Plan,
    detail: Detail,
) -> Vec<InputError> {
    let (columns, mut warnings) = (plan.columns(), Vec::new());
    let entries = |key| top.get(key).map(Entry::items).unwrap_or_default();
    let of_figures = presentation.figures.iter().map(|it| &it.filter).zip(entries("figure"));
    let of_tables = presentation.tables.iter().map(|it| &it.filter).zip(entries("table"));
    for (filter, table) in of_figures.chain(of_tables) {
        let entry = table.table().ok().and_then(|table| table.get("filter")).unwrap_or(table);
        for (name, wanted) in filter {
            let Some(present) = columns.get(name).ok().and_then(|it| values(it, plan, detail))
            else {
                continue;
            };
            for readings in wanted.iter().map(readings) {
                if !readings.iter().any(|reading| present.contains(reading)) {
                    warnings.push(entry.blame(absent(name, &readings[0], &present)));
                }
            }
        }
    }
    warnings
}

fn absent(column: &str, value: &str, present: &BTreeSet<String>) -> InputError {
    match present.len() {
        ..=MOST_LISTED => {
            unknown_name("value", value, present).about(format!("no run has this {column}"))
        }
        _ => InputError::new(format!("no run has {column} = {}; correct it", quoted(value))),
    }
}

/// The texts that a value stands for, first as it is written. Numbers are the floats of the table.
fn readings(value: &FilterValue) -> Vec<String> {
    match value {
        FilterValue::Flag(flag) => vec![flag.to_string(), u8::from(*flag).to_string()],
        FilterValue::Number(number) => vec![number.to_string()],
        FilterValue::Text(text) => {
            [text.clone()].into_iter().chain(text.parse().ok().as_ref().map(float)).collect()
        }
    }
}

fn float(number: &Rational) -> String {
    number.to_f64().to_string()
}

fn cell(value: Option<&slackline_model::Value>) -> String {
    match value {
        Some(slackline_model::Value::Number(number)) => float(number),
        other => other.map_or(EMPTY.into(), ToString::to_string),
    }
}

/// What the rows will have in `column`, if that is known before they are run.
fn values(column: &Column, plan: &Plan, detail: Detail) -> Option<BTreeSet<String>> {
    let workloads = plan.sources.iter().map(|source| &source.workload);
    let texts = |of: fn(&Point) -> String| plan.points.iter().map(|point| of(point)).collect();
    let numbers = |of: fn(&Point) -> Option<Rational>| {
        let distinct = BTreeSet::from_iter(plan.points.iter().map(|point| of(point)));
        distinct.iter().map(|number| number.as_ref().map_or(EMPTY.into(), float)).collect()
    };
    Some(match column {
        Column::Guaranteed | Column::DeltaEffective if detail == Detail::Outline => return None,
        Column::Workload => workloads.map(|workload| workload.name.clone()).collect(),
        Column::Family => workloads.map(|workload| workload.family.clone()).collect(),
        Column::Parameter(key) => workloads.map(|it| cell(it.parameters.get(&**key))).collect(),
        Column::Repetition => {
            let most = plan.sources.iter().map(|source| source.repetitions).max()?;
            (0..most).map(|repetition| repetition.to_string()).collect()
        }
        Column::Status => Status::ALL.map(|status| status.name().into()).into(),
        Column::Algorithm => texts(|it| it.algorithm.clone()),
        Column::Machines => texts(|it| it.machines.to_string()),
        Column::Migration => texts(|it| it.migration.to_string()),
        Column::Guaranteed => texts(|it| it.guaranteed.to_string()),
        Column::AlgorithmMigrates => texts(|it| it.algorithm_migrates.to_string()),
        Column::Epsilon => numbers(|it| Some(it.epsilon.clone())),
        Column::InverseEpsilon => numbers(|it| Some(it.epsilon.recip())),
        Column::Delta => numbers(|it| it.delta.clone()),
        Column::DeltaFraction => numbers(|it| Some(it.delta.as_ref()? / &it.epsilon)),
        Column::InverseGap => numbers(|it| Some(&it.epsilon / (&it.epsilon - it.delta.as_ref()?))),
        Column::DeltaEffective => numbers(|it| it.delta_effective.clone()),
        Column::Speed => numbers(|it| Some(it.speed.clone())),
        Column::Objective => texts(|it| it.objective.name().into()),
        Column::AlgorithmParameter(name) => plan
            .points
            .iter()
            .map(|it| cell(it.parameter(name).and_then(|it| it.value.as_ref())))
            .collect(),
        _ => return None,
    })
}
