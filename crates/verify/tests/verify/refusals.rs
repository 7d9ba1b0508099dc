//! Each fault is refused under its own rule.

use std::io;

use slackline_verify::{Fraction, certificate, schedules};

use crate::enumeration::Case;
use crate::writer::list;

/// Three jobs that two machines complete only with migration.
fn three(migration: bool) -> Case {
    Case { jobs: vec![[0, 2, 3, 1]; 3], machines: 2, migration, stretch: 1 }
}

const ONE: &str = "graph one 1 0 1 3 0 1 1 own\n1 0 1\n2 0 1 1 x\n2 0 0 0 x";
const ROW: &str = "graph row 1 0 2 3 0 1 1 own\n1 x 0 0 1 0 1 0\n1 x x 0 0 1\n1 x x x";

#[track_caller]
fn assert_refused(case: &Case, text: &str, rule: &str, reason: &str) {
    let refusal = case.check(text).unwrap_err();
    assert!(refusal.rule == rule && refusal.reason.contains(reason), "{refusal}");
}

#[test]
fn graphs_of_separate_machines_are_refused_with_migration() {
    assert_eq!([false, true].map(|migration| three(migration).optimum()), [2, 3]);
    for graph in [ONE, ROW] {
        assert_eq!(three(false).bound(graph), 2);
        let text = three(true).certificate(graph, 2);
        assert_refused(&three(true), &text, "graph", "unsound with migration");
    }
}

#[test]
fn thinning_counts_machine_by_machine_only_without_migration() {
    assert_eq!([false, true].map(|migration| three(migration).bound("thin 3 0 1 1")), [2, 3]);
}

#[test]
fn rounding_proves_what_prices_cannot() {
    // By prices, the machine has the room for one job and a half.
    let jobs = vec![[0, 2, 3, 3], [0, 2, 3, 3], [0, 3, 3, 1]];
    let case = Case { jobs, machines: 1, ..three(true) };
    assert_eq!([case.bound("prices 1 3 1 0"), case.bound("round 1 0 0 3 2 3 0 1 1 0")], [4, 3]);
}

#[test]
fn an_arc_passes_over_jobs_only_if_they_do_not_fit() {
    let passing = "graph one 1 0 1 3 0 1 1 own\n1 0 > 2 0\n1 0 > 1 0\n1 0 0";
    assert_eq!(three(false).bound(passing), 2);
    let mut roomy = three(false);
    roomy.jobs[2][2] = 4;
    assert_refused(&roomy, &roomy.certificate(passing, 2), "graph", "passes over layer 2");
}

#[test]
fn each_fault_names_its_rule() {
    let case = three(false);
    let valid = case.certificate(ONE, 2);
    for (from, to, rule, reason) in [
        ("certificate 1", "certificate 2", "format", "version 2"),
        ("end", "end end", "format", "more follows"),
        ("jobs 3", "jobs 4", "instance", "the instance has 3"),
        ("lower 1", "lower 2", "schedule", "gains 1, and not 2"),
        ("0 0 0 2", "0 0 2 2", "schedule", "gains 0"),
        ("1\n0 0 0 2", "2\n0 0 0 2 1 0 1 2", "schedule", "busy"),
        ("1\n0 0 0 2", "2\n0 0 0 1 0 1 0 1", "schedule", "two machines"),
        ("1\n0 0 0 2", "2\n0 0 0 1 0 1 1 1", "schedule", "migrates"),
        ("0 0 0 2", "0 2 0 2", "schedule", "expected 0 to 1"),
        ("upper 2", "upper 1", "split", "prove 2, and not 1"),
        ("part 3 0 1 1", "part 3 0 1 0", "split", "twice"),
        ("end", "part 1 0 count 1 end", "split", "earlier part"),
        ("count 2", "count 1", "count", "prove 2, and not 1"),
        ("count", "thin 0 count", "thin", "follows"),
        ("count", "mirror 2 count", "mirror", "expected 3 to"),
        ("count", "prices 1 1 -1 0 count", "prices", "expected 0 to"),
        ("count", "round 1 0 0 3 0 0 0 count", "round", "expected 1 to"),
        ("one 1 0 1", "one 1 0 0", "graph", "worth 1"),
        ("\n1 0 1\n", "\n1 0 x\n", "graph", "worth 3"),
        ("\n1 0 1\n", "\n1 0 2\n", "graph", "lacks node 2"),
        ("\n1 0 1\n", "\n0\n", "graph", "lacks node 0"),
    ] {
        assert_refused(&case, &valid.replacen(from, to, 1), rule, reason);
    }
    let twice = case.certificate(&ROW.replace("0 1 0\n", "0 1 1\n"), 2);
    assert_refused(&case, &twice, "graph", "a machine twice");
    let mut late = three(false);
    late.jobs[0][0] = 1;
    assert_refused(&late, &valid, "schedule", "before its release");
    assert_refused(&late, &late.certificate(ONE, 2), "graph", "order of their releases");
}

#[test]
fn jobs_in_no_part_count_if_they_fit() {
    let case = Case { jobs: vec![[0, 0, 0, 1], [0, 2, 1, 10], [0, 1, 1, 100]], ..three(false) };
    let text = "slackline certificate 1 machines 1 migration no objective weight \
                jobs 3 ticks 1 units 1 lower 1 upper 101 schedule 1 0 end";
    assert!(case.check(text).is_ok());
    assert_refused(&case, &text.replace("101", "100"), "split", "prove 101");
    assert_refused(&case, &text.replace("end", "part 1 0 count 0 end"), "split", "empty");
}

#[test]
fn a_faster_machine_needs_less_time() {
    let text = "slackline schedule 1 machines 1 migration no objective size jobs 3 ticks 1 units 1 \
                speed 4 3 value 4 schedule 2 2 0 0 0 3 1 0 3 3 end";
    let trials = schedules(three(false).rows(), format!("{text} {text}").as_bytes()).unwrap();
    let [_, achieved] = trials[..] else { panic!("{trials:?}") };
    assert_eq!((achieved.completed, achieved.speed), (2, Fraction(4, 3)));
    assert!(schedules(three(false).rows(), text.replace("4 3", "5 4").as_bytes()).is_err());
    assert!(three(false).check(text).is_err());
}

#[test]
fn endless_words_and_layers_end_at_a_limit() {
    let endless = certificate(three(false).rows(), io::repeat(b'1')).unwrap_err();
    assert!(endless.reason.contains("too long"), "{endless}");

    // Twelve pending jobs, and then a layer that doubles with each further one.
    let case = Case { jobs: vec![[0, 1, 100, 1]; 30], ..three(true) };
    let mut graph = format!("graph pool 1 0 30 {} own", list(&Vec::from_iter(0..30)));
    graph += &" 1 x 0".repeat(12);
    for width in (0..15).map(|layer| 1 << layer) {
        graph += &format!(" {width} 0 1{}", " 2 2".repeat(width - 1));
    }
    let text = case.certificate(&graph, 30);
    let refusal = certificate(case.rows(), text.as_bytes()).unwrap_err();
    assert!(refusal.reason.contains("hold more than"), "{refusal}");
}
