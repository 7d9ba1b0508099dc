//! `[style]`, and a figure's own.

use std::fs;

use crate::support::{
    Experiment, Report, Svg, assert_says, grid, plots, point, run, tuned, workload,
};

const ONE_FRAME: &str = "name = 'f'\nbound = false\nstatistic = 'max'\n\
    filter = { load = 2, machines = 1, delta_fraction = '1/2' }";

fn svg(report: &Report, figure: &str) -> Svg {
    Svg::parse(&report.text(&format!("figures/{figure}.svg")))
}

fn assert_lacks(text: &str, phrases: &[&str]) {
    for phrase in phrases {
        assert!(!text.contains(phrase), "{phrase:?} in {text:.3000}");
    }
}

#[test]
fn a_label_is_plain_text_everywhere_and_its_latex_form_is_for_tex_alone() {
    let style = r"series.blocking = { label = 'Ours $1_a', latex = '\textsc{Ours}' }
        series.greedy.label = '$\beta$ & 5%'
        axes.epsilon = { label = 'Slack', latex = '$\varepsilon$' }";
    let report = grid().style(style).figure(ONE_FRAME).table("name = 't'").report();
    assert_says(&report.words("f"), &["Ours $1_a", r"$\beta$ & 5%", "Slack"]);
    assert_lacks(&report.words("f"), &["textsc", "varepsilon", "blocking", "greedy"]);
    let in_latex = [r"\textsc{Ours}", r"\$\textbackslash{}beta\$ \& 5\%"];
    for file in ["figures/f.tex", "tables/f.tex", "tables/t.tex"] {
        assert_says(&report.text(file), &in_latex);
    }
    assert_says(&report.tex("f"), &[r"xlabel={{$\varepsilon$}}"]);
    assert_eq!(report.records("tables/f.csv")[0]["algorithm"], "blocking");
}

#[test]
fn a_label_also_stands_in_headings_along_a_heat_map_and_in_the_footer() {
    let style = "series = { greedy.label = 'First come', poisson.label = 'Random', 'machines = 2'.label = 'Two' }\n\
        axes.load.label = 'ρ'";
    let report = (grid().style(style))
        .figure("name = 'map'\nkind = 'heatmap'\ny = 'algorithm'")
        .figure("name = 'one'\nseries = 'machines'\nfilter.algorithm = 'greedy'")
        .report();
    assert_says(&report.words("map"), &["Random, ρ = 1", "First come"]);
    assert_says(&report.words("one"), &["m = 1 Two", "Fixed: First come,"]);
}

#[test]
fn a_figure_overrides_the_style_key_by_key() {
    let style = "footer = false\nseries.blocking = { label = 'A', colour = '#123456', marker = 'square' }\n\
        axes.x.label = 'everywhere'";
    let own = "style = { footer = true, series.blocking = { label = 'B', dash = 'dotted' }, axes.epsilon.label = 'here' }";
    let report = (grid().style(style).figure(ONE_FRAME))
        .figure(&format!("{}\n{own}", ONE_FRAME.replace("'f'", "'g'")))
        .report();
    assert!(report.words("f").starts_with("A ") && report.words("g").starts_with("B "));
    assert_says(&report.words("f"), &["everywhere"]);
    assert_lacks(&(report.words("f") + &report.tex("f")), &["Fixed", "dash pattern"]);
    assert_says(&report.words("g"), &["here", "Fixed"]);
    assert_lacks(&report.words("g"), &["everywhere"]);
    assert_says(
        &report.tex("g"),
        &["{sl-blocking}{HTML}{123456}", "mark=square*", "dash pattern=on 1bp"],
    );
    assert_eq!(
        svg(&report, "g").named("polygon").filter(|it| it.has("fill", "#123456")).count(),
        4
    );
}

#[test]
fn without_a_footer_the_page_has_its_sentences_and_the_legend_says_what_is_unreviewed() {
    let report = grid().style("footer = false").figure("name = 'f'").report();
    assert_says(&report.words("f"), &["sharper bound (no peer review)"]);
    assert_lacks(&report.words("f"), &["Runs per point"]);
    assert_says(&report.text("report.html"), &["Runs per point: 12."]);
}

