//! The figures of an experiment that asks for none, beyond ε, δ and m.

use slackline_model::Objective;
use slackline_report::Sweep;
use slackline_results::Point;

use crate::support::{
    Experiment, Report, assert_says, cells, plots, point, run, tuned, unsolved, workload,
};

fn rows(report: &Report, table: &str, keys: &str) -> Vec<String> {
    report.records(&format!("tables/{table}.csv")).iter().map(|row| cells(row, keys)).collect()
}

#[test]
fn two_swept_parameters_get_a_line_each_and_a_heat_map_of_the_quotient() {
    let (mut experiment, workload) = (Experiment::new(), workload("w", &[]));
    experiment.add(&workload, point("greedy", "1", None, 1), unsolved(&[10, 20]));
    for (theta, kappa) in [(1, 1), (1, 2), (2, 1), (2, 2)] {
        let values = [("theta", &*theta.to_string()), ("kappa", &*kappa.to_string())];
        let mine = tuned(point("mine", "1", None, 1), &values);
        experiment.add(&workload, mine, unsolved(&[10 * theta + kappa, 20 * theta + 2 * kappa]));
    }
    let report = experiment.against("greedy").report();
    let names = ["distribution", "heatmap-mine", "vs-kappa", "vs-theta"];
    assert_eq!(report.figures(), names.map(|name| format!("quotient-{name}")));
    assert_eq!(
        rows(&report, "quotient-heatmap-mine", "theta kappa mean_lower"),
        ["1 1 1.1", "1 2 1.2", "2 1 2.1", "2 2 2.2"]
    );
    assert_eq!(plots(&report.tex("quotient-vs-theta"), "sl-greedy"), [[[1.0, 1.0], [2.0, 1.0]]]);
    assert_eq!(
        rows(&report, "quotient-vs-theta", "algorithm theta mean_lower"),
        ["greedy  1", "mine 1 1.2", "mine 2 2.2"]
    );
    assert_says(&report.tex("quotient-heatmap-mine"), &["1 0 2.1\n"]);
    assert_says(
        &report.words("quotient-vs-theta"),
        &["relative to greedy", "kappa = 2", "geometric", "given no theta is level"],
    );
}

#[test]
fn speed_is_an_axis_and_objectives_are_never_pooled() {
    let (mut experiment, workload) = (Experiment::new(), workload("w", &[]));
    for (objective, speed) in
        [Objective::Jobs, Objective::Size].into_iter().flat_map(|it| [(it, 1), (it, 2)])
    {
        let point = Point { objective, speed: speed.into(), ..point("greedy", "1", None, 1) };
        experiment.add(&workload, point, unsolved(&[5 * speed as usize]));
    }
    let report = experiment.report();
    assert_eq!(report.figures(), ["value-distribution", "value-vs-speed-size", "value-vs-speed"]);
    assert_eq!(rows(&report, "value-vs-speed", "speed mean_lower"), ["1 5", "2 10"]);
    assert_says(&report.words("value-vs-speed-size"), &["mean completed work"]);
    let report = experiment.figure("name = 'f'").figure("y = 'ratio'").report();
    assert_eq!(
        rows(&report, "f", "objective speed runs"),
        ["jobs 1 1", "jobs 2 1", "size 1 1", "size 2 1"]
    );
    assert_says(&report.written.warnings[0], &["has no optimum", "`value`"]);
}

#[test]
fn several_sweeps_are_series_of_their_own_in_the_style_of_the_first() {
    let sweep = |(name, completed, style): (&str, usize, &str)| {
        let mut experiment = Experiment::new();
        experiment.style(style).0.name = name.into();
        for epsilon in ["0.5", "1"] {
            experiment.add(
                &workload("w", &[]),
                point("mine", epsilon, None, 1),
                [run(completed, 8, 8)],
            );
        }
        Sweep { folder: name.into(), results: experiment.0 }
    };
    let sweeps = [
        ("old", 2, "series.mine.label = 'Ours'"),
        ("new", 4, "footer = false\nseries.mine.label = 'No'"),
    ];
    let dir = tempfile::tempdir().unwrap();
    let written =
        slackline_report::write_combined(dir.path(), sweeps.map(sweep).into(), "").unwrap();
    let report = Report { dir, written };
    assert_eq!(
        rows(&report, "ratio-vs-epsilon", "experiment max_lower"),
        ["old 4", "old 4", "new 2", "new 2"]
    );
    let words = report.words("ratio-vs-epsilon");
    assert!(words.starts_with("old, Ours new, Ours") && !words.contains("Fixed"), "{words}");
}
