use std::fs;

use crate::support::{assert_says, files_in, grid};

#[test]
fn stale_figures_go_and_the_users_own_files_stay() {
    let report = grid().figure("name = 'old'").report();
    let path = |name: &str| report.dir.path().join(name);
    let own = ["figures/mine.svg", "tables/old.txt", "notes.txt"];
    own.iter().for_each(|name| fs::write(path(name), "mine").unwrap());
    fs::write(
        path(".report-files"),
        report.text(".report-files") + "figures/../notes.txt\nnotes.txt\n",
    )
    .unwrap();

    slackline_report::write(report.dir.path(), &grid().figure("name = 'new'").0).unwrap();
    assert_eq!(
        files_in(&path("figures")),
        ["mine.svg", "new.pdf", "new.png", "new.svg", "new.tex"]
    );
    assert!(!path("tables/old.tex").exists() && path("tables/new.tex").exists());
    assert!(own.iter().all(|name| report.text(name) == "mine"));
}

#[test]
fn figures_that_want_the_same_name_both_get_a_file() {
    let report =
        grid().figure("").figure("name = 'Ratio-vs-epsilon'").figure("name = 'summary'").report();
    assert_eq!(report.figures(), ["Ratio-vs-epsilon", "ratio-vs-epsilon-2", "summary-2"]);
}

#[test]
fn the_same_results_give_the_same_bytes() {
    let [first, second] = [(); 2].map(|()| grid().report());
    let figures = files_in(&first.dir.path().join("figures"))
        .into_iter()
        .map(|name| format!("figures/{name}"));
    for name in figures.chain(["report.html", "results.parquet", ".report-files"].map(String::from))
    {
        let [first, second] =
            [&first, &second].map(|report| fs::read(report.dir.path().join(&name)).unwrap());
        assert!(first == second, "{name}");
    }
}

#[test]
fn a_file_that_cannot_be_replaced_is_named_and_leaves_no_part_behind() {
    let dir = tempfile::tempdir().unwrap();
    fs::create_dir(dir.path().join("results.csv")).unwrap();
    let error = slackline_report::write(dir.path(), &grid().0).unwrap_err();
    assert_says(&error.to_string(), &["results.csv: cannot be written"]);
    assert!(files_in(dir.path()).iter().all(|name| !name.ends_with(".part")));
}
