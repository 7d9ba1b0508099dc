use slackline_online::measures::{OVERDUE, PERIOD_OVERLAPS, SLACK_USED};
use slackline_report::number::{count, counted, percent};
use slackline_report::{Table, Verdict};

use crate::commitment::refute_by_broken_commitment;
use crate::evidence::{Evidence, Run, admitted, grouped, instances, is_blocking, maximum, total};
use crate::judging::Judging;

fn late(runs: &[Run]) -> usize {
    runs.iter().map(|run| run.measured.late).sum()
}

pub(super) fn judge(evidence: &Evidence) -> Verdict {
    let statement = "If β and γ meet inequality (1), a job admitted at a finishes by a + (1 + δ)p, and so on time.";
    let mut verdict = Verdict::open("Theorem 5", statement, &["control"]);
    let control = evidence.select(|run| is_blocking(run.point) && !run.point.guaranteed);
    let runs = verdict.audit(&evidence.audited(), &[(OVERDUE, 0.0)]);
    if late(&runs) > 0 {
        verdict.decide([], runs.iter().copied().filter(|run| run.measured.late > 0));
    }
    if !runs.is_empty() {
        verdict.reach(maximum(&runs, SLACK_USED));
        verdict.finding = format!(
            "Of {} admitted jobs, {} finished after a + (1 + δ)p. In the closest call a job waited \
             for {} of the δp that it may. In the control, with β and γ outside inequality (1), \
             {} of {} missed a deadline.",
            count(admitted(&runs)),
            count(total(&runs, OVERDUE)),
            percent(maximum(&runs, SLACK_USED)),
            count(control.iter().filter(|run| run.measured.late > 0).count()),
            counted(control.len(), "run"),
        );
        verdict.table = Some(table(&[&runs[..], &control].concat()));
    }
    refute_by_broken_commitment(&mut verdict, evidence, is_blocking);
    // Inputs on which even bad constants keep every commitment test nothing.
    verdict.require(late(&control) > 0);
    verdict.remarks.extend(overlapping_periods(evidence, &runs));
    verdict
}

fn overlapping_periods(evidence: &Evidence, runs: &[Run]) -> Option<String> {
    let affected: Vec<Run> =
        runs.iter().copied().filter(|run| run.is_above(PERIOD_OVERLAPS, 0.0)).collect();
    let theorem = match total(&affected, OVERDUE) {
        0 => "The theorem held on all of them.".into(),
        overdue => format!("On them, {} broke the theorem.", counted(overdue, "job")),
    };
    (!affected.is_empty()).then(|| {
        format!(
            "The proof takes the blocking periods of one job's children to be disjoint. On {} two \
             of them overlap: a late grandchild extends one child's interval and so moves its \
             period, but not its siblings'. {} {theorem}",
            counted(instances(affected.iter().copied()), "instance"),
            evidence.smallest(&affected)
        )
    })
}

fn table(runs: &[Run]) -> Table {
    let groups = grouped(runs, |run| (!run.point.guaranteed, &*run.point.algorithm));
    let rows = groups.into_iter().map(|((is_control, algorithm), runs)| {
        vec![
            algorithm.into(),
            if is_control { "fails (control)" } else { "holds" }.into(),
            runs.len().into(),
            admitted(&runs).into(),
            maximum(&runs, SLACK_USED).into(),
            total(&runs, OVERDUE).into(),
            late(&runs).into(),
        ]
    });
    let titles =
        ["algorithm", "inequality (1)", "runs", "admitted", "longest wait", "overdue", "late"];
    let caption = "Theorem 5: the longest wait in units of δp, and the jobs that finished after \
        a + (1 + δ)p (overdue) or after their deadlines (late).";
    Table::new("theorem-5", caption, &titles, rows.collect())
}
