//! From axes to points, each with what its algorithm promises there.

use std::sync::Arc;

use rayon::prelude::*;
use slackline_model::text::quoted;
use slackline_model::{Commitment, InputError, Rational};
use slackline_online::{Algorithm, Promise, Setting};
use slackline_results::Point;

use super::axes::Axes;
use super::parameters::Configured;
use crate::panics;
use crate::plan::MAX_ROWS;

/// Combinations of the grid's values, the algorithms with their parameters, and migration.
const MAX_POINTS: usize = 1_000_000;

/// How much is worked out for each point.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Detail {
    Whole,
    /// Enough to validate and count: each algorithm is asked only at the least and the greatest δ of
    /// each ε. Its promise at the greatest stands in for those between.
    Outline,
}

impl Detail {
    /// A small grid is worked out whole, so that each value of a figure's filter can be checked.
    pub(super) fn for_grid(self, axes: &Axes) -> Self {
        let points = points_per_pair(axes) * (axes.epsilon.len() * axes.delta.len()) as u128;
        if points <= 10_000 { Self::Whole } else { self }
    }
}

/// The points in the plan's order. Each will run on `instances` instances.
pub(super) fn spell_out(
    axes: &Axes,
    instances: usize,
    detail: Detail,
    notes: &mut Vec<String>,
) -> Result<Vec<Arc<Point>>, InputError> {
    let per_pair = points_per_pair(axes);
    let pairs = axes.epsilon.len() * axes.delta.len();
    require_at_most(axes, per_pair * pairs as u128, MAX_POINTS, "points")?;
    let deltas: Vec<_> =
        axes.epsilon.par_iter().map(|epsilon| deltas_below(axes, epsilon)).collect();
    let kept: usize = deltas.iter().map(Vec::len).sum();
    require_at_most(axes, per_pair * kept as u128 * instances as u128, MAX_ROWS, "runs")?;
    if kept == 0 {
        let entry = axes.grid.get("delta").or(axes.grid.get("delta_fraction"));
        let message = "every grid point has δ ≥ ε, so nothing is left; use a δ below ε, such as \
                       delta_fraction = 0.5";
        return Err(entry.map_or_else(|| axes.grid.error(message), |entry| entry.error(message)));
    }
    if kept < pairs {
        let [left_out, all] = [pairs - kept, pairs].map(|pairs| pairs * axes.machines.len());
        let pairs = pairs - kept;
        notes.push(format!(
            "left out {left_out} of {all} grid points for δ ≥ ε ({pairs} of the pairs of ε and δ)"
        ));
    }

    let mut places = Vec::new();
    for (epsilon, deltas) in axes.epsilon.iter().zip(&deltas) {
        for &machines in &axes.machines {
            places.extend(axes.objective.iter().map(|&it| (epsilon, machines, it, deltas)));
        }
    }
    let at_place = |&(epsilon, machines, objective, deltas): &(&Rational, _, _, &Vec<_>)| {
        let setting = |delta: &Option<Rational>| {
            delta.iter().try_for_each(|delta| require_exact(delta, epsilon))?;
            Ok(Setting::new(epsilon.clone(), delta.clone(), machines)?.with_objective(objective))
        };
        points_at_place(axes, deltas, setting, detail)
    };
    // Collected first, so that the error is that of the first point.
    let points: Vec<_> = places.par_iter().map(at_place).collect();
    let points = points.into_iter().collect::<Result<Vec<_>, _>>();
    let points = points.map_err(|error| axes.grid.error(error.to_string()))?;
    let points: Vec<_> = points.into_iter().flatten().flatten().collect();
    explain_gaps(axes, &points, kept, notes)?;
    Ok(points)
}

fn points_per_pair(axes: &Axes) -> u128 {
    let Axes { machines, objective, speed, algorithms, migration, .. } = axes;
    let lengths = [machines.len(), objective.len(), speed.len(), algorithms.len(), migration.len()];
    lengths.into_iter().map(|length| length as u128).product()
}

fn require_at_most(axes: &Axes, count: u128, limit: usize, noun: &str) -> Result<(), InputError> {
    if count <= limit as u128 {
        return Ok(());
    }
    Err(axes.grid.error(format!(
        "the grid is too large: it has {count} {noun}, and the limit is {limit}; use fewer \
         values or repetitions, or split the experiment"
    )))
}

