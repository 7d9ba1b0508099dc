//! The verdicts on weights, on real runs that are then changed in one way for each.

use std::sync::Arc;

use slackline_model::{Objective, Rational};
use slackline_online::Algorithms;
use slackline_report::{Outcome, Verdict};
use slackline_results::{Results, Row};
use slackline_sweep::{Experiment, Options};
use slackline_workload::Families;

const EXPERIMENTS: [&str; 3] = [
    "algorithms = ['greedy', 'doubling']\nworkload = [{ family = 'greedy-tight' }]\n\
     grid = { epsilon = [0.1, 0.5], objective = 'size' }",
    "algorithms = ['greedy', 'blocking']\nworkload = [{ family = 'ransom' }]\n\
     grid = { epsilon = 0.5, delta = ['none', 0.4], objective = 'weight' }",
    "algorithms = ['toll']\nworkload = [{ family = 'poisson', jobs = 8, weights = 'random' }]\n\
     grid = { epsilon = [0.1, 0.5], objective = 'weight' }",
];

fn results() -> Vec<Results> {
    let (algorithms, families) = (Algorithms::builtin(), Families::builtin());
    let run = |text| {
        let experiment = Experiment::embedded("weighted", text, &algorithms, &families).unwrap();
        experiment.run(tempfile::tempdir().unwrap().path(), &Options::new(1)).unwrap().results()
    };
    EXPERIMENTS.map(run).into()
}

fn verdicts(results: &[Results]) -> Vec<Verdict> {
    slackline_paper::study(results, &|_, _| None).groups.swap_remove(1).verdicts
}

/// The first letter of each outcome, after `change` to the rows of `algorithm`.
fn outcomes(results: &[Results], algorithm: &str, change: impl Fn(&mut Row)) -> String {
    let mut results = results.to_vec();
    let rows = results.iter_mut().flat_map(|results| &mut results.rows);
    rows.filter(|row| row.point.algorithm == algorithm).for_each(change);
    let letter = |verdict: &Verdict| match verdict.outcome {
        Outcome::Holds { .. } => 'h',
        Outcome::Violated => 'v',
        Outcome::NotDecided => 'd',
        Outcome::NotTested => 't',
    };
    verdicts(&results).iter().map(letter).collect()
}

fn scale_value(factor: Rational) -> impl Fn(&mut Row) {
    move |row| {
        let run = row.outcome.as_mut().unwrap();
        *run = run.clone().with_value(run.value() * &factor);
    }
}

#[test]
fn each_remark_holds_and_can_be_violated_or_left_open() {
    let results = &results();
    assert_eq!(outcomes(results, "", |_| ()), "hhhh");
    for verdict in verdicts(results) {
        assert!(verdict.remarks.iter().any(|it| it.contains("no peer review")), "{verdict:?}");
        assert!(!format!("{verdict:?}").contains("NaN"), "{verdict:?}");
    }
    assert_eq!(outcomes(results, "greedy", scale_value(Rational::new(999, 1000))), "vhhh");
    assert_eq!(outcomes(results, "doubling", scale_value(Rational::new(1, 5))), "hvhh");
    assert_eq!(outcomes(results, "blocking", scale_value(Rational::new(1001, 1000))), "hhvh");
    assert_eq!(outcomes(results, "toll", scale_value(Rational::new(1, 200))), "hhhv");
    // A better `greedy` does not reach its bound, is no control, and escapes the game.
    assert_eq!(outcomes(results, "greedy", scale_value(3.into())), "ddvh");
    assert_eq!(outcomes(results, "blocking", |row| row.outcome = Err("lost".into())), "hhdh");
}

#[test]
fn runs_for_another_objective_or_speed_are_no_evidence() {
    let results = &results();
    let counted = |row: &mut Row| Arc::make_mut(&mut row.point).objective = Objective::Jobs;
    assert_eq!(outcomes(results, "toll", counted), "hhht");
    let faster = |row: &mut Row| Arc::make_mut(&mut row.point).speed = 2.into();
    assert_eq!(outcomes(results, "doubling", faster), "hthh");
    let study = slackline_paper::study(results, &|_, _| None);
    assert!(study.groups[0].verdicts.iter().all(|it| it.outcome == Outcome::NotTested));
}
