//! A binary of its own, in which nothing calls `serve_if_worker`.

use slackline_model::Instance;
use slackline_offline::{Options, SolveError, Solver, solve};

#[test]
fn a_program_that_cannot_serve_as_a_worker_is_told_so_and_starts_none() {
    let instance = Instance::parse("release,processing,deadline\n0,2,3\n0,2,3\n", "jobs").unwrap();
    let mut options = Options::new(1);
    assert_eq!(solve(&instance, &options).unwrap().upper, 1);
    options.solver = Solver::Milp;
    assert_eq!(solve(&instance, &options).unwrap_err(), SolveError::NoWorkers);
}
