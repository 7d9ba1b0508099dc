//! A made-up table on which every claim holds, broken in one way for each claim.

use std::sync::Arc;

use slackline_model::{Instance, Objective, Rational, Value};
use slackline_report::{Outcome, Study, Verdict};
use slackline_results::{
    Failure, FailureKind, Measured, Parameter, Point, Results, Row, Trials, Workload,
};

/// One completed job of 100,000 at ε = 1/`inverse`, so that the optimum is the ratio.
fn row(family: &str, algorithm: &str, inverse: usize, optimum: usize) -> Row {
    let point = Point {
        bound: match algorithm {
            "blocking" => Some((192 * inverse + 68) as f64),
            "region" => Some((16 * inverse + 8) as f64),
            _ => None,
        },
        sharp_bound: (algorithm == "blocking").then(|| (100 * inverse) as f64 + 20.5),
        ..Point::new(algorithm, Rational::new(1, inverse as i128))
    };
    let workload = Workload {
        name: family.into(),
        family: family.into(),
        parameters: [].into(),
        pooled: [].into(),
    };
    let measured = with_optimum(Measured::new(100_000, 1, 0), optimum, optimum);
    Row {
        number: 0,
        workload: workload.into(),
        repetition: 0,
        point: point.into(),
        outcome: Ok(measured),
    }
}

fn with_optimum(run: Measured, lower: usize, upper: usize) -> Measured {
    run.with_optimum((lower as i128).into(), (upper as i128).into())
}

fn optimum_of(row: &mut Row) -> usize {
    measured(row).optimum().unwrap()[0].numer() as usize
}

fn with(mut row: Row, change: impl FnOnce(&mut Row)) -> Row {
    change(&mut row);
    row
}

fn point(row: &mut Row) -> &mut Point {
    Arc::make_mut(&mut row.point)
}

fn measured(row: &mut Row) -> &mut Measured {
    row.outcome.as_mut().unwrap()
}

fn set(row: &mut Row, column: &str, value: f64) {
    measured(row).extra.insert(0, (column.into(), value));
}

fn set_optimum(row: &mut Row, lower: usize, upper: usize) {
    *measured(row) = with_optimum(measured(row).clone(), lower, upper);
}

const AUDITED: [&str; 9] = [
    "overdue",
    "slack_used",
    "longest_interval",
    "intervals_too_long",
    "intervals_unnested",
    "left_waiting",
    "lemma_6_violations",
    "intervals_per_job",
    "lemma_11_violations",
];

fn sound_table() -> Vec<Row> {
    let mut rows = vec![
        with(row("aimed", "blocking", 1, 2), |row| {
            AUDITED.iter().for_each(|column| set(row, column, 0.0));
            set(row, "lemma_11_share", 0.25);
            set(row, "ceiling", 2.0);
            set(row, "ceiling_share", 0.5);
            set(row, "ceiling_without_tails", 1.0);
        }),
        with(row("control", "blocking", 1, 2), |row| {
            (point(row).guaranteed, point(row).bound) = (false, None);
            let value = Some(Value::Number(1.into()));
            point(row).parameters =
                [Parameter { name: "beta".into(), value, is_default: false }].into();
            (point(row).sharp_bound, measured(row).late) = (None, 1);
            set(row, "ceiling", 9.0);
            set(row, "ceiling_share", 1.5);
            set(row, "ceiling_without_tails", 8.0);
        }),
        with(row("starvation", "blocking", 1, 100), |row| point(row).machines = 2),
    ];
    for inverse in [1, 2, 4, 8] {
        rows.push(row("starvation", "blocking", inverse, 100 * inverse));
        rows.push(row("region-stream", "region", inverse, 4 * inverse));
        rows.push(row("region-stream", "region-committed", inverse, 32 * inverse * inverse));
        rows.push(with(row("levels", "greedy", 12 * inverse, 6 * inverse), |row| {
            set(row, "depth_limited", 0.0)
        }));
        rows.push(with(row("levels", "srpt", 1200 * inverse, 27), |row| {
            set(row, "depth_limited", 1.0)
        }));
        rows.push(with(row("waves", "greedy", 2, 1 << inverse), |row| {
            let waves = Value::Number((inverse as i128).into());
            Arc::make_mut(&mut row.workload).parameters.insert("waves".into(), waves);
        }));
    }
    for (delta, optimum) in [("0.9", 70), ("0.999", 74)] {
        rows.push(with(row("starvation", "blocking", 1, optimum), |row| {
            point(row).delta = delta.parse().ok()
        }));
    }
    for (migration, optimum) in [(false, 2), (true, 3)] {
        rows.push(with(row("bursty", "blocking", 1, optimum), |row| {
            (point(row).machines, point(row).migration) = (2, migration)
        }));
    }
    rows
}

