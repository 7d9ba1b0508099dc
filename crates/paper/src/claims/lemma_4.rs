use slackline_online::measures::{
    EXTENSIONS, INTERVALS_TOO_LONG, INTERVALS_UNNESTED, LONGEST_INTERVAL, SPLITS,
};
use slackline_report::number::{count, percent};
use slackline_report::{Table, Verdict};

use crate::evidence::{Evidence, Run, admitted, grouped, maximum, total};
use crate::judging::Judging;

fn violations(runs: &[Run]) -> usize {
    total(runs, INTERVALS_TOO_LONG) + total(runs, INTERVALS_UNNESTED)
}

pub(super) fn judge(evidence: &Evidence) -> Verdict {
    let statement =
        "A scheduling interval is at most (1 + 2δ)p long, and holds those of all descendants.";
    let mut verdict = Verdict::open("Lemma 4", statement, &[]);
    let limits = [(INTERVALS_TOO_LONG, 0.0), (INTERVALS_UNNESTED, 0.0)];
    let runs = verdict.audit(&evidence.audited(), &limits);
    if runs.is_empty() {
        return verdict;
    }
    verdict.reach(maximum(&runs, LONGEST_INTERVAL));
    verdict.finding = format!(
        "Of {} intervals, {} were extended by a late child. The longest reached {} of (1 + 2δ)p; {} \
         were too long and {} not nested.",
        count(admitted(&runs)),
        count(total(&runs, EXTENSIONS)),
        percent(maximum(&runs, LONGEST_INTERVAL)),
        count(total(&runs, INTERVALS_TOO_LONG)),
        count(total(&runs, INTERVALS_UNNESTED)),
    );
    let rows = grouped(&runs, |run| &*run.point.algorithm).into_iter().map(|(algorithm, runs)| {
        vec![
            algorithm.into(),
            runs.len().into(),
            admitted(&runs).into(),
            total(&runs, EXTENSIONS).into(),
            total(&runs, SPLITS).into(),
            maximum(&runs, LONGEST_INTERVAL).into(),
            violations(&runs).into(),
        ]
    });
    let titles = ["algorithm", "runs", "intervals", "extended", "splits", "longest", "violations"];
    let caption = "Lemma 4: scheduling intervals, and the longest as a share of (1 + 2δ)p.";
    verdict.table = Some(Table::new("lemma-4", caption, &titles, rows.collect()));
    verdict
}
