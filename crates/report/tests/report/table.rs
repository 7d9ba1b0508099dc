use slackline_results::Point;

use crate::support::{
    Experiment, Record, assert_says, cells, grid, number, point, run, tuned, workload,
};

/// The ratios are 2, 3, 4 and 7. The last run's may be up to `last_upper` / 2.
fn four_runs(last_upper: usize) -> Experiment {
    let runs =
        [run(2, 4, 4), run(2, 6, 6), Err("lost".into()), run(2, 8, 8), run(2, 14, last_upper)];
    let mut experiment = Experiment::new();
    experiment.add(&workload("w", &[]), point("blocking", "1", None, 1), runs);
    experiment
}

#[track_caller]
fn assert_numbers(record: &Record, expected: &[(&str, f64)]) {
    for &(column, value) in expected {
        assert!((number(record, column) - value).abs() < 1e-5, "{column} in {record:?}");
    }
}

#[test]
fn the_statistics_match_values_worked_out_by_hand() {
    // s² = 14/3, and Student's t for 3 degrees of freedom is 3.182446: 4 ± 3.437435.
    let summary = four_runs(14).report().records("tables/summary.csv");
    assert_numbers(
        &summary[0],
        &[
            ("runs", 4.0),
            ("failed", 1.0),
            ("unproven", 0.0),
            ("bound", 260.0),
            ("sharp_bound", 122.0),
        ],
    );
    assert_numbers(
        &summary[0],
        &[("max_lower", 7.0), ("max_upper", 7.0), ("mean_lower", 4.0), ("mean_upper", 4.0)],
    );
    assert_numbers(&summary[0], &[("interval_lower", 0.562565), ("interval_upper", 7.437435)]);
}

#[test]
fn an_unproven_optimum_makes_each_statistic_a_range() {
    // The upper ends 2, 3, 4 and 11 have s² = 50/3: 5 ± 6.496141.
    let report = four_runs(22).report();
    let summary = report.records("tables/summary.csv");
    assert_numbers(
        &summary[0],
        &[("unproven", 1.0), ("max_lower", 7.0), ("max_upper", 11.0), ("mean_upper", 5.0)],
    );
    assert_numbers(&summary[0], &[("interval_lower", -1.496141), ("interval_upper", 11.496141)]);
    assert_says(
        &report.text("tables/summary.md"),
        &["7.00–11.0", "4.00–5.00", "[−1.50, 11.5]", "1 failed run"],
    );
    assert_says(&report.text("tables/summary.tex"), &["7.00--11.0", r"\toprule", r"\bottomrule"]);
    assert_says(&report.written.summary, &["7.00–11.0"]);

    let quartiles = report.records("tables/ratio-distribution.csv");
    assert_numbers(
        &quartiles[0],
        &[("q25_lower", 2.75), ("median_upper", 3.5), ("q75_lower", 4.75), ("q75_upper", 5.75)],
    );
}

#[test]
fn the_summary_pools_only_repetitions_and_the_overview_says_what_it_pools() {
    let report = grid().report();
    let (runs, summary) = (report.records("results.csv"), report.records("tables/summary.csv"));
    assert_eq!(summary.len(), runs.len() / 3);
    for row in &summary {
        let same_number = |run: &Record, key| number(run, key) == number(row, key);
        let keys = ["load", "epsilon", "delta_fraction", "machines"];
        let own = runs.iter().filter(|run| {
            run["algorithm"] == row["algorithm"] && keys.iter().all(|key| same_number(run, key))
        });
        let ratios: Vec<f64> =
            own.map(|run| number(run, "opt_lower") / number(run, "completed")).collect();
        let (worst, mean) =
            (ratios.iter().copied().fold(0.0, f64::max), ratios.iter().sum::<f64>() / 3.0);
        assert_numbers(row, &[("runs", 3.0), ("max_lower", worst), ("mean_lower", mean)]);
    }
    assert_says(
        &report.text("tables/overview.md"),
        &["Pooled over ε = 0.1, 0.25, 1; δ/ε = 0.5, 0.9; m = 1, 2."],
    );
}

#[test]
fn the_same_instances_at_more_points_do_not_narrow_the_interval() {
    let interval = |epsilons: &[&str]| {
        let mut experiment = Experiment::new();
        for epsilon in epsilons {
            let runs = [run(2, 4, 4), run(2, 6, 6), run(2, 14, 14)];
            experiment.add(&workload("w", &[]), point("greedy", epsilon, None, 1), runs);
        }
        let report = experiment.figure("name = 'f'\nx = 'machines'").report();
        cells(&report.records("tables/f.csv")[0], "interval_lower interval_upper")
    };
    assert_eq!(interval(&["1"]), interval(&["1", "1/2", "1/4"]));
}

#[test]
fn unfair_and_unguaranteed_runs_are_marked() {
    let (workload, mut own_constants) =
        (workload("w", &[]), tuned(point("blocking", "1", None, 2), &[("beta", "0")]));
    (own_constants.guaranteed, own_constants.bound) = (false, None);
    own_constants.sharp_bound = None;
    let mut experiment = Experiment::new();
    experiment.add(&workload, point("srpt", "1", None, 2), [run(5, 4, 4)]).add(
        &workload,
        own_constants,
        [run(2, 4, 4)],
    );
    let report = experiment.report();
    assert_says(
        &report.written.summary,
        &["srpt*", "0.800", "blocking†", "* Migrates", "† Has runs whose parameters"],
    );
    assert_says(&report.words("ratio-vs-epsilon"), &["srpt*", "blocking†", "β = 0"]);
    assert_eq!(report.records("tables/summary.csv")[0]["algorithm"], "srpt");
}

#[test]
fn a_users_bound_is_not_in_the_column_of_slacklines_own() {
    let (mut experiment, workload) = (Experiment::new(), workload("w", &[]));
    let (bound, mine) = (Some(1.01), point("mine", "1", None, 1));
    let declared = Point { bound, sharp_bound: bound, bound_is_users: true, ..mine };
    experiment.add(&workload, declared, [run(100, 108, 108)]);
    let both = experiment.add(&workload, point("blocking", "1", None, 1), [run(5, 9, 9)]).report();
    let rows = both.records("tables/summary.csv");
    let bounds = Vec::from_iter(rows.iter().map(|row| cells(row, "bound sharp_bound")));
    assert_eq!(bounds, ["1.01 ", "260 122"]);
}
