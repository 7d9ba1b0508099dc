use slackline_report::{Outcome, Study, Sweep, Verdict, Verdicts};

use crate::support::{Experiment, Report, assert_says, grid, point, run, workload};

#[track_caller]
fn assert_in_order(page: &str, phrases: &[&str]) {
    assert_says(page, phrases);
    assert!(phrases.iter().map(|phrase| page.find(phrase)).is_sorted(), "{phrases:?}");
}

#[test]
fn the_page_has_its_parts_in_order_and_every_link_leads_somewhere() {
    let report = grid().report();
    let page = report.text("report.html");
    assert_in_order(
        &page,
        &[
            "<h2>Findings",
            "<h2>Figures",
            "<h2>Tables",
            "<h2>Worst instances",
            "<h2>How it was made",
        ],
    );
    assert!(["http", "<script", "src=", "url("].iter().all(|foreign| !page.contains(foreign)));
    let targets = page.split("href=\"").skip(1).map(|rest| &rest[..rest.find('"').unwrap()]);
    for target in targets.collect::<std::collections::BTreeSet<_>>() {
        match target.strip_prefix('#') {
            Some(id) => assert_eq!(page.matches(&format!("id=\"{id}\"")).count(), 1, "{target}"),
            None => assert!(report.dir.path().join(target).is_file(), "{target}"),
        }
    }
}

#[test]
fn the_worst_instance_comes_with_its_commands_and_no_folder_of_this_machine() {
    let setting = point("blocking", "1/3", Some("0.5"), 2);
    let mut experiment = Experiment::new();
    experiment.add(
        &workload("trace", &[("path", "/home/me/log.swf")]),
        setting,
        [run(5, 6, 6), run(2, 6, 7), run(3, 6, 6)],
    );
    experiment.0.provenance.inputs.push(("/home/me/log.swf".into(), "c0ffee".into()));
    experiment.0.provenance.experiment = "path = '/home/me/log.swf'".into();
    let report = experiment.report();
    let page = report.text("report.html");
    let commands = "<pre>replay &lt;.&gt; 2</pre>";
    assert_says(
        &page,
        &["blocking: ratio 3.00–3.50", commands, "path = log.swf", "…/log.swf, SHA-256 c0ffee"],
    );
    assert!(!page.contains("/home/me") && !page.contains(report.dir.path().to_str().unwrap()));
}

#[test]
fn the_findings_tell_a_broken_bound_from_an_open_one_and_an_untested_one() {
    let page_for = |lower, upper| {
        let mut experiment = Experiment::new();
        experiment.add(
            &workload("w", &[]),
            point("blocking", "1", None, 1),
            [run(1, lower, upper)],
        );
        experiment.report().text("report.html")
    };
    assert_says(&page_for(261, 261), &["the proven bound is exceeded in 1 run"]);
    assert_says(&page_for(260, 261), &["No run is known to exceed", "bracket leaves it open"]);
    assert_says(&page_for(123, 123), &["the sharper bound is exceeded in 1 run", "no peer review"]);
    assert_says(&page_for(26, 26), &["26.0 against 260 (10%)", "too few jobs"]);
}

#[test]
fn a_users_bound_is_printed_as_given_is_warned_of_and_is_not_called_slacklines() {
    let mut mine = point("mine", "1", None, 1);
    (mine.bound, mine.sharp_bound, mine.bound_is_users) = (Some(1.01), Some(1.01), true);
    let report = Experiment::new().add(&workload("w", &[]), mine, [run(100, 108, 108)]).report();
    for text in
        [report.text("report.html"), report.written.warnings.concat() + &report.written.summary]
    {
        assert_says(
            &text,
            &["mine exceeds its bound", "1.08 against 1.01", "algorithm’s own word"],
        );
        assert!(!text.contains("Slackline’s own"));
    }
    assert_eq!(report.records("results.csv")[0]["bound_source"], "user");
}

#[test]
fn verdicts_lead_a_report_on_several_experiments() {
    let (mut first, mut second) = (grid(), grid());
    first.figure("name = 'main'\ntitle = 'The main figure'").0.name = "first".into();
    second.0.name = "it's second".into();
    let verdict = |claim: &str, outcome| Verdict {
        claim: claim.into(),
        statement: "a < b".into(),
        outcome,
        closeness: Some("reaches 9% of the bound".into()),
        finding: "`greedy` was measured.".into(),
        remarks: Vec::new(),
        table: None,
        figures: vec!["main".into()],
        counterexample: (outcome == Outcome::Violated).then(|| ("it's second".into(), 5)),
    };
    let groups = [
        ("Theirs", verdict("Lemma A", Outcome::Holds { instances: 1200 })),
        ("Ours", verdict("Lemma B", Outcome::Violated)),
    ];
    let study = Study {
        title: "Two lemmas".into(),
        redraw: String::new(),
        figures: Vec::new(),
        conclusion: Vec::new(),
        groups: groups
            .map(|(source, it)| Verdicts { source: source.into(), verdicts: vec![it] })
            .into(),
    };
    let sweeps = [first.0, second.0]
        .map(|results| Sweep { folder: format!("experiments/{}", results.name).into(), results });
    let dir = tempfile::tempdir().unwrap();
    let written = slackline_report::write_study(dir.path(), &sweeps, study).unwrap();
    let report = Report { dir, written };

    let replay = "replay &lt;experiments/it's second&gt; 5";
    let parts = [
        "holds on 1,200 instances",
        "reaches 9% of the bound",
        ">Ours<",
        ">violated<",
        "<code>greedy</code>",
        "<figure",
        replay,
        "Figure 1: The main figure",
    ];
    assert_in_order(&report.text("report.html"), &parts);
    assert_eq!(report.figures(), ["main"]);
    let rows = report.records("results.csv");
    assert_eq!(
        [&*rows[143]["experiment"], &*rows[144]["experiment"], &*rows[144]["row"]],
        ["first", "it's second", "1"]
    );
}

#[test]
fn the_page_counts_the_runs_by_the_width_of_their_brackets() {
    let page_of = |brackets: &[(usize, usize)]| {
        let runs = brackets.iter().map(|&(lower, upper)| run(5, lower, upper));
        let point = point("blocking", "1", None, 1);
        Experiment::new().add(&workload("poisson", &[]), point, runs).report().text("report.html")
    };
    let page = page_of(&[(7, 7), (99, 100), (993, 1000), (97, 100)]);
    assert_in_order(
        &page,
        &[">proven<", "1 (25%)", "up to 0.1%", "0.5% to 1%", "2 (50%)", "2% to 3%"],
    );
    assert!(!page.contains("5% to 10%"));
    assert!(!page_of(&[(7, 7)]).contains("Runs by the width"));
}