fn deltas_below(axes: &Axes, epsilon: &Rational) -> Vec<Option<Rational>> {
    let unit = if axes.delta_is_fraction { epsilon.clone() } else { 1.into() };
    let deltas = axes.delta.iter().map(|delta| delta.as_ref().map(|delta| delta * &unit));
    deltas.filter(|delta| delta.as_ref().is_none_or(|delta| delta < epsilon)).collect()
}

/// The points of one ε, m and objective, for each δ.
fn points_at_place(
    axes: &Axes,
    deltas: &[Option<Rational>],
    setting: impl Fn(&Option<Rational>) -> Result<Setting, InputError> + Sync,
    detail: Detail,
) -> Result<Vec<Vec<Arc<Point>>>, InputError> {
    let (least, greatest) = (deltas.iter().min(), deltas.iter().max());
    let stand_ins = greatest.filter(|_| detail == Detail::Outline && deltas.len() > 2);
    let stand_ins = stand_ins.map(|delta| points_at(axes, &setting(delta)?)).transpose()?;
    let at = |delta: &Option<Rational>| match &stand_ins {
        Some(stand_ins) if Some(delta) != least => {
            let moved = |point: &Arc<Point>| Point { delta: delta.clone(), ..Point::clone(point) };
            setting(delta).map(|_| stand_ins.iter().map(moved).map(Arc::new).collect())
        }
        _ => points_at(axes, &setting(delta)?),
    };
    let points: Vec<_> = deltas.par_iter().map(at).collect();
    points.into_iter().collect()
}

fn points_at(axes: &Axes, setting: &Setting) -> Result<Vec<Arc<Point>>, InputError> {
    let mut points = Vec::new();
    for speed in &axes.speed {
        for Configured { algorithm, parameters } in &axes.algorithms {
            let promise = match promise(&algorithm.clone().at_speed(speed.clone())?, setting) {
                Err(_) if !algorithm.suits(setting) => continue,
                promise => promise?,
            };
            let machines = setting.machines;
            points.extend(axes.migration.iter().map(|&migration| {
                let bound = promise.bound_against(machines, migration).map(|it| it.to_f64());
                Arc::new(Point {
                    delta: setting.delta.clone(),
                    delta_effective: promise.delta_effective.clone(),
                    machines,
                    speed: speed.clone(),
                    objective: setting.objective,
                    migration,
                    parameters: parameters.clone(),
                    algorithm_migrates: promise.migrates,
                    guaranteed: promise.guaranteed,
                    revision: promise.revision,
                    bound,
                    sharp_bound: promise.own_bound().into_iter().chain(bound).reduce(f64::min),
                    bound_is_users: bound.is_some() && !promise.bound_is_published,
                    ..Point::new(algorithm.name(), setting.epsilon.clone())
                })
            }));
        }
    }
    Ok(points)
}

/// An algorithm has no points at an objective or an m that it refuses. `pairs` counts ε and δ.
fn explain_gaps(
    axes: &Axes,
    points: &[Arc<Point>],
    pairs: usize,
    notes: &mut Vec<String>,
) -> Result<(), InputError> {
    let all = pairs * points_per_pair(axes) as usize;
    for name in axes.distinct_algorithms().map(Algorithm::name).filter(|_| points.len() < all) {
        let settings = axes.algorithms.iter().filter(|it| it.algorithm.name() == name).count();
        let made = points.iter().filter(|point| point.algorithm == name).count();
        let shown = quoted(name);
        if made == 0 {
            let fix = "change `objective` or `machines`, or remove it from `algorithms`";
            return Err(axes.grid.error(format!("{shown} is for no point of this grid; {fix}")));
        } else if made < all / axes.algorithms.len() * settings {
            notes.push(format!("left out {shown} where it is not for the objective or for m"));
        }
    }
    Ok(())
}

/// An algorithm that panics here will do so again in its runs, which then fail one by one.
fn promise(algorithm: &Algorithm, setting: &Setting) -> Result<Promise, InputError> {
    let promise = panics::catch("the algorithm", || algorithm.promise(setting))
        .unwrap_or(Ok(Promise::new(Commitment::None)))
        .map_err(|error| error.about(algorithm.name()))?;
    promise.delta_effective.iter().try_for_each(|delta| require_exact(delta, &setting.epsilon))?;
    Ok(promise)
}

fn require_exact(delta: &Rational, epsilon: &Rational) -> Result<(), InputError> {
    if delta.numer().max(delta.denom()) < i128::MAX {
        return Ok(());
    }
    let epsilon = epsilon.to_decimal();
    Err(InputError::new(format!("δ at ε = {epsilon} is beyond exact time; use fewer digits")))
}
