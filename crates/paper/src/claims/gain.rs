use slackline_report::number::{measure, span};
use slackline_report::{Table, Verdict};

use crate::evidence::{
    Evidence, Run, grouped, largest, parameter, worst_ratio, worst_ratio_exponent,
};
use crate::judging::Judging;

/// The largest ε below which blocking's worst ratio stays the lower one, interpolated on log axes.
/// `points` are ε and blocking's ratio over the rival's, from the least ε up.
fn crossing(points: &[(f64, f64)]) -> Option<f64> {
    let behind = points.iter().position(|&(_, quotient)| quotient >= 1.0)?;
    let [(x0, y0), (x1, y1)] =
        [points[behind.checked_sub(1)?], points[behind]].map(|(x, y)| (x.ln(), y.ln()));
    Some((x0 - y0 * (x1 - x0) / (y1 - y0)).exp())
}

/// What the search found, beside the curves.
fn beside_the_search(evidence: &Evidence) -> Option<String> {
    let found = evidence.select(|run| run.row.workload.family == "search" && run.is_basic());
    let sentences = grouped(&found, |run| &run.point.epsilon).into_iter().map(|(epsilon, runs)| {
        let compared = grouped(&runs, |run| &*run.point.algorithm).into_iter().filter_map(
            |(algorithm, runs)| {
                let curve = worst_ratio(evidence.over_epsilon(algorithm).get(epsilon)?);
                Some(format!(
                    "{} against {} for `{algorithm}`",
                    span(worst_ratio(&runs)),
                    span(curve)
                ))
            },
        );
        format!(
            " At ε = {} it finds {}.",
            epsilon.to_decimal(),
            compared.collect::<Vec<_>>().join(", ")
        )
    });
    let sentences: String = sentences.collect();
    (!found.is_empty())
        .then(|| format!("The curves leave out `search`, which runs at only a few ε.{sentences}"))
}

pub(super) fn judge(evidence: &Evidence) -> Verdict {
    let statement = "With commitment, the blocking algorithm's ratio grows like 1/ε, and the earlier region algorithm's like 1/ε².";
    let mut verdict = Verdict::open("The gain over earlier work", statement, &["gain"]);
    verdict.remarks.push(
        "The constants of `region-committed` were not compared with the text of Chen et al., so \
         the crossing holds for this version of it. The checker tested its commitment on every run."
            .into(),
    );
    verdict.remarks.extend(beside_the_search(evidence));
    let [mut ours, mut theirs, uncommitted] =
        ["blocking", "region-committed", "region"].map(|name| evidence.over_epsilon(name));
    ours.retain(|epsilon, _| theirs.contains_key(epsilon));
    theirs.retain(|epsilon, _| ours.contains_key(epsilon));
    let (Some(our_exponent), Some(their_exponent), Some((least, hardest))) =
        (worst_ratio_exponent(&ours), worst_ratio_exponent(&theirs), ours.first_key_value())
    else {
        return verdict;
    };

    let quotients = ours.iter().map(|(epsilon, runs)| {
        (epsilon.to_f64(), worst_ratio(runs).low / worst_ratio(&theirs[epsilon]).low)
    });
    let is_ahead = worst_ratio(hardest).high < worst_ratio(&theirs[least]).low;
    let points = ours
        .values()
        .chain(theirs.values())
        .filter_map(|runs| largest(runs, |run| run.ratio().low));
    let steeper =
        largest(hardest, |run| run.ratio().low).filter(|_| our_exponent >= their_exponent);
    verdict.decide(points.filter(|_| is_ahead), steeper);
    verdict.closeness = Some(format!("exponent {our_exponent:.2} against {their_exponent:.2}"));
    verdict.finding = format!(
        "Each on the adversary built against it, the fitted exponent of 1/ε is {our_exponent:.2} for `blocking` and \
         {their_exponent:.2} for `region-committed`. {} At ε = {} their ratios are {} and {}.",
        match crossing(&quotients.collect::<Vec<_>>()) {
            Some(epsilon) => format!(
                "They cross near ε = {}, and `blocking` is lower below that.",
                measure(epsilon)
            ),
            None => "They do not cross over to `blocking` in this range.".into(),
        },
        least.to_decimal(),
        span(worst_ratio(hardest)),
        span(worst_ratio(&theirs[least])),
    );
    let rows = ours.iter().map(|(epsilon, runs)| {
        let ratios = [Some(runs), theirs.get(epsilon), uncommitted.get(epsilon)]
            .map(|runs| runs.map(|runs: &Vec<Run>| worst_ratio(runs)).into());
        [parameter(epsilon)].into_iter().chain(ratios).collect()
    });
    let caption = "Each algorithm on the adversary built against it, on one machine. Only region does not commit.";
    verdict.table = Some(Table::new(
        "worst-inputs",
        caption,
        &["ε", "blocking", "region-committed", "region"],
        rows.collect(),
    ));
    verdict
}
