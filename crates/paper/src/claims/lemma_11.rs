use slackline_online::measures::{LEMMA_11_SHARE, LEMMA_11_VIOLATIONS};
use slackline_report::number::{count, counted, percent};
use slackline_report::{Table, Verdict};

use crate::evidence::{Evidence, grouped, maximum, total};
use crate::judging::Judging;

pub(super) fn judge(evidence: &Evidence) -> Verdict {
    let statement = "On any machine, the optimum completes at most α|J| + |I| jobs that the \
        algorithm does not admit. J and I are the jobs and intervals of the machine that admits the fewest.";
    let mut verdict = Verdict::open("Lemma 11", statement, &[]);
    let mut runs = verdict.having(&evidence.audited(), &[LEMMA_11_SHARE, LEMMA_11_VIOLATIONS]);
    runs.retain(|run| run.is_above(LEMMA_11_SHARE, 0.0));
    if verdict.audit(&runs, &[(LEMMA_11_VIOLATIONS, 0.0)]).is_empty() {
        return verdict;
    }
    verdict.reach(maximum(&runs, LEMMA_11_SHARE));
    verdict.finding = format!(
        "In {} the best offline schedule completes jobs that were not admitted. The lemma failed \
         in {}, and in the closest they came to {} of α|J| + |I|.",
        counted(runs.len(), "run"),
        count(total(&runs, LEMMA_11_VIOLATIONS)),
        percent(maximum(&runs, LEMMA_11_SHARE)),
    );
    let rows = grouped(&runs, |run| &*run.point.algorithm).into_iter().map(|(algorithm, runs)| {
        vec![
            algorithm.into(),
            runs.len().into(),
            maximum(&runs, LEMMA_11_SHARE).into(),
            total(&runs, LEMMA_11_VIOLATIONS).into(),
        ]
    });
    let titles = ["algorithm", "runs", "largest share", "violations"];
    let caption = "Lemma 11: the most missed jobs on one machine, as a share of α|J| + |I|.";
    verdict.table = Some(Table::new("lemma-11", caption, &titles, rows.collect()));
    verdict
}
