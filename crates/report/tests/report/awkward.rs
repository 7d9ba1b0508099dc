//! Results and names that a report must survive.

use crate::support::{Experiment, Report, Svg, assert_says, files_in, grid, point, run, workload};

const KINDS: [&str; 3] = ["kind = 'lines'", "kind = 'heatmap'", "kind = 'distribution'"];

/// Draws every kind of figure, and checks that each is well formed and stays on its canvas.
#[track_caller]
fn drawn(experiment: &mut Experiment, keys: &str) -> Report {
    for kind in KINDS {
        experiment.figure(&format!("{kind}\n{keys}"));
    }
    let report = experiment.report();
    assert_eq!(report.figures().len(), 3, "{:?}", report.written.warnings);
    for figure in report.figures() {
        let text = report.text(&format!("figures/{figure}.svg"));
        assert!(!text.contains("NaN") && !report.words(&figure).contains("inf"), "{figure}");
        let svg = Svg::parse(&text);
        let canvas = svg.named("rect").next().unwrap();
        for text in svg.named("text") {
            let inside = |at, size| (1.0..canvas.number(size)).contains(&text.number(at));
            assert!(inside("x", "width") && inside("y", "height"), "{figure}: {}", text.text);
        }
    }
    report
}

fn one_point(runs: impl IntoIterator<Item = (usize, usize, usize)>) -> Experiment {
    let mut experiment = Experiment::new();
    let runs = runs.into_iter().map(|(completed, lower, upper)| run(completed, lower, upper));
    experiment.add(&workload("w", &[]), point("blocking", "1/3", None, 1), runs);
    experiment
}

#[test]
fn one_run_or_equal_runs_at_one_point_are_drawn_on_any_scale_and_at_any_size() {
    for keys in ["", "scale = 'log'\nsize = [50, 30]", "scale = 'linear'\nsize = 'page'"] {
        assert_says(
            &drawn(&mut one_point([(5, 5, 5)]), keys).words("ratio-vs-epsilon"),
            &["1/3", "Runs per point: 1"],
        );
        let equal = drawn(&mut one_point([(3, 7, 7); 4]), keys);
        assert_says(&equal.text("tables/summary.md"), &["2.33", "[2.33, 2.34]"]);
    }
}

#[test]
fn a_run_that_completes_nothing_is_drawn_at_infinity() {
    for runs in [vec![(0, 4, 4)], vec![(0, 4, 4), (2, 4, 4)], vec![(0, 0, 3), (1, 1, 1)]] {
        let report = drawn(&mut one_point(runs), "");
        for figure in report.figures() {
            assert_says(&report.words(&figure), &["∞: the algorithm completed no job"]);
        }
        assert_eq!(report.records("tables/summary.csv")[0]["max_upper"], "inf");
    }
}

#[test]
fn zero_on_a_logarithmic_axis_makes_it_linear_and_says_so() {
    let report = one_point([(5, 5, 5)]).figure("y = 'late'\nscale = 'log'").report();
    assert_says(&report.words("late-vs-epsilon"), &["An axis is linear"]);
}

#[test]
fn twenty_series_are_all_in_the_legend() {
    let (mut experiment, workload) = (Experiment::new(), workload("w", &[]));
    let names: Vec<String> = (10..30).map(|number| format!("own-{number}")).collect();
    for (name, completed) in names.iter().zip(10..) {
        for epsilon in ["0.5", "1"] {
            experiment.add(&workload, point(name, epsilon, None, 1), [run(completed, 40, 41)]);
        }
    }
    let words = drawn(&mut experiment, "").words("ratio-vs-epsilon");
    assert_says(&words, &names.iter().map(String::as_str).collect::<Vec<_>>());
}

#[test]
fn an_empty_filter_is_explained_and_costs_no_other_figure() {
    let report =
        grid().figure("name = 'empty'\nfilter = { machines = 3 }").figure("name = 'full'").report();
    let message =
        "figure `empty` is not drawn: its filter leaves no runs: none has machines = 3, only 1, 2";
    assert_eq!(
        (report.figures(), &report.written.warnings[..]),
        (vec!["full".to_owned()], &[message.to_owned()][..])
    );
    assert_says(&report.text("report.html"), &[message]);
}

#[test]
fn if_all_runs_failed_the_report_says_so_and_why() {
    let mut experiment = Experiment::new();
    experiment.add(
        &workload("w", &[]),
        point("blocking", "1", None, 1),
        [Err("out of ink".into())],
    );
    let report = experiment.report();
    assert!(report.figures().is_empty());
    assert_says(&report.text("report.html"), &["1 run failed", "out of ink", "nothing to draw"]);
    assert_says(&experiment.figure("").report().written.warnings[0], &["all its runs failed"]);
}

#[test]
fn a_grid_point_whose_runs_all_failed_is_shown_as_failed_and_not_pooled() {
    let mut experiment = grid();
    for row in experiment
        .0
        .rows
        .iter_mut()
        .filter(|row| row.point.machines == 1 || row.point.epsilon == 1.into())
    {
        row.outcome = Err("lost".into());
    }
    let report = experiment.report();
    assert_says(
        &report.words("ratio-heatmap"),
        &["failed failed", "Fixed: blocking, m = 2", "Left out: 12 failed runs"],
    );
    let table = report.records("tables/ratio-vs-machines.csv");
    assert_eq!(
        ["machines", "runs", "failed", "max_lower"].map(|key| &*table[0][key]),
        ["1", "0", "3", ""]
    );
}

#[test]
fn names_stay_text_in_every_format() {
    let mut experiment = Experiment::new();
    experiment.0.name = "<b>".into();
    experiment.0.provenance.experiment = "</pre><b>".into();
    for name in ["<b>", "50%_&#", "=1+1", "[a](|\\x{$}\u{0}\n日本"] {
        experiment.add(
            &workload(name, &[]),
            point(name, "1", None, 1),
            [run(1, 2, 2), Err("<b>".into())],
        );
    }
    let report = drawn(&mut experiment, "title = '</text><b>'\ncaption = '<b>'");
    assert_says(&report.words("ratio-vs-epsilon"), &["</text><b>", "50%_&#", "=1+1"]);
    let page = report.text("report.html");
    assert!(!page.contains("<b>") && !page.contains('\0'));
    assert_says(&page, &["&lt;b&gt;", "50%_&amp;#", "replay &lt;.&gt;"]);
    assert_says(
        &report.text("tables/summary.tex"),
        &[r"\textless{}b\textgreater{}", r"50\%\_\&\#", r"{[}a](\textbar{}\textbackslash{}x\{\$\}"],
    );
    assert_says(&report.text("tables/summary.md"), &["&lt;b&gt;", r"50%\_&amp;\#", r"[a]\(\|"]);
    assert_eq!(report.records("tables/summary.csv")[2]["workload"], "'=1+1");
    let tables = files_in(&report.dir.path().join("tables"));
    assert!(
        tables
            .iter()
            .filter(|name| name.ends_with(".tex"))
            .all(|name| report.text(&format!("tables/{name}")).is_ascii())
    );
}

#[test]
fn a_column_that_is_newer_than_the_runs_is_empty() {
    let mut experiment = Experiment::new();
    experiment.add(&workload("w", &[]), point("blocking", "1", None, 1), [run(1, 2, 2)]);
    experiment.0.extras = vec!["ceiling".into()];
    assert_eq!(experiment.report().records("results.csv")[0]["ceiling"], "");
}
