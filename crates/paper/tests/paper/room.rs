//! The claims on `room` and the lower bound: real runs, which are then spoilt in one way each.

use std::sync::LazyLock;

use slackline_online::Algorithms;
use slackline_report::{Outcome, Study, Verdict};
use slackline_results::{Failure, FailureKind, Measured, Results, Row};
use slackline_sweep::{Experiment, Options};
use slackline_workload::Families;

const FACTS: &str = "Room, the facts and Lemma 1";
const LOWER_BOUND: &str = "The lower bound";
const ORDINARY: &str = "Room on ordinary input";

/// Small forms of the topics' experiments, and their controls as they are.
static SOUND: LazyLock<Vec<Results>> = LazyLock::new(|| {
    let small = |algorithms, workload| {
        format!(
            "algorithms = [{algorithms}]\naudit = true\ngrid.epsilon = 1\n\
             optimum.work_limit = 0.01\nworkload = [{{ {workload} }}]"
        )
    };
    let all = "'blocking', 'greedy', 'room', 'room-safe', 'room-credit'";
    let texts = [
        ("room", small("'room'", "family = 'bursty', jobs = 400, load = 8, max_size = 10000")),
        ("sawtooth", small("'room'", "family = 'sawtooth'")),
        ("ordinary", small(all, "family = 'poisson', jobs = 300, load = [0.5, 4]")),
        ("ladder", small("'greedy', 'room'", "family = 'ladder', max_jobs = 3000")),
        ("room-control", include_str!("../../experiments/paper/room-control.toml").into()),
        ("ladder-control", include_str!("../../experiments/paper/ladder-control.toml").into()),
    ];
    let dir = tempfile::tempdir().unwrap();
    let (algorithms, families) = (Algorithms::builtin(), Families::builtin());
    let sweep = |(name, text): (&str, String)| {
        let experiment = Experiment::embedded(name, &text, &algorithms, &families).unwrap();
        experiment.run(&dir.path().join(name), &Options::new(1)).unwrap().results()
    };
    texts.map(sweep).into()
});

/// The study after `change` to the experiment called `name`.
fn study(name: &str, change: impl Fn(&mut Vec<Row>)) -> Study {
    let mut experiments = SOUND.clone();
    experiments.iter_mut().filter(|it| it.name == name).for_each(|it| change(&mut it.rows));
    slackline_paper::study(&experiments, &|_, _| None)
}

fn verdict(study: Study, claim: &str) -> Verdict {
    let mut verdicts = study.groups.into_iter().flat_map(|group| group.verdicts);
    verdicts.find(|verdict| verdict.claim == claim).unwrap()
}

/// The first run of `room`.
fn of_room(rows: &mut [Row]) -> &mut Row {
    rows.iter_mut().find(|row| row.point.algorithm == "room").unwrap()
}

fn measured(rows: &mut [Row]) -> &mut Measured {
    of_room(rows).outcome.as_mut().unwrap()
}

fn set_optimum(rows: &mut [Row], ratio: usize) {
    let run = measured(rows);
    let optimum = (ratio * run.completed) as i128;
    *run = run.clone().with_optimum(optimum.into(), optimum.into());
}

#[track_caller]
fn assert_violated(claim: &str, name: &str, change: impl Fn(&mut Vec<Row>)) {
    let sound = verdict(study(name, |_| {}), claim);
    assert!(matches!(sound.outcome, Outcome::Holds { .. }), "{sound:?}");
    assert!(!format!("{sound:?}").contains("NaN") && sound.table.is_some(), "{sound:?}");
    let spoilt = verdict(study(name, change), claim);
    assert_eq!(spoilt.outcome, Outcome::Violated, "{claim}");
    assert_eq!(spoilt.counterexample.unwrap().0, name);
}

#[test]
fn each_measure_of_the_audit_can_violate_its_claim_and_none_may_be_missing() {
    for (claim, column, value) in [
        (FACTS, "room_out_of_turn", 1.0),
        (FACTS, "room_overdrawn", 1.0),
        (FACTS, "room_left_waiting", 1.0),
        (FACTS, "room_overdue", 1.0),
        ("Room, Lemma 2", "room_integral_share", 1.001),
        ("Room, Lemma 3", "room_long_spells", 1.0),
        ("Room, the ceiling of Lemma 4", "ceiling", 1.0),
        ("Room, the ceiling per job", "ceiling_share", 1.001),
    ] {
        assert_violated(claim, "room", |rows| {
            measured(rows).extra.insert(0, (column.into(), value))
        });
        let mut experiments = SOUND.clone();
        let runs =
            experiments.iter_mut().flat_map(|it| &mut it.rows).flat_map(|it| &mut it.outcome);
        runs.for_each(|run| run.extra.retain(|it| &*it.0 != column));
        let lacking = verdict(slackline_paper::study(&experiments, &|_, _| None), claim);
        assert_eq!(lacking.outcome, Outcome::NotTested, "{column}");
    }
}

#[test]
fn a_broken_commitment_violates_lemma_1() {
    let refusal = Failure { kind: FailureKind::Commitment, reason: "j1 is late".into() };
    assert_violated(FACTS, "room", |rows| of_room(rows).outcome = Err(refusal.clone()));
}

#[test]
fn a_ratio_on_the_wrong_side_violates_each_bound_and_is_left_out_of_the_conclusion() {
    assert_violated("The bound of room", "sawtooth", |rows| set_optimum(rows, 54));
    assert_violated("The sawtooth", "sawtooth", |rows| set_optimum(rows, 44));
    assert_violated(LOWER_BOUND, "ladder", |rows| set_optimum(rows, 2));

    let sound = study("ladder", |_| {}).conclusion.join(" ");
    assert!(sound.contains("room-credit has a ratio of at most 17.8"), "{sound}");
    assert!(sound.contains("no peer review") && sound.contains("has one below 3."), "{sound}");
    for (name, ratio) in [("sawtooth", 54), ("ladder", 2)] {
        let refuted = study(name, |rows| set_optimum(rows, ratio)).conclusion.join(" ");
        assert!(!refuted.contains("has a ratio of at most"), "{refuted}");
    }
}

#[test]
fn falling_behind_blocking_violates_the_claim_on_ordinary_input() {
    assert_violated(ORDINARY, "ordinary", |rows| measured(rows).completed = 1);
    let behind = verdict(study("ordinary", |rows| measured(rows).completed = 1), ORDINARY);
    assert!(behind.remarks[0].contains("behind, at ε = 1 and load 0.5"), "{behind:?}");
}

#[test]
fn without_its_control_a_claim_is_not_decided() {
    for (claim, control) in [
        (FACTS, "room-control"),
        ("Room, Lemma 2", "room-control"),
        ("Room, the ceiling per job", "room-control"),
        (LOWER_BOUND, "ladder-control"),
    ] {
        let outcome = verdict(study(control, Vec::clear), claim).outcome;
        assert_eq!(outcome, Outcome::NotDecided, "{claim}");
    }
}
