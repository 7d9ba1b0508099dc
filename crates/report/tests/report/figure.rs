use std::fs;

use slackline_results::{Columns, FigureSpec, Point};

use crate::support::{
    Experiment, Report, Svg, assert_says, grid, number, plots, point, run, tuned, workload,
};

/// The value at `place` on an axis, from where its first and last numeric labels stand.
fn read_off(labels: &[(f64, f64)], place: f64, log: bool) -> f64 {
    let ((from, low), (to, high)) = (labels[0], labels[labels.len() - 1]);
    let share = (place - from) / (to - from);
    if log { low * (high / low).powf(share) } else { low + (high - low) * share }
}

/// The data behind the blue discs of a figure with one frame, as a reader would read them off.
fn plotted(report: &Report, name: &str, log: bool) -> Vec<(f64, f64)> {
    let svg = Svg::parse(&report.text(&format!("figures/{name}.svg")));
    let labels = |anchor, coordinate| -> Vec<(f64, f64)> {
        let texts = svg.named("text").filter(|text| text.has("text-anchor", anchor));
        texts.filter_map(|text| Some((text.number(coordinate), text.text.parse().ok()?))).collect()
    };
    let (xs, ys) = (labels("middle", "x"), labels("end", "y"));
    let discs = svg.named("circle").filter(|disc| disc.has("fill", "#0072B2"));
    // The first disc is the legend's.
    discs
        .skip(1)
        .map(|disc| (read_off(&xs, disc.number("cx"), log), read_off(&ys, disc.number("cy"), log)))
        .collect()
}

#[test]
fn the_plotted_points_are_those_of_the_table() {
    let one_frame = "bound = false\nfilter = { load = 2, machines = 1, delta_fraction = '1/2' }";
    let mut experiment = grid();
    experiment.figure(&format!("name = 'max'\nstatistic = 'max'\nscale = 'log'\n{one_frame}"));
    experiment.figure(&format!("name = 'mean'\nstatistic = 'mean'\nscale = 'linear'\n{one_frame}"));
    let report = experiment.report();
    for (name, log) in [("max", true), ("mean", false)] {
        let mut table = report.records(&format!("tables/{name}.csv"));
        table.retain(|row| row["algorithm"] == "blocking");
        let points = plotted(&report, name, log);
        assert_eq!((points.len(), table.len()), (3, 3));
        let listed = |row| [number(row, "epsilon"), number(row, &format!("{name}_lower"))];
        assert_eq!(
            plots(&report.tex(name), "sl-blocking"),
            [Vec::from_iter(table.iter().map(listed))]
        );
        for ((x, y), row) in points.into_iter().zip(&table) {
            assert!((x - number(row, "epsilon")).abs() < 0.01, "{name}: {x} for {row:?}");
            assert!(
                (y - number(row, &format!("{name}_lower"))).abs() < 0.005,
                "{name}: {y} for {row:?}"
            );
        }
    }
    let first = &report.records("tables/max.csv")[0];
    assert_eq!((&*first["max_lower"], first.get("mean_lower")), ("2.926829", None));
}

#[test]
fn without_a_request_each_axis_that_varies_gets_a_figure_that_names_what_it_holds_fixed() {
    let report = grid().report();
    let lines = ["delta-fraction", "epsilon", "load", "machines"].map(|x| format!("ratio-vs-{x}"));
    assert_eq!(report.figures()[..2], ["ratio-distribution", "ratio-heatmap"]);
    assert_eq!(report.figures()[2..], lines);
    assert_says(
        &report.words("ratio-vs-epsilon"),
        &[
            "poisson, load = 1",
            "poisson, load = 2",
            "proven bound",
            "sharper bound",
            "no peer review",
            "worst ratio",
            "mean ratio",
            "95% interval",
            "Fixed: δ/ε = 0.5, m = 1, non-migratory optimum. Runs per point: 3.",
        ],
    );
    assert_says(&report.words("ratio-heatmap"), &["Fixed: blocking, m = 1", "2.93"]);
    assert_says(
        &report.words("ratio-distribution"),
        &["Pooled over ε = 0.1, 0.25, 1;", "Runs per box: 36"],
    );
}

