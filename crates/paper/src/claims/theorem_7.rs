use slackline_report::number::{bound, count, percent, span};
use slackline_report::{Entry, Table, Verdict};

use crate::evidence::{Evidence, Run, grouped, instances, is_blocking, largest};
use crate::judging::Judging;

/// How many instances hold, are too small to violate the bound, straddle it, and violate it.
fn tally(runs: &[Run]) -> [usize; 4] {
    let tests: [fn(&Run) -> bool; 4] = [
        |run| run.tests_its_bound(),
        |run| run.is_too_small(),
        |run| !(run.tests_its_bound() || run.is_too_small() || run.exceeds_its_bound()),
        |run| run.exceeds_its_bound(),
    ];
    tests.map(|test| instances(runs.iter().copied().filter(test)))
}

pub(super) fn judge(evidence: &Evidence) -> Verdict {
    let statement = "The non-migratory optimum completes at most α + 4 times as many jobs as the blocking algorithm.";
    let mut verdict = Verdict::open("Theorem 7", statement, &["ratio-and-bound"]);
    let runs = evidence
        .select(|run| is_blocking(run.point) && run.point.bound.is_some() && !run.point.migration);
    let Some(closest) = largest(&runs, Run::share_of_bound) else {
        return verdict;
    };
    let [_, small, straddling, _] = tally(&runs);
    verdict.decide(
        runs.iter().copied().filter(Run::tests_its_bound),
        runs.iter().copied().filter(Run::exceeds_its_bound),
    );
    verdict.reach(closest.share_of_bound());
    verdict.finding = format!(
        "The closest was {}: a ratio of {}, or {} of its bound {}. \
         Counted apart: {} instances with too few jobs to violate the bound, and {} whose bracket \
         straddles it.",
        closest.place(),
        span(closest.ratio()),
        percent(closest.share_of_bound()),
        bound(closest.point.bound.unwrap_or(f64::NAN)),
        count(small),
        count(straddling),
    );
    let groups = grouped(&runs, |run| (&*run.point.algorithm, &*run.row.workload.family));
    let rows = groups.into_iter().filter_map(|((algorithm, family), runs)| {
        let closest = largest(&runs, Run::share_of_bound)?;
        let mut row = vec![algorithm.into(), family.into()];
        row.extend(tally(&runs).map(Into::into));
        row.extend([
            closest.ratio().into(),
            closest.point.bound.map(Entry::Bound).into(),
            closest.share_of_bound().into(),
        ]);
        Some(row)
    });
    let titles = [
        "algorithm",
        "family",
        "holds",
        "too small",
        "straddles",
        "violated",
        "ratio",
        "bound",
        "share",
    ];
    let caption = "Theorem 7: instances by outcome, and the ratio that came closest to its bound. \
        The bound of blocking-journal is α + 5.";
    verdict.table = Some(Table::new("theorem-7", caption, &titles, rows.collect()));
    verdict
}
