//! The expected statistics are those of SciPy 1.17: `ttest_rel` on the logarithms, and `binomtest`.

use slackline_model::{Objective, Rational};
use slackline_results::{Measured, Point};

use crate::support::{
    Experiment, Record, Report, assert_says, cells, number, point, run, tuned, unsolved, workload,
};

const FIRST: [&[usize]; 2] = [&[40, 52, 47, 61, 38, 55], &[44, 52, 53, 60, 45, 63]];
const SECOND: [&[usize]; 2] = [&[20, 31, 22, 35, 19, 30], &[25, 30, 26, 39, 20, 36]];

/// For each workload and ε, what `base` and `mine` complete.
fn duel(points: &[(&str, &str, [&[usize]; 2])]) -> Experiment {
    let mut experiment = Experiment::new();
    for same in points.chunk_by(|a, b| a.0 == b.0) {
        let workload = workload(same[0].0, &[]);
        for (_, epsilon, [base, mine]) in same {
            experiment.add(&workload, point("base", epsilon, None, 1), unsolved(base));
            experiment.add(&workload, point("mine", epsilon, None, 1), unsolved(mine));
        }
    }
    experiment.against("base");
    experiment
}

fn versus(report: &Report) -> Vec<Record> {
    report.records("tables/versus.csv")
}

#[track_caller]
fn assert_statistics(record: &Record, expected: [f64; 4]) {
    let keys = ["quotient", "interval_lower", "interval_upper", "p_value"];
    for (key, expected) in keys.into_iter().zip(expected) {
        assert!((number(record, key) / expected - 1.0).abs() < 1e-6, "{key} in {record:?}");
    }
}

#[test]
fn the_quotient_its_interval_and_the_test_are_scipys_and_need_no_optimum() {
    let report = duel(&[("w", "1", FIRST)]).report();
    let [row] = &versus(&report)[..] else { panic!("one row") };
    assert_statistics(row, [1.08759319, 1.00472284, 1.17729877, 0.04160591]);
    assert_eq!(
        cells(row, "algorithm instances wins ties losses test worst_row"),
        "mine 6 4 1 1 t 10"
    );
    let sentence = "`mine` is better than `base` on w: on 6 instances it completes 1.088 times as \
        many jobs as `base` (95% interval 1.004 to 1.178).";
    assert_says(&report.written.summary, &[sentence]);
    let page = report.text("report.html");
    assert_says(&page, &["<code>mine</code> is better than", "replay &lt;.&gt; 10", "left out"]);
    assert!(!page.contains("worst ratio") && !page.contains("Worst instances"));
}

#[test]
fn runs_on_one_instance_count_once_in_the_interval_and_the_test() {
    let row = &versus(&duel(&[("w", "1", FIRST), ("w", "1/2", SECOND)]).report())[0];
    assert_statistics(row, [1.10545087, 1.02565994, 1.1914491, 0.01843679]);
    assert_eq!(cells(row, "instances wins ties losses"), "6 9 1 2");

    let copies = ["1", "1/2", "1/4", "1/8"].map(|epsilon| ("w", epsilon, FIRST));
    let row = &versus(&duel(&copies).report())[0];
    assert_statistics(row, [1.08759319, 1.00472284, 1.17729877, 0.04160591]);
}

#[test]
fn a_run_counts_once_although_it_has_a_row_for_each_optimum() {
    let mut experiment = duel(&[("w", "1", FIRST)]);
    let workload = experiment.0.rows[0].workload.clone();
    for (name, completed) in ["base", "mine"].into_iter().zip(FIRST) {
        let migratory = Point { migration: true, ..point(name, "1", None, 1) };
        experiment.add(&workload, migratory, unsolved(completed));
    }
    assert_eq!(cells(&versus(&experiment.report())[0], "wins ties losses"), "4 1 1");
}

#[test]
fn the_sentence_allows_for_the_number_of_comparisons() {
    let report = duel(&[("a", "1", FIRST), ("b", "1", SECOND)]).report();
    let rows = versus(&report);
    assert_statistics(&rows[1], [1.12360175, 1.01727361, 1.24104359, 0.02963906]);
    assert!(rows.iter().all(|row| (number(row, "p_holm") - 2.0 * 0.02963906).abs() < 1e-7));
    assert_says(
        &report.written.summary,
        &[
            "in 0 of 2 comparisons, worse in 0, and not shown to differ in 2",
            "1.088 to 1.124 times",
        ],
    );
}

#[test]
fn where_students_test_does_not_apply_the_signs_are_tested() {
    let row = |runs| versus(&duel(&[("w", "1", runs)]).report()).remove(0);
    let with_nothing = row([&[5; 10], &[0, 1, 2, 3, 4, 4, 4, 4, 5, 6]]);
    assert_eq!(cells(&with_nothing, "quotient interval_lower test p_value"), "0  sign 0.0390625");
    assert_eq!(cells(&row([&[5; 6], &[10; 6]]), "quotient test p_value"), "2 sign 0.03125");
    assert_eq!(cells(&row([&[0, 5], &[0, 5]]), "ties quotient p_value"), "2 1 1.0");
    assert_eq!(cells(&row([&[0, 5], &[5, 0]]), "wins losses quotient"), "1 1 ");
    assert_eq!(cells(&row([&[4], &[5]]), "quotient interval_lower p_value"), "1.25  ");
}