#[test]
fn a_figure_says_what_it_pools_and_which_runs_it_lacks() {
    let mut experiment = grid();
    experiment.0.rows[0].outcome = Err("lost".into());
    experiment.0.missing = 7;
    let words = experiment
        .figure("x = 'machines'\npanels = 'workload'\nseries = []")
        .report()
        .words("ratio-vs-machines");
    assert_says(
        &words,
        &[
            "Pooled over the algorithms blocking, greedy; ε = 0.1, 0.25, 1;",
            "load = 1, 2.",
            "Runs per point: 71 to 72",
            "1 failed run",
            "lacks 7 runs",
        ],
    );
}

#[test]
fn the_default_beta_is_a_value_of_its_own_but_not_for_an_algorithm_that_takes_none() {
    let (mut experiment, workload) = (Experiment::new(), workload("w", &[]));
    for epsilon in ["0.5", "1"] {
        for (algorithm, beta) in [("blocking", ""), ("blocking", "50"), ("greedy", "")] {
            let point = tuned(point(algorithm, epsilon, None, 1), &[("beta", beta)]);
            experiment.add(&workload, point, [run(2, 4, 4)]);
        }
    }
    assert_says(
        &experiment.report().words("ratio-vs-epsilon"),
        &["greedy", "m = 1, β = default,", "Runs per point: 1."],
    );
    let report = experiment.figure("name = 'apart'").figure("series = 'algorithm'").report();
    assert_says(&report.words("apart"), &["blocking, β = default blocking, β = 50 greedy "]);
    assert_says(&report.words("ratio-vs-epsilon"), &["Pooled over β = default, 50."]);
}

#[test]
fn a_fit_has_its_exponent_in_the_legend_and_a_filter_may_use_further_columns() {
    let mut experiment = Experiment::new();
    for (epsilon, optimum, limited) in
        [("1", 3, 0.0), ("1/2", 12, 0.0), ("1/4", 48, 0.0), ("1/8", 50, 1.0)]
    {
        let mut outcome = run(1, optimum, optimum);
        outcome.as_mut().unwrap().extra.push(("depth_limited".into(), limited));
        experiment.add(&workload("w", &[]), point("greedy", epsilon, None, 1), [outcome]);
    }
    experiment.figure(
        "name = 'fit'\nx = 'inverse_epsilon'\nfit = true\nfilter = { depth_limited = false }",
    );
    let report = experiment.figure("y = 'depth_limited'").report();
    assert_says(&report.words("fit"), &["greedy: slope 2.00", "Only depth limited = false."]);
    assert_eq!(report.records("tables/depth-limited-vs-epsilon.csv")[0]["max_lower"], "1");
}

#[test]
fn series_with_equal_values_stand_at_their_true_x_and_differ_in_size_and_fill() {
    for (epsilons, statistic) in
        [(&["0.5", "1"][..], "max"), (&["0.5", "1"], "mean"), (&["1"], "max")]
    {
        let mut experiment = Experiment::new();
        for (algorithm, epsilon) in
            epsilons.iter().flat_map(|it| [("greedy", it), ("blocking", it)])
        {
            experiment.add(&workload("w", &[]), point(algorithm, epsilon, None, 1), [run(2, 6, 6)]);
        }
        let report = experiment
            .figure(&format!("name = 'f'\nbound = false\nstatistic = '{statistic}'"))
            .report();
        let svg = Svg::parse(&report.text("figures/f.svg"));
        let tick =
            svg.named("text").find(|text| text.has("text-anchor", "middle") && text.text == "1");
        let at_one = |fill| {
            let mut discs = svg.named("circle").filter(|disc| disc.has("fill", fill));
            discs.find(|disc| disc.number("cx") == tick.unwrap().number("x")).unwrap().number("r")
        };
        assert!(at_one("#0072B2") > at_one("#FFFFFF") && at_one("#FFFFFF") > 21.0);
    }
}