#[test]
fn an_algorithm_has_one_colour_in_all_figures_whatever_its_company() {
    let (mut experiment, workload) = (Experiment::new(), workload("w", &[]));
    for epsilon in ["0.5", "1"] {
        experiment.add(&workload, point("another", epsilon, None, 1), [run(1, 20, 20)]);
        for theta in 2..9 {
            let mine = tuned(point("mine", epsilon, None, 1), &[("theta", &theta.to_string())]);
            experiment.add(&workload, mine, [run(theta, 20, 20)]);
        }
    }
    let figures = [
        "",
        "filter.algorithm = 'mine'",
        "x = 'theta'",
        "x = 'algorithm'\nseries = []",
        "kind = 'distribution'",
    ];
    for (name, keys) in figures.iter().enumerate() {
        experiment.figure(&format!("name = '{name}'\n{keys}"));
    }
    let report = experiment.report();
    let colours = |name: usize| {
        let source = report.tex(&name.to_string());
        let lines = source.lines().filter(|line| line.starts_with(r"\definecolor{sl-mine"));
        Vec::from_iter(lines.map(|line| line.rsplit('{').next().unwrap().to_owned()))
    };
    let own = colours(0)[0].clone();
    for name in [0, 2, 3, 4] {
        assert_eq!(colours(name).iter().find(|it| **it != own), None, "{}", figures[name]);
        assert!(!colours(name).is_empty(), "{}", figures[name]);
    }
    // Alone, its series are shades around that colour.
    assert!(report.tex("1").contains(&own));
}

#[test]
fn a_range_cuts_off_what_lies_beyond_it_and_the_footer_says_so() {
    let style = "axes = { y.range = [2, 2.5], epsilon.range = [0.2, 1] }";
    let report = grid().style(style).figure(ONE_FRAME).report();
    assert_says(&report.tex("f"), &["xmin=0.2, xmax=1", "ymin=2, ymax=2.5"]);
    assert_says(&report.words("f"), &["Only ε from 0.2 to 1.", "beyond the range"]);
    assert_eq!(plots(&report.tex("f"), "sl-blocking"), [[[0.25, 2.4], [1.0, 2.033898]]]);
    assert_eq!(report.records("tables/f.csv").len(), 4);
    // All of greedy's ratios are below 2, so only its key is left.
    assert_eq!(svg(&report, "f").named("polygon").count(), 1);
}

#[test]
fn the_legend_stands_where_it_is_told() {
    let places = ["top", "bottom", "right", "top-left", "bottom-right", "none"];
    let mut experiment = grid();
    for place in places {
        experiment.figure(&format!(
            "{}\nstyle.legend = '{place}'",
            ONE_FRAME.replace("'f'", &format!("'{place}'"))
        ));
    }
    let report = experiment.report();
    let offset = |place| {
        let svg = svg(&report, place);
        let find = |text: &str| {
            svg.named("text")
                .find(|it| it.text == text)
                .map(|it| ["x", "y"].map(|at| it.number(at)))
        };
        let ([x, y], [left, middle], [right, bottom]) =
            (find("blocking")?, find("worst ratio")?, find("1")?);
        let top = find("load = 2").or(find("poisson, load = 2"))?[1];
        let across = [(left + right) / 2.0, right].iter().filter(|&&edge| x > edge).count();
        Some((across, [top, middle, bottom].iter().filter(|&&edge| y > edge).count()))
    };
    let [top, bottom, right, top_left, bottom_right, none] = places.map(offset);
    assert_eq!([top.unwrap().1, bottom.unwrap().1, right.unwrap().0], [0, 3, 2]);
    assert_eq!([top_left, bottom_right, none], [Some((0, 1)), Some((1, 2)), None]);
    assert_says(&report.tex("bottom-right"), &["legend pos=south east"]);
    assert_lacks(&report.tex("none"), &["addlegend"]);
}

#[test]
fn the_font_is_the_one_asked_for_and_a_lost_one_costs_no_figure() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("own.ttf"), dejavu::sans_mono::regular()).unwrap();
    let mut experiment = grid();
    experiment.style("font = 'serif'").figure(ONE_FRAME).0.style.folder = folder.path().into();
    for name in ["own", "lost"] {
        // DejaVu Sans Mono has no ℵ.
        experiment.figure(&format!(
            "name = '{name}'\ntitle = 'aℵb'\npanels = []\nstyle.font = '{name}.ttf'"
        ));
    }
    let report = experiment.report();
    let fonts = |name: &str| {
        let pdf = fs::read(report.dir.path().join(format!("figures/{name}.pdf"))).unwrap();
        let pdf = String::from_utf8_lossy(&pdf).into_owned();
        ["SerifCondensed", "SansMono", "SansCondensed"].map(|font| pdf.contains(font))
    };
    assert_eq!(
        ["f", "own", "lost"].map(fonts),
        [[true, false, false], [false, true, true], [false, false, true]]
    );
    assert_says(
        &report.written.warnings.concat(),
        &["font is not used: `lost.ttf` cannot be read"],
    );
}