#[test]
fn a_single_instance_is_said_to_allow_no_test() {
    let report = duel(&[("a", "1", FIRST), ("b", "1", [&[1], &[100]])]).report();
    assert_says(&report.written.summary, &["In 1 comparison there is only one instance"]);
}

#[test]
fn an_adversarys_runs_are_not_paired_even_where_two_instances_agree() {
    let (mut experiment, trap) = (Experiment::new(), workload("trap", &[]));
    let other = run(30, 900, 900).map(|mut run| {
        run.instance = 77;
        run
    });
    experiment.add(&trap, point("base", "1", None, 1), [run(2, 8, 8), run(2, 8, 8)]);
    experiment.add(&trap, point("mine", "1", None, 1), [run(4, 8, 8), other]);
    let report =
        experiment.against("base").figure("y = 'quotient'\nfilter.algorithm = 'mine'").report();
    assert_eq!(
        cells(
            &versus(&report)[0],
            "wins quotient not_compared worst_ratio_lower baseline_worst_ratio_lower"
        ),
        "  2 30 4"
    );
    assert_says(&report.written.summary, &["cannot be compared"]);
    assert!(report.figures().is_empty());
}

#[test]
fn failed_runs_are_named_and_weights_are_compared_exactly() {
    let (mut experiment, workload) = (Experiment::new(), workload("w", &[]));
    let worth = |more| Ok(Measured::new(9, 1, 0).with_value(Rational::from(10i128.pow(25) + more)));
    let weighted = |name| Point { objective: Objective::Weight, ..point(name, "1", None, 1) };
    experiment.add(&workload, weighted("base"), [worth(0), worth(0), worth(0)]);
    experiment.add(&workload, weighted("mine"), [worth(1), worth(-1), Err("lost".into())]);
    let report = experiment.against("base").report();
    assert_eq!(cells(&versus(&report)[0], "wins ties losses not_compared"), "1 0 1 1");
    assert_says(&report.written.summary, &["as much weight as", "1 run in which it failed"]);
}

#[test]
fn a_figure_of_the_quotient_has_the_geometric_mean() {
    let mut experiment = duel(&[("w", "1", FIRST)]);
    let report = experiment.figure("name = 'f'\ny = 'quotient'\nstatistic = 'mean'").report();
    let means =
        Vec::from_iter(report.records("tables/f.csv").iter().map(|it| number(it, "mean_lower")));
    assert_eq!(means, [1.0, 1.087593]);
}

fn swept(settings: &[(&str, &[usize])]) -> Experiment {
    let (mut experiment, workload) = (Experiment::new(), workload("w", &[]));
    experiment.add(&workload, point("base", "1", None, 1), unsolved(&[10; 4]));
    for (theta, completed) in settings {
        let point = tuned(point("mine", "1", None, 1), &[("theta", theta), ("kappa", "2")]);
        experiment.add(&workload, point, unsolved(completed));
    }
    experiment
}

#[test]
fn the_best_values_are_chosen_on_one_half_and_scored_on_the_other() {
    // Over all four repetitions θ = 1 would win.
    let mut experiment = swept(&[("1/4", &[20, 8, 20, 8]), ("1", &[15, 30, 15, 30])]);
    let report = experiment.against("base").report();
    let best = &report.records("tables/best-parameters.csv")[0];
    assert_eq!(cells(best, "theta chosen_on scored_on mean_value quotient"), "0.25 2 2 8 0.8");
    assert_says(&report.written.summary, &["the best on w is theta = 0.25", "0.800 times"]);
    assert_eq!(
        Vec::from_iter(versus(&report).iter().map(|it| cells(it, "theta wins"))),
        ["0.25 2", "1 4"]
    );
}

#[test]
fn a_value_that_fails_is_not_best_and_one_repetition_chooses_nothing() {
    let mut experiment = swept(&[("0", &[90; 4]), ("1", &[12; 4]), ("2", &[11; 4])]);
    experiment.0.rows[4].outcome = Err("lost".into());
    assert_says(&experiment.report().written.summary, &["is theta = 1.", "mean value is 12.0"]);
    let once = swept(&[("0", &[9]), ("1", &[12])]).report();
    assert_says(&once.written.summary, &["No best values are named for `mine`"]);
}

#[test]
fn a_baseline_that_is_swept_is_taken_at_its_first_values() {
    let report = swept(&[("1", &[10; 4]), ("0", &[20; 4])]).against("mine").report();
    let rows = versus(&report);
    let rows = Vec::from_iter(rows.iter().map(|row| cells(row, "algorithm theta quotient")));
    assert_eq!(rows, ["base  1", "mine 0 2"]);
    assert_says(&report.text("tables/versus.md"), &["against mine with theta = 1"]);
}
