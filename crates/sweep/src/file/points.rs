//! From axes to points, each with what its algorithm promises there.

use std::sync::Arc;

use rayon::prelude::*;
use slackline_model::{Commitment, InputError, Rational, Value};
use slackline_online::{Algorithm, Promise, Setting};
use slackline_results::{Parameter, Point};

use super::axes::Axes;
use crate::panics;
use crate::plan::MAX_ROWS;

/// Combinations of ε, δ, m, β, γ, algorithm and migration.
const MAX_POINTS: usize = 1_000_000;

/// How much is worked out for each point.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Detail {
    Whole,
    /// Enough to validate and count. An algorithm can refuse only too small or too fine a δ′, so it
    /// is asked once for each ε, at the least δ. That promise stands in for the others.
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

    let at_epsilon =
        |(epsilon, deltas): (_, &Vec<_>)| points_at_epsilon(axes, epsilon, deltas, detail);
    let points: Vec<_> = axes.epsilon.par_iter().zip(&deltas).map(at_epsilon).collect();
    let points = points.into_iter().collect::<Result<Vec<_>, _>>();
    let points = points.map_err(|error| axes.grid.error(error.to_string()))?;
    Ok(points.into_iter().flatten().flatten().collect())
}

fn points_per_pair(axes: &Axes) -> u128 {
    let constants = axes.beta.len() as u128 * axes.gamma.len() as u128;
    let runs = axes.algorithms.iter().map(|it| if it.takes_constants() { constants } else { 1 });
    runs.sum::<u128>() * (axes.machines.len() * axes.migration.len()) as u128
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

/// The points of each m and δ.
fn points_at_epsilon(
    axes: &Axes,
    epsilon: &Rational,
    deltas: &[Option<Rational>],
    detail: Detail,
) -> Result<Vec<Vec<Arc<Point>>>, InputError> {
    let setting = |delta: &Option<Rational>, machines| {
        delta.iter().try_for_each(|delta| require_exact(delta, epsilon))?;
        Setting::new(epsilon.clone(), delta.clone(), machines)
    };
    let mut stand_ins = Vec::new();
    if let Some(least) = deltas.iter().min().filter(|_| detail == Detail::Outline) {
        for algorithm in &axes.algorithms {
            stand_ins.push(promise(algorithm, &setting(least, axes.machines[0])?)?);
        }
    }
    let at = |index: usize| {
        let (machines, delta) =
            (axes.machines[index / deltas.len()], &deltas[index % deltas.len()]);
        points_at(axes, &setting(delta, machines)?, &stand_ins)
    };
    // Collected first, so that the error is that of the first point.
    let points: Vec<_> = (0..axes.machines.len() * deltas.len()).into_par_iter().map(at).collect();
    points.into_iter().collect()
}

/// `stand_ins` is empty, or has a promise for each algorithm.
fn points_at(
    axes: &Axes,
    plain: &Setting,
    stand_ins: &[Promise],
) -> Result<Vec<Arc<Point>>, InputError> {
    let mut points = Vec::new();
    for (index, &algorithm) in axes.algorithms.iter().enumerate() {
        let (betas, gammas) = match algorithm.takes_constants() {
            true => (&axes.beta[..], &axes.gamma[..]),
            false => (&[None][..], &[None][..]),
        };
        for (beta, gamma) in betas.iter().flat_map(|beta| gammas.iter().map(move |it| (beta, it))) {
            let setting = plain.clone().with_constants(beta.clone(), gamma.clone())?;
            let promise = match stand_ins.get(index) {
                Some(stand_in) => stand_in,
                None => &promise(algorithm, &setting)?,
            };
            for &migration in &axes.migration {
                let mut point = point(algorithm, &setting, promise, migration);
                if stand_ins.is_empty() {
                    point.bound = promise
                        .bound_against(point.machines, migration)
                        .map(|bound| bound.to_f64());
                    point.sharp_bound = promise.sharp_bound_against(point.machines, migration);
                }
                points.push(Arc::new(point));
            }
        }
    }
    Ok(points)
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

/// Without its bounds.
fn point(algorithm: &Algorithm, setting: &Setting, promise: &Promise, migration: bool) -> Point {
    let constants = [("beta", &setting.beta), ("gamma", &setting.gamma)];
    let parameters =
        constants.iter().filter(|_| algorithm.takes_constants()).map(|(name, value)| {
            let value = value.as_ref().cloned().map(Value::Number);
            Parameter { name: (*name).into(), is_default: value.is_none(), value }
        });
    Point {
        delta: setting.delta.clone(),
        delta_effective: promise.delta_effective.clone(),
        machines: setting.machines,
        migration,
        parameters: parameters.collect(),
        algorithm_migrates: promise.migrates,
        guaranteed: promise.guaranteed,
        ..Point::new(algorithm.name(), setting.epsilon.clone())
    }
}
