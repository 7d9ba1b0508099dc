use slackline_report::Sweep;

use crate::support::{Experiment, Report, assert_says, cells, point, run, workload};

fn sweep(name: &str, algorithms: &[(&str, usize)]) -> Experiment {
    let (mut experiment, workload) = (Experiment::new(), workload("w", &[]));
    experiment.0.name = name.into();
    for &(algorithm, completed) in algorithms {
        let runs = [run(completed, 40, 40), run(2 * completed, 90, 90)];
        experiment.add(&workload, point(algorithm, "1", None, 1), runs);
    }
    experiment.against("base");
    experiment
}

fn combined(experiments: Vec<Experiment>) -> Report {
    let sweep =
        |Experiment(results)| Sweep { folder: format!("../{}", results.name).into(), results };
    let (dir, sweeps) =
        (tempfile::tempdir().unwrap(), experiments.into_iter().map(sweep).collect());
    let written = slackline_report::write_combined(dir.path(), sweeps, "redraw").unwrap();
    Report { dir, written }
}

#[test]
fn several_sweeps_are_told_apart_by_the_column_experiment() {
    let mut new = sweep("new", &[("mine", 20)]);
    new.figure("name = 'f'\nseries = 'experiment'").table("name = 't'\ncolumns = 'experiment'");
    let report = combined(vec![sweep("old", &[("mine", 10)]), sweep("empty", &[]), new]);
    let rows =
        Vec::from_iter(report.records("results.csv").iter().map(|it| cells(it, "experiment row")));
    assert_eq!(rows, ["old 1", "old 2", "new 1", "new 2"]);
    assert_eq!(cells(&report.records("tables/t.csv")[0], "old_lower new_lower"), "4.25 2.125");
    assert_eq!(cells(&report.records("tables/summary.csv")[1], "experiment runs"), "new 2");
    assert_says(&report.words("f"), &["old", "new"]);
    assert_says(&report.text("report.html"), &["replay &lt;../old&gt; 2", "file of empty"]);
}

#[test]
fn a_sweep_is_compared_with_its_own_baseline_or_else_with_anothers() {
    let report = combined(vec![
        sweep("a", &[("base", 10)]),
        sweep("b", &[("base", 5), ("mine", 20)]),
        sweep("c", &[("mine", 20)]),
    ]);
    let rows = report.records("tables/versus.csv");
    assert_eq!(
        Vec::from_iter(rows.iter().map(|it| cells(it, "experiment quotient"))),
        ["b 4", "c 2"]
    );
}
