//! What ends a solve, and what a later one starts from.

use std::time::Duration;

use slackline_model::Instance;
use slackline_offline::{
    Optimum, Options, SolveError, Solver, WarmStart, parse_gap, parse_work_limit, resume, solve,
};

use crate::support::{serve_if_worker, solve_and_verify, verify};

/// No method proves its optimum.
fn hard() -> Instance {
    crate::cases::read("benchmark/tight-n1000-m4")
}

fn resume_and_verify(options: &Options, warm_start: &mut WarmStart) -> Optimum {
    let mut options = options.clone();
    options.certificate = true;
    let optimum = resume(&hard(), &options, warm_start).unwrap();
    verify(&hard(), &options, &optimum);
    optimum
}

fn counted(work: f64) -> Options {
    let mut options = Options::new(4);
    options.work_limit = Some(work);
    options
}

#[test]
fn counted_work_gives_one_schedule_whatever_the_threads_the_time_limit_and_the_certificate() {
    for migration in [false, true] {
        let mut options = counted(0.3);
        options.migration = migration;
        let first = solve_and_verify(&hard(), &options);
        (options.threads, options.time_limit) = (3, Duration::ZERO);
        let second = solve(&hard(), &options).unwrap();
        assert!(first.lower > 740 && first.upper < 800, "{}–{}", first.lower, first.upper);
        assert_eq!((first.upper, first.schedule.pieces), (second.upper, second.schedule.pieces));
    }
}

#[test]
fn a_solve_ends_at_its_gap() {
    let mut options = counted(1000.0);
    options.gap = 0.04;
    let found = solve_and_verify(&hard(), &options);
    let width = (found.upper - found.lower) as f64 / found.upper as f64;
    assert!(0.01 < width && width <= 0.04, "{width}");
}

#[test]
fn a_resumed_solve_keeps_its_bracket_but_only_for_the_same_problem() {
    let mut warm_start = WarmStart::default();
    let first = resume_and_verify(&counted(0.3), &mut warm_start);
    let second = resume_and_verify(&counted(1e-9), &mut warm_start);
    assert_eq!((second.lower, second.upper), (first.lower, first.upper));
    assert!(warm_start.bytes() > 1000);

    let mut more_machines = counted(1e-9);
    more_machines.machines = 8;
    assert!(resume_and_verify(&more_machines, &mut warm_start).lower > first.upper);
}

#[test]
fn a_hurried_solve_does_not_hold_the_next_one_back() {
    let (mut warm_start, mut hurried) = (WarmStart::default(), Options::new(4));
    hurried.time_limit = Duration::ZERO;
    resume_and_verify(&hurried, &mut warm_start);
    let resumed = resume_and_verify(&counted(0.05), &mut warm_start);
    assert_eq!(resumed.schedule.pieces, solve_and_verify(&hard(), &counted(0.05)).schedule.pieces);
    assert!(resume_and_verify(&hurried, &mut warm_start).upper <= resumed.upper);
}

#[test]
fn a_known_bracket_ends_a_solve_but_does_not_enter_its_answer() {
    let mut warm_start = WarmStart::default();
    warm_start.know(0, 1);
    let found = resume_and_verify(&counted(1000.0), &mut warm_start);
    assert!(found.statistics.is_empty() && found.upper == 1000);
}

#[test]
fn the_statistics_add_up_to_what_was_gained() {
    let (first, found) =
        (solve_and_verify(&hard(), &counted(1e-9)), solve_and_verify(&hard(), &counted(0.2)));
    let gains = found.statistics.iter().map(|method| (method.lower_gain, method.upper_gain));
    let gains = gains.fold((0, 0), |sums, gains| (sums.0 + gains.0, sums.1 + gains.1));
    assert_eq!(gains, (found.lower - first.lower, first.upper - found.upper));
}

#[test]
fn gaps_and_work_limits_are_read_or_refused() {
    assert_eq!(
        ["1%", "0.01", " 0.5 % ", "0"].map(|text| parse_gap(text).unwrap()),
        [0.01, 0.01, 0.005, 0.0]
    );
    assert!(["1", "100%", "-1%", "NaN", ""].iter().all(|text| parse_gap(text).is_err()));
    assert_eq!(parse_work_limit("1/4").unwrap(), 0.25);
    assert!(["0", "10s", "1e99"].iter().all(|text| parse_work_limit(text).is_err()));

    serve_if_worker();
    let mut options = counted(1.0);
    options.solver = Solver::Milp;
    for options in [options, counted(f64::NAN)] {
        assert!(matches!(solve(&hard(), &options), Err(SolveError::Input(_))));
    }
}
