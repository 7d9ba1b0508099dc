//! The plan in a `sweep.json` of format 1 or 2.

use std::sync::Arc;

use serde::Deserialize;
use slackline_model::{Rational, Value};
use slackline_online::{AUDIT_COLUMNS, Algorithm, Algorithms, PARAMETER_ALIASES};
use slackline_results::{Parameter, Point};

use crate::plan::{Plan, configured, setting};

#[derive(Deserialize)]
struct OldManifest {
    plan: OldPlan,
}

#[derive(Deserialize)]
struct OldPlan {
    points: Vec<OldPoint>,
}

#[derive(Deserialize)]
struct OldPoint {
    beta: Option<Rational>,
    gamma: Option<Rational>,
}

/// Adds to `plan` what the present format did not find in `bytes`, which it was read from.
pub(crate) fn plan(plan: &mut Plan, bytes: &[u8]) -> serde_json::Result<()> {
    let old: OldManifest = serde_json::from_slice(bytes)?;
    let builtin = Algorithms::builtin();
    if plan.audit {
        plan.audit_columns = AUDIT_COLUMNS.iter().map(|&name| name.into()).collect();
    }
    for (point, OldPoint { beta, gamma }) in plan.points.iter_mut().zip(old.plan.points) {
        let point = Arc::make_mut(point);
        let is_users = plan.programs.contains_key(&point.algorithm);
        let known = builtin.get(&point.algorithm).ok().filter(|_| !is_users);
        if known.is_some_and(Algorithm::takes_constants) {
            let parameter = |(name, number): (&str, Option<Rational>)| Parameter {
                name: name.into(),
                is_default: number.is_none(),
                value: number.map(Value::Number),
            };
            let numbers = PARAMETER_ALIASES.into_iter().zip([beta, gamma]);
            point.parameters = numbers.map(parameter).collect();
        }
        point.bound_is_users = is_users && point.bound.is_some();
        if point.sharp_bound.is_none() {
            point.sharp_bound = known.and_then(|it| sharp_bound(it, point)).or(point.bound);
        }
    }
    Ok(())
}

/// It follows from the point, unless the algorithm has changed there.
fn sharp_bound(algorithm: &Algorithm, point: &Point) -> Option<f64> {
    // Only an algorithm with a δ′ had a bound of ours, and asking the others takes time.
    point.delta_effective.as_ref()?;
    let promise = configured(algorithm, point).ok()?.promise(&setting(point).ok()?).ok()?;
    let bound = promise.sharp_bound_against(point.machines, point.migration);
    bound.filter(|_| promise.revision == 0)
}
