use std::collections::BTreeMap;

use slackline_model::{Instance, Schedule};
use slackline_online::{AUDIT_COLUMNS, Run, Setting, audit};

use crate::support::*;

const VIOLATIONS: [&str; 5] =
    ["intervals_too_long", "intervals_unnested", "overdue", "left_waiting", "lemma_6_violations"];

type Measures = BTreeMap<&'static str, f64>;

/// What greedy completes stands in for the optimum: the lemma holds for any feasible schedule.
fn measures(instance: &Instance, setting: &Setting, run: &Run) -> Measures {
    let greedy = algorithm("greedy").run(instance, setting).unwrap().schedule;
    let measures =
        audit(instance, setting, run, Some(&Schedule::new(greedy.ticks_per_unit, greedy.pieces)));
    assert_eq!(measures.iter().map(|(name, _)| *name).collect::<Vec<_>>(), AUDIT_COLUMNS);
    measures.into_iter().collect()
}

/// A parent, a child, and a job of the child's class that is blocked. At ε = 1 there are 2 ticks to the unit.
fn tampered(tamper: impl Fn(&mut Schedule)) -> Measures {
    let (instance, setting) = (instance("0,1024,2048 10,20,50 100,20,140"), setting("1", "", 1));
    let mut run = algorithm("blocking").run(&instance, &setting).unwrap();
    tamper(&mut run.schedule);
    measures(&instance, &setting, &run)
}

#[test]
fn a_run_worked_by_hand_has_these_measures() {
    let measures = tampered(|_| {});
    assert_eq!(measures["longest_interval"], 0.75);
    assert_eq!(measures["slack_used"], 20.0 / 512.0);
    // The points 0, 10, 40, 680 and 1536.
    assert_eq!(measures["intervals_per_job"], 2.0);
    assert_eq!(measures["lemma_6_jobs"], 1.0);
    assert_eq!(VIOLATIONS.map(|name| measures[name]), [0.0; 5]);
}

#[test]
fn each_kind_of_broken_run_is_noticed() {
    assert_eq!(tampered(|run| run.intervals[0].end = 2 * 2048 + 1)["intervals_too_long"], 1.0);
    assert_eq!(tampered(|run| run.intervals[0].end = 2 * 2048)["intervals_too_long"], 0.0);
    assert_eq!(tampered(|run| run.intervals[0].end = 2 * 39)["intervals_unnested"], 1.0);
    let delayed = tampered(|run| {
        let last = run.pieces.last_mut().unwrap();
        (last.start, last.end) = (last.start + 1000, last.end + 1000);
    });
    assert_eq!(delayed["overdue"], 1.0);
    let unblocked = tampered(|run| run.intervals[1].blocking.clear());
    assert_eq!([unblocked["left_waiting"], unblocked["lemma_6_violations"]], [1.0, 1.0]);
}

#[test]
fn aimed_runs_violate_no_lemma_although_blocking_periods_overlap() {
    let mut totals = Measures::new();
    for name in ["blocking", "blocking-journal", "blocking-tuned"] {
        for (seed, setting) in
            (0..10).flat_map(|seed| settings().map(move |setting| (seed, setting)))
        {
            let instance = aimed(&algorithm(name), &setting, seed);
            let measures =
                measures(&instance, &setting, &algorithm(name).run(&instance, &setting).unwrap());
            assert_eq!(
                VIOLATIONS.map(|name| measures[name]),
                [0.0; 5],
                "{name} {setting:?} {seed}"
            );
            assert!(measures["intervals_per_job"] <= 3.0);
            measures
                .into_iter()
                .for_each(|(name, value)| *totals.entry(name).or_default() += value);
        }
    }
    for name in ["splits", "extensions", "period_overlaps", "lemma_6_jobs"] {
        assert!(totals[name] > 0.0, "{totals:?}");
    }
}

#[test]
fn other_algorithms_have_nothing_to_audit() {
    let (instance, setting) = (instance("0,1,2"), setting("1", "", 1));
    assert!(
        audit(&instance, &setting, &algorithm("region").run(&instance, &setting).unwrap(), None)
            .is_empty()
    );
}