#[test]
fn svg_pdf_and_png_have_the_size_that_was_asked_for_and_bring_their_font() {
    let report = grid().figure("name = 'f'\ntitle = 'αβγδε'\nsize = [127, 101.6]").report();
    let read = |ending| fs::read(report.dir.path().join(format!("figures/f.{ending}"))).unwrap();
    assert_says(
        &report.text("figures/f.svg"),
        &[r#"width="360pt" height="288pt""#, "αβγδε", "<use "],
    );
    assert_says(
        &String::from_utf8_lossy(&read("pdf")),
        &["%PDF", "/FontFile2", "DejaVuSansCondensed", "/MediaBox [0 0 360 288]"],
    );
    let png = read("png");
    let header = png::Decoder::new(&png[..]).read_info().unwrap();
    assert_eq!(header.info().size(), (1500, 1200));
}

#[test]
fn a_figure_that_cannot_be_drawn_is_refused_with_its_key_and_a_fix() {
    let columns = Columns::new(["jobs", "load"], ["slack_used"]);
    let check = |table| toml::from_str::<FigureSpec>(table).unwrap().validate(&columns);
    assert!(check("x = 'workload_jobs'\ny = 'slack_used'\nseries = ['algorithm', 'load']").is_ok());
    for (table, key, words) in [
        ("x = 'epsilom'", "x", "did you mean `epsilon`"),
        ("filter = { laod = 1 }", "filter", "did you mean `load`"),
        ("y = 'algorithm'", "y", "not a number"),
        ("series = 'ratio'", "series", "ratio_lower"),
        ("name = '../up'", "name", "cannot name a file"),
        ("size = [1e9, nan]", "size", "millimetres"),
        ("kind = 'heatmap'\nfit = true", "fit", "does not apply to a heat map"),
    ] {
        let (at, error) = check(table).unwrap_err();
        assert_eq!(at, key);
        assert_says(&error.to_string(), &[words]);
    }
}

#[test]
fn a_table_has_the_statistics_and_bounds_of_its_figure_and_no_others() {
    let cases = [
        (
            "",
            "max_lower max_upper mean_lower mean_upper interval_lower interval_upper bound sharp_bound",
        ),
        ("statistic = 'max'\nbound = false", "max_lower max_upper"),
        (
            "statistic = 'mean'\nbound = false",
            "mean_lower mean_upper interval_lower interval_upper",
        ),
        ("statistic = 'max'\nfit = true", "max_lower max_upper bound sharp_bound slope"),
        ("kind = 'heatmap'\nstatistic = 'mean'", "mean_lower mean_upper"),
    ];
    let mut experiment = grid();
    for (name, (keys, _)) in cases.iter().enumerate() {
        experiment.figure(&format!("name = '{name}'\npanels = []\n{keys}"));
    }
    let report = experiment.report();
    for (name, (keys, columns)) in cases.into_iter().enumerate() {
        let csv = report.text(&format!("tables/{name}.csv"));
        let shown = csv.lines().next().unwrap().split_once("unproven,").unwrap().1;
        assert_eq!(shown.replace(',', " "), columns, "{keys}");
        let has_note = report.text(&format!("tables/{name}.md")).contains("peer review");
        assert_eq!(has_note, columns.contains("bound"), "{keys}");
    }
}

#[test]
fn a_heat_map_labels_every_name_however_small_it_is_asked_to_be() {
    let mut experiment = Experiment::new();
    let names = |prefix: &str| Vec::from_iter((10..40).map(|it| format!("{prefix}{it}")));
    for (algorithm, name) in names("algorithm").iter().zip(names("workload")) {
        experiment.add(&workload(&name, &[]), point(algorithm, "1", None, 1), [run(1, 2, 2)]);
    }
    let map = "name = 'f'\nkind = 'heatmap'\nx = 'workload'\ny = 'algorithm'\nsize = [50, 30]";
    let report = experiment.figure(map).report();
    let svg = Svg::parse(&report.text("figures/f.svg"));
    for (prefix, along) in [("workload", "x"), ("algorithm", "y")] {
        let label =
            |name: &String| svg.named("text").find(|it| it.text == *name).unwrap().number(along);
        let places = Vec::from_iter(names(prefix).iter().map(label));
        assert!(places.windows(2).all(|it| (it[1] - it[0]).abs() > 75.0), "{places:?}");
        assert_says(&report.tex("f"), &[&names(prefix).join("},{")]);
    }
}

#[test]
fn a_bound_that_an_algorithm_declares_is_not_called_proven() {
    let mut experiment = Experiment::new();
    for epsilon in ["0.5", "1"] {
        let declared = Point {
            bound: Some(4.0),
            sharp_bound: Some(4.0),
            bound_is_users: true,
            ..point("mine", epsilon, None, 1)
        };
        experiment.add(&workload("w", &[]), declared, [run(1, 2, 2)]);
    }
    let words = experiment.report().words("ratio-vs-epsilon");
    assert!(words.contains("declared bound") && !words.contains("proven"), "{words}");
}
