use slackline_model::{Measure, Rational};
use slackline_report::number::{counted, measure, parameter};
use slackline_report::{Entry, Span, Table, Verdict};

use crate::evidence::{Evidence, Run, grouped, worst_ratio, worst_ratio_exponent};
use crate::judging::Judging;

fn is_depth_limited(run: &Run) -> bool {
    run.is_above(Measure::DEPTH_LIMITED, 0.0)
}

/// What `levels` forces on any algorithm: the windows of p + p/(2k) that fit into kp/3.
fn forced_ratio(epsilon: &Rational) -> f64 {
    let k = (epsilon * 2).recip().times_floor(1);
    (2 * k * k / (3 * (2 * k + 1))) as f64
}

pub(super) fn judge(evidence: &Evidence) -> Verdict {
    let statement = "Without commitment the best ratio is Θ(1/ε): an algorithm reaches it, and on one machine none does better.";
    let mut verdict = Verdict::open("Theorem 2", statement, &["levels", "commitment"]);
    let played =
        evidence.select(|run| run.row.workload.family == "levels" && run.has_usual_constants());
    let played = verdict.having(&played, &[Measure::DEPTH_LIMITED]);
    let (limited, complete): (Vec<Run>, Vec<Run>) =
        played.iter().partition(|run| is_depth_limited(run));
    let escaped =
        complete.iter().copied().filter(|run| run.ratio().high < forced_ratio(&run.point.epsilon));
    let above_bound =
        evidence.select(|run| run.point.algorithm == "region" && run.exceeds_its_bound());
    let forced = complete.iter().filter(|run| run.ratio().low >= forced_ratio(&run.point.epsilon));
    if !(played.is_empty() && above_bound.is_empty()) {
        verdict.decide(forced.copied(), escaped.chain(above_bound));
    }
    let factors = complete.iter().map(|run| run.ratio().low / forced_ratio(&run.point.epsilon));
    verdict.closeness = (factors.reduce(f64::min))
        .map(|least| format!("comes down to {} times the lower bound", measure(least)));

    let by_algorithm = grouped(&complete, |run| &*run.point.algorithm);
    let exponents = by_algorithm
        .values()
        .filter_map(|runs| worst_ratio_exponent(&grouped(runs, |run| &run.point.epsilon)));
    if let Some(Span { low, high }) = Span::around(exponents) {
        let range = [low, high].map(|exponent| format!("{exponent:.2}"));
        verdict.finding = format!(
            "In {} against {}, `levels` makes the ratio grow with a fitted exponent of {} in 1/ε.{}",
            counted(complete.len(), "game"),
            counted(by_algorithm.len(), "algorithm"),
            if range[0] == range[1] { range[0].clone() } else { range.join(" to ") },
            cost_of_commitment(evidence).unwrap_or_default()
        );
        verdict.table = Some(table(&played));
    }
    verdict.require(verdict.table.is_some());
    if !limited.is_empty() {
        let names: Vec<&str> = grouped(&limited, |run| &*run.point.algorithm).into_keys().collect();
        verdict.remarks.push(format!(
            "{} follow the game to the last level that exact time holds. Their ratio, up to {}, is \
             limited by depth and is kept out of the fits.",
            names.join(" and "),
            measure(worst_ratio(&limited).low)
        ));
    }
    verdict.remarks.push(
        "The lower bound is for one machine. For m ≥ 2, Moseley, Pruhs, Stein and Zhou \
         (arXiv:2111.06564) later gave an O(1)-competitive algorithm that migrates."
            .into(),
    );
    verdict
}

/// Each algorithm is on the adversary that was built against it, so this compares those too.
fn cost_of_commitment(evidence: &Evidence) -> Option<String> {
    let without = evidence.over_epsilon("region");
    let factors = |algorithm| {
        let with = evidence.over_epsilon(algorithm);
        let factors = with.iter().filter_map(|(epsilon, runs)| {
            Some(worst_ratio(runs).low / worst_ratio(without.get(epsilon)?).low)
        });
        Span::around(factors)
            .map(|Span { low, high }| format!("{} to {}", measure(low), measure(high)))
    };
    Some(format!(
        " On its own adversary, `region`, which does not commit, has the exponent {:.2}. On theirs, \
         `blocking` has {} times its ratio{}.",
        worst_ratio_exponent(&without)?,
        factors("blocking")?,
        factors("blocking-tuned")
            .map_or(String::new(), |range| format!(", and `blocking-tuned` {range} times")),
    ))
}

fn table(played: &[Run]) -> Table {
    let epsilons: Vec<&Rational> =
        grouped(played, |run| &run.point.epsilon).into_keys().rev().collect();
    let rows = grouped(played, |run| &*run.point.algorithm).into_iter().map(|(algorithm, runs)| {
        let by_epsilon = grouped(&runs, |run| &run.point.epsilon);
        let ratios = epsilons
            .iter()
            .map(|epsilon| by_epsilon.get(epsilon).map(|runs| worst_ratio(runs)).into());
        let limited = Entry::from(if runs.iter().any(is_depth_limited) { "yes" } else { "no" });
        [algorithm.into()].into_iter().chain(ratios).chain([limited]).collect()
    });
    let inverses: Vec<String> = epsilons
        .iter()
        .map(|epsilon| format!("1/ε = {}", parameter(epsilon.recip().to_f64())))
        .collect();
    let titles: Vec<&str> = ["algorithm"]
        .into_iter()
        .chain(inverses.iter().map(String::as_str))
        .chain(["limited by depth"])
        .collect();
    Table::new(
        "theorem-2",
        "Theorem 2: the ratio on levels, on one machine.",
        &titles,
        rows.collect(),
    )
}
