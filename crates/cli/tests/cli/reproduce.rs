use crate::support::*;

#[test]
fn every_claim_holds_and_the_folder_can_be_read_again() {
    let folder = Folder::new();
    let text = folder.ok("reproduce");
    let verdicts: Vec<&str> =
        text.lines().filter(|line| !line.starts_with(' ') && line.contains(": ")).collect();
    assert_eq!(verdicts.len(), 28, "{text}");
    assert!(verdicts.iter().all(|verdict| verdict.contains(": holds on ")), "{text}");
    assert!(verdicts.iter().all(|verdict| verdict.contains(" instances; ")), "{text}");
    assert!(text.contains("the ratio lies between 981 and 983.6.\n"), "{text}");
    assert!(text.contains("at most 76.5, and no algorithm has one below 34.\n"), "{text}");
    let places = ["The paper\n", "Theorem 7: ", "no peer review\n", "The sharper bound: "];
    assert!(places.map(|it| text.find(it).unwrap()).is_sorted(), "{text}");
    assert!(!text.contains("proved") && text.contains("has 4 jobs"), "{text}");

    let page = folder.read("out/reproduce/report.html");
    assert!(page.contains("Theorem 7") && folder.path("out/reproduce/figures/gain.pdf").exists());
    assert_eq!(folder.ok("report out/reproduce"), text);
    assert!(
        folder
            .ok("status out/reproduce")
            .lines()
            .all(|line| line.ends_with("0 failed, 0 remaining"))
    );
    let overlap = folder.ok("instance out/reproduce/experiments/remarks 1 -o -");
    assert!(overlap.contains("grandchild"));
}

#[test]
fn a_folder_that_holds_something_else_is_left_alone() {
    let folder = Folder::new();
    folder
        .write("mine/results.csv", "mine")
        .refuses("reproduce --out mine", &["mine", "not empty"]);
    assert_eq!(std::fs::read_dir(folder.path("mine")).unwrap().count(), 1);
}

#[test]
fn a_reproduction_that_runs_out_of_time_reports_what_it_has_and_violates_nothing() {
    let folder = Folder::new();
    let finished = folder.run("reproduce --full --for 3s");
    assert_eq!(finished.status, Some(0), "{}{}", finished.stdout, finished.stderr);
    assert!(finished.stderr.contains("did not fit"), "{}", finished.stderr);
    assert!(folder.read("out/reproduce-full/report.html").contains("This report is incomplete"));
}