fn study(mut rows: Vec<Row>) -> Study {
    for (row, number) in rows.iter_mut().zip(1..) {
        row.number = number;
        row.outcome.iter_mut().for_each(|run| run.instance = number as u64);
    }
    let (audited, plain) = rows.into_iter().partition(|row| of("aimed")(row) || of("control")(row));
    let experiments = [
        Results { name: "made-up".into(), rows: plain, ..Results::default() },
        Results {
            name: "audited".into(),
            rows: audited,
            extras: vec!["overdue".into()],
            ..Results::default()
        },
    ];
    slackline_paper::study(&experiments, &|_, _| Instance::parse("r,p,d\n0,1,2.5", "").ok())
}

/// The claims that the table is made for. Those on other algorithms have tests of their own.
fn judge(rows: Vec<Row>) -> Vec<Verdict> {
    let [paper, _, own] = study(rows).groups.try_into().unwrap();
    paper.verdicts.into_iter().take(12).chain(own.verdicts.into_iter().take(3)).collect()
}

/// The verdict on `claim` after `change` to all rows that are `wanted`.
fn after(claim: &str, wanted: impl Fn(&Row) -> bool, change: impl Fn(&mut Row)) -> Verdict {
    let mut rows = sound_table();
    rows.iter_mut().filter(|row| wanted(row)).for_each(change);
    judge(rows).into_iter().find(|verdict| verdict.claim == claim).unwrap()
}

#[track_caller]
fn assert_violated(claim: &str, wanted: impl Fn(&Row) -> bool, change: impl Fn(&mut Row)) {
    let verdict = after(claim, &wanted, change);
    assert_eq!(verdict.outcome, Outcome::Violated);
    let (_, number) = verdict.counterexample.unwrap();
    assert!(wanted(&sound_table()[number - 1]));
}

fn of(family: &str) -> impl Fn(&Row) -> bool {
    move |row| row.workload.family == family
}

#[test]
fn every_claim_holds_on_the_sound_table_and_none_is_tested_on_an_empty_one() {
    for verdict in judge(sound_table()) {
        assert!(
            matches!(verdict.outcome, Outcome::Holds { .. }) && verdict.counterexample.is_none(),
            "{verdict:?}"
        );
        assert!(!verdict.finding.contains("NaN") && verdict.table.is_some());
        assert!(verdict.closeness.is_some_and(|closeness| !closeness.contains("NaN")));
    }
    assert!(judge(Vec::new()).iter().all(|verdict| verdict.outcome == Outcome::NotTested));
}

#[test]
fn a_missing_measure_leaves_its_claim_not_tested() {
    for (claim, column) in [
        ("Lemma 4", "intervals_too_long"),
        ("Lemma 4", "intervals_unnested"),
        ("Theorem 5", "overdue"),
        ("Lemma 6, Facts 8 to 10", "left_waiting"),
        ("Lemma 6, Facts 8 to 10", "lemma_6_violations"),
        ("Lemma 6, Facts 8 to 10", "intervals_per_job"),
        ("Lemma 11", "lemma_11_violations"),
        ("Theorem 2", "depth_limited"),
        ("No schedule beats the ceiling", "ceiling"),
        ("The ceiling is at most c per job", "ceiling_share"),
    ] {
        let verdict =
            after(claim, |_| true, |row| measured(row).extra.retain(|it| &*it.0 != column));
        assert_eq!(verdict.outcome.to_string(), "not tested", "{column}");
        assert!(
            verdict.remarks.iter().any(|it| it.contains(&format!("lacks `{column}`"))),
            "{column}"
        );
    }
}

