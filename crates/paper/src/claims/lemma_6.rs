use slackline_online::measures::{
    INTERVALS_PER_JOB, LEFT_WAITING, LEMMA_6_BEFORE_RELEASE, LEMMA_6_JOBS, LEMMA_6_VIOLATIONS,
};
use slackline_report::number::{count, counted, measure, percent};
use slackline_report::{Table, Verdict};

use crate::evidence::{Evidence, Run, grouped, instances, maximum, total};
use crate::judging::Judging;

/// Fact 8.
const MOST_INTERVALS_PER_JOB: f64 = 3.0;

pub(super) fn judge(evidence: &Evidence) -> Verdict {
    let statement = "No available job below the threshold u is left waiting, a job that only the \
        optimum completes after enough other work is at least u long, and there are at most 3 \
        intervals for each admitted job.";
    let mut verdict = Verdict::open("Lemma 6, Facts 8 to 10", statement, &[]);
    let limits = [
        (LEFT_WAITING, 0.0),
        (LEMMA_6_VIOLATIONS, 0.0),
        (INTERVALS_PER_JOB, MOST_INTERVALS_PER_JOB),
    ];
    let runs = verdict.audit(&evidence.audited(), &limits);
    if runs.is_empty() {
        return verdict;
    }
    let share = maximum(&runs, INTERVALS_PER_JOB) / MOST_INTERVALS_PER_JOB;
    verdict.closeness = Some(format!("reaches {} of the bound of Fact 8", percent(share)));
    verdict.finding = format!(
        "Of {} jobs, {} waited below the threshold. The lemma failed for {} of the {} jobs that \
         only the best offline schedule completes, over all ζ₁ ≤ r ≤ ζ₂. A machine had at most \
         {} intervals per job.",
        count(runs.iter().map(|run| run.measured.jobs).sum()),
        count(total(&runs, LEFT_WAITING)),
        count(total(&runs, LEMMA_6_VIOLATIONS)),
        count(total(&runs, LEMMA_6_JOBS)),
        measure(maximum(&runs, INTERVALS_PER_JOB)),
    );
    verdict.remarks.extend(before_the_release(evidence, &runs));
    let rows = grouped(&runs, |run| &*run.point.algorithm).into_iter().map(|(algorithm, runs)| {
        vec![
            algorithm.into(),
            runs.len().into(),
            total(&runs, LEFT_WAITING).into(),
            total(&runs, LEMMA_6_JOBS).into(),
            total(&runs, LEMMA_6_VIOLATIONS).into(),
            maximum(&runs, INTERVALS_PER_JOB).into(),
        ]
    });
    let titles =
        ["algorithm", "runs", "left waiting", "jobs tested", "lemma failed", "intervals per job"];
    let caption =
        "Lemma 6 and Facts 8 to 10: the threshold, rebuilt from the intervals of each run.";
    verdict.table = Some(Table::new("lemma-6", caption, &titles, rows.collect()));
    verdict
}

fn before_the_release(evidence: &Evidence, runs: &[Run]) -> Option<String> {
    let affected: Vec<Run> =
        runs.iter().copied().filter(|run| run.is_above(LEMMA_6_BEFORE_RELEASE, 0.0)).collect();
    let theorem = match affected.iter().any(Run::exceeds_its_bound) {
        false => "and no run on these instances exceeded its bound",
        true => "but a run on these instances exceeded its bound",
    };
    (!affected.is_empty()).then(|| {
        format!(
            "The lemma has a hypothesis that it does not state: x is released by ζ₂. Without it, it \
             fails on {}, with ζ₁ = ζ₂ before x's release and Y empty. {} The proof of Theorem 7 \
             meets that hypothesis, {theorem}.",
            counted(instances(affected.iter().copied()), "instance"),
            evidence.smallest(&affected)
        )
    })
}
