use std::fs;

use crate::support::Folder;

fn with_jobs() -> Folder {
    let folder = Folder::new();
    folder.write("jobs.csv", "id,r,p,d\n<b>,0,100,200\nchild,10,2,14\nblocked,20,2,24\n");
    folder
}

#[test]
fn the_chart_shows_the_run_beside_the_optimum_and_leaves_the_json_clean() {
    let folder = with_jobs();
    let json = folder.json("simulate jobs.csv --json --gantt charts/run.svg --window 0..61/2");
    assert_eq!(json["completed"], 2);
    let chart = folder.read("charts/run.svg");
    for words in ["completes 2 of 3 jobs", "optimum completes 3", "blocking period", "&lt;b&gt;"] {
        assert!(chart.contains(words), "no {words:?}");
    }
}

#[test]
fn the_ending_chooses_the_format() {
    let folder = with_jobs();
    for (name, signature) in [("run.PDF", &b"%PDF"[..]), ("run.png", b"\x89PNG")] {
        folder.ok(&format!("simulate jobs.csv -m 2 --algorithm srpt --gantt {name}"));
        assert!(fs::read(folder.path(name)).unwrap().starts_with(signature), "{name}");
    }
}

#[test]
fn a_bad_file_or_window_is_refused_with_the_fix() {
    let folder = with_jobs();
    for (flags, words) in [
        ("--gantt run.jpg", ".svg, .pdf, .png or .tex"),
        ("--gantt jobs.csv/run.svg", "cannot be written"),
        ("--window 0..5", "--gantt"),
        ("--gantt run.svg --window 5", "like 10..12.5"),
        ("--gantt run.svg --window 1...5", "like 10..12.5"),
        ("--gantt run.svg --window 5..5", "earlier time first"),
        ("--gantt run.svg --window 200..300", "within 0..200"),
    ] {
        folder.refuses(&format!("simulate jobs.csv {flags}"), &[words]);
    }
}