#[test]
fn a_run_outside_the_papers_model_neither_violates_its_claims_nor_supports_them() {
    let changes: [fn(&mut Row); 3] = [
        |row| point(row).speed = 2.into(),
        |row| point(row).objective = Objective::Size,
        |row| *measured(row) = measured(row).clone().with_trials(Trials::of(&[1], &[1.into()])),
    ];
    for change in changes {
        let verdict = after(
            "Theorem 7",
            |_| true,
            |row| {
                set_optimum(row, 9999, 9999);
                change(row);
            },
        );
        assert_eq!(verdict.outcome, Outcome::NotTested);
    }
}

#[test]
fn a_long_or_unnested_interval_violates_lemma_4() {
    for column in ["intervals_too_long", "intervals_unnested"] {
        assert_violated("Lemma 4", of("aimed"), |row| set(row, column, 1.0));
    }
}

#[test]
fn an_overdue_job_or_a_broken_commitment_violates_theorem_5() {
    assert_violated("Theorem 5", of("aimed"), |row| set(row, "overdue", 1.0));
    let refusal = Failure { kind: FailureKind::Commitment, reason: "j1 is late".into() };
    assert_violated("Theorem 5", of("aimed"), |row| row.outcome = Err(refusal.clone()));
}

#[test]
fn a_control_that_breaks_nothing_leaves_theorem_5_undecided() {
    assert_eq!(
        after("Theorem 5", of("control"), |row| measured(row).late = 0).outcome,
        Outcome::NotDecided
    );
}

#[test]
fn overlapping_periods_are_a_remark_with_the_smallest_instance() {
    let verdict = after("Theorem 5", of("aimed"), |row| {
        set(row, "period_overlaps", 1.0);
        measured(row).jobs = 1;
    });
    assert_eq!(verdict.outcome, Outcome::Holds { instances: 1 });
    assert!(verdict.remarks[0].contains("(0, 1, 2.5). The theorem held"), "{:?}", verdict.remarks);
}

#[test]
fn each_part_of_lemma_6_can_be_violated() {
    for (column, value) in
        [("left_waiting", 1.0), ("lemma_6_violations", 1.0), ("intervals_per_job", 3.01)]
    {
        assert_violated("Lemma 6, Facts 8 to 10", of("aimed"), |row| set(row, column, value));
    }
}

#[test]
fn theorem_7_is_violated_only_by_a_lower_end_above_the_bound() {
    assert_violated("Theorem 7", of("aimed"), |row| set_optimum(row, 261, 261));
    let holding = |change: fn(&mut Row)| after("Theorem 7", of("aimed"), change).outcome;
    assert_eq!(holding(|row| set_optimum(row, 260, 260)), Outcome::Holds { instances: 9 });
    assert_eq!(holding(|row| set_optimum(row, 260, 261)), Outcome::Holds { instances: 8 });
    assert_eq!(holding(|row| measured(row).jobs = 260), Outcome::Holds { instances: 8 });
}

#[test]
fn a_ratio_above_the_bound_violates_each_part_of_theorem_1() {
    let above = |row: &mut Row| set_optimum(row, 9999, 9999);
    assert_violated("Theorem 1, over ε", of("aimed"), above);
    assert_violated("Theorem 1, over δ", |row| row.point.delta.is_some(), above);
    assert_violated("Theorem 1, over m", |row| row.point.migration, above);
}

#[test]
fn the_exponent_is_fitted_and_a_steep_one_decides_nothing() {
    assert!(
        after("Theorem 1, over ε", |_| false, |_| {})
            .finding
            .contains("1/ε is 1.00; the bound's own is 0.88")
    );
    let steep = after("Theorem 1, over ε", of("starvation"), |row| {
        let optimum = optimum_of(row).pow(2) / 1000;
        set_optimum(row, optimum, optimum);
    });
    assert!(steep.outcome == Outcome::NotDecided && steep.finding.contains("1/ε is 2.00"));
}

#[test]
fn escaping_levels_or_exceeding_regions_bound_violates_theorem_2() {
    assert_violated(
        "Theorem 2",
        |row| of("levels")(row) && row.point.algorithm == "greedy",
        |row| set_optimum(row, 1, 1),
    );
    assert_violated(
        "Theorem 2",
        |row| row.point.algorithm == "region",
        |row| set_optimum(row, 999, 999),
    );
    let sound = after("Theorem 2", |_| false, |_| {});
    assert!(sound.finding.contains("exponent of 1.00 in") && sound.remarks[0].starts_with("srpt"));
}

