//! The call to CBC. It is made only in a worker process.

use std::time::Instant;

use cbc_src as _;
use good_lp::solvers::SolutionStatus;
use good_lp::{Expression, ProblemVariables, ResolutionError, Solution, SolverModel, Variable};
use good_lp::{coin_cbc, variable};
use serde::{Deserialize, Serialize};

use super::rows::Row;
use crate::problem::solution::Assignment;

/// Put as much weight as possible into pools, each of which must satisfy all rows.
#[derive(Serialize, Deserialize)]
pub(super) struct Programme {
    pub(super) weights: Vec<f64>,
    pub(super) pools: usize,
    pub(super) rows: Vec<Row>,
    /// Only solutions with more weight are of interest.
    pub(super) cutoff: f64,
    pub(super) seconds: f64,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Answer {
    /// The pool of each job. Empty if nothing was found.
    pub(super) chosen: Assignment,
    /// CBC says that no solution is better than this one and than the cutoff. It can be wrong.
    pub(super) is_optimal: bool,
}

impl Programme {
    pub(super) fn solve(&self) -> Result<Answer, String> {
        let started = Instant::now();
        let mut variables = ProblemVariables::new();
        // The pools are alike, so they may be numbered in the order of their first jobs.
        let taken: Vec<Vec<Variable>> = (0..self.weights.len())
            .map(|job| variables.add_vector(variable().binary(), self.pools.min(job + 1)))
            .collect();
        let earned =
            |(pools, &weight): (&Vec<Variable>, &f64)| pools.iter().sum::<Expression>() * weight;
        let value: Expression = taken.iter().zip(&self.weights).map(earned).sum();
        // CBC has called worse solutions optimal when it was to maximise against a known one.
        let mut model = variables.minimise(-value).using(coin_cbc);
        for pools in &taken {
            model.add_constraint(pools.iter().sum::<Expression>().leq(1));
        }
        for pool in 0..self.pools {
            for Row { terms, capacity } in &self.rows {
                let term =
                    |&(job, units): &(u32, u32)| Some(*taken[job as usize].get(pool)? * units);
                model.add_constraint(
                    terms.iter().filter_map(term).sum::<Expression>().leq(*capacity),
                );
            }
        }
        let seconds = (self.seconds - started.elapsed().as_secs_f64()).max(0.0);
        model.set_parameter("timeMode", "elapsed");
        model.set_parameter("seconds", &format!("{seconds:.3}"));
        model.set_parameter("cutoff", &format!("{}", -self.cutoff));
        model.set_parameter("preprocess", "off");
        model.set_parameter("slogLevel", "0");

        let result = model.solve();
        // Near its time limit CBC reports both "infeasible" and "optimal" without cause.
        let is_in_time = started.elapsed().as_secs_f64() < 0.9 * self.seconds;
        match result {
            Ok(solution) => {
                let pool =
                    |pools: &Vec<Variable>| pools.iter().position(|&x| solution.value(x) > 0.5);
                let chosen: Assignment =
                    taken.iter().map(|pools| Some(pool(pools)? as u16)).collect();
                let weights = chosen.iter().zip(&self.weights).filter(|(pool, _)| pool.is_some());
                let value: f64 = weights.map(|(_, weight)| weight).sum();
                let is_optimal = is_in_time
                    && matches!(solution.status(), SolutionStatus::Optimal)
                    && solution.model().is_proven_optimal()
                    && (solution.model().obj_value() + value).abs() < 0.01 + 1e-6 * value;
                Ok(Answer { chosen, is_optimal })
            }
            Err(ResolutionError::Infeasible) => {
                Ok(Answer { chosen: Vec::new(), is_optimal: is_in_time })
            }
            Err(_) if !is_in_time => Ok(Answer { chosen: Vec::new(), is_optimal: false }),
            Err(error) => Err(error.to_string()),
        }
    }
}