#[test]
fn a_large_gain_from_migration_violates_theorem_3() {
    assert_violated("Theorem 3", |row| row.point.migration, |row| set_optimum(row, 8, 8));
    assert_eq!(
        after("Theorem 3", |row| row.point.migration, |row| set_optimum(row, 7, 8)).outcome,
        Outcome::NotDecided
    );
}

#[test]
fn growing_faster_than_the_region_algorithm_violates_the_gain() {
    assert_violated("The gain over earlier work", of("starvation"), |row| {
        let optimum = optimum_of(row).pow(3) / 100_000;
        set_optimum(row, optimum, optimum);
    });
    // 100/ε = 32/ε² at ε = 0.32.
    assert!(
        after("The gain over earlier work", |_| false, |_| {})
            .finding
            .contains("cross near ε = 0.320")
    );
}

#[test]
fn a_ratio_that_stops_growing_violates_the_claim_on_arrival() {
    assert_violated("Commitment upon arrival", of("waves"), |row| {
        let capped = optimum_of(row).min(16);
        set_optimum(row, capped, capped);
    });
}

#[test]
fn lemma_11_says_how_close_it_came_and_can_be_violated() {
    assert_eq!(after("Lemma 11", |_| false, |_| {}).closeness.unwrap(), "reaches 25% of the bound");
    assert_violated("Lemma 11", of("aimed"), |row| set(row, "lemma_11_violations", 1.0));
}

#[test]
fn each_half_of_the_sharper_proof_can_be_violated_and_needs_its_control() {
    let [unbeaten, low] = ["No schedule beats the ceiling", "The ceiling is at most c per job"];
    assert_violated(unbeaten, of("aimed"), |row| set_optimum(row, 3, 3));
    assert_violated(low, of("aimed"), |row| set(row, "ceiling_share", 1.001));
    let tame = [
        after(unbeaten, of("aimed"), |row| set(row, "ceiling_without_tails", 2.0)),
        after(low, of("control"), |row| set(row, "ceiling_share", 1.0)),
    ];
    assert_eq!(tame.map(|verdict| verdict.outcome), [Outcome::NotDecided; 2]);
}

#[test]
fn a_ratio_between_the_two_bounds_violates_only_the_sharper_one() {
    let between = |row: &mut Row| set_optimum(row, 121, 121);
    assert_violated("The sharper bound", of("aimed"), between);
    assert!(matches!(after("Theorem 7", of("aimed"), between).outcome, Outcome::Holds { .. }));
}

#[test]
fn both_sides_are_rounded_outwards_and_a_refuted_bound_is_no_side() {
    let sentences = |optimum| {
        let mut rows = sound_table();
        rows.push(with(row("search", "blocking", 8, optimum), |row| measured(row).completed = 10));
        study(rows).conclusion.join(" ")
    };
    assert!(sentences(8109).ends_with("proves 1604, the ratio lies between 810 and 820.5."));
    assert!(
        sentences(8109).contains(
            "δ = 0.999, where the paper proves 260, the ratio lies between 74.0 and 120.5"
        )
    );
    assert!(sentences(9000).ends_with("a ratio of 900 refutes the bound 820.5."));
}

#[test]
fn the_true_ratio_over_delta_is_shown_at_the_epsilon_with_the_most_values() {
    let mut rows = sound_table();
    rows.push(with(row("starvation", "blocking", 1, 50), |row| {
        (point(row).epsilon, point(row).delta) = (3.into(), Some(2.into()))
    }));
    let figures = study(rows).figures;
    let strip = &figures[0].chart.panels.last().unwrap().strips[0];
    assert_eq!(strip.heading, "δ-commitment, at ε = 1".into());
}

#[test]
fn the_finding_over_delta_names_each_value_once() {
    let finding = after("Theorem 1, over δ", |_| false, |_| {}).finding;
    assert!(finding.contains("is 70.0 at δ/ε = 0.9 and 74.0 at δ/ε = 0.999."), "{finding}");
}
