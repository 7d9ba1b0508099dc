//! The two halves of the sharper bound's proof. Each has a control, which must fail.

use slackline_model::Measure;
use slackline_online::measures::{CEILING, CEILING_SHARE, CEILING_WITHOUT_TAILS};
use slackline_report::number::{count, counted, percent};
use slackline_report::{Table, Verdict};
use slackline_results::OWN_BOUND;

use crate::evidence::{Evidence, Run, grouped, largest};
use crate::judging::Judging;

/// One half: a share that no run may take above 1, and one that the control does.
struct Half<'a> {
    runs: Vec<Run<'a>>,
    share: fn(&Run) -> f64,
    control: Vec<Run<'a>>,
    control_share: fn(&Run) -> f64,
    /// How the control differs, as the start of a sentence.
    difference: &'static str,
}

impl Half<'_> {
    fn judge(&self, mut verdict: Verdict, table: &str, caption: &str) -> Verdict {
        verdict.remarks.push(OWN_BOUND.into());
        let Some(closest) = largest(&self.runs, self.share) else {
            return verdict;
        };
        let fails = |run: &Run| (self.share)(run) > 1.0;
        verdict.decide(self.runs.iter().copied(), self.runs.iter().copied().filter(fails));
        verdict.reach((self.share)(&closest));
        let caught = self.control.iter().filter(|run| (self.control_share)(run) > 1.0).count();
        verdict.require(caught > 0);
        verdict.finding = format!(
            "Of {}, the closest was {}, with {}. {}, the test fails in {} of {}.",
            counted(self.runs.len(), "run"),
            closest.place(),
            percent((self.share)(&closest)),
            self.difference,
            count(caught),
            counted(self.control.len(), "run"),
        );
        let by_algorithm = grouped(&self.runs, |run| &*run.point.algorithm);
        let rows = by_algorithm.into_iter().filter_map(|(algorithm, runs)| {
            let closest = largest(&runs, self.share)?;
            Some(vec![
                algorithm.into(),
                runs.len().into(),
                closest.row.workload.family.as_str().into(),
                (self.share)(&closest).into(),
                runs.iter().filter(|run| fails(run)).count().into(),
            ])
        });
        let titles = ["algorithm", "runs", "closest input", "share", "violations"];
        verdict.table = Some(Table::new(table, caption, &titles, rows.collect()).of_own_bound());
        verdict
    }
}

/// NaN, which is above no limit, where the run lacks it.
fn value(run: &Run, measure: Measure) -> f64 {
    run.measure(measure).unwrap_or(f64::NAN)
}

fn turns_down(run: &Run) -> bool {
    run.measured.completed + run.measured.late < run.measured.jobs
}

/// This half needs no commitment, so it is tested whatever β and γ are.
pub(super) fn is_unbeaten(evidence: &Evidence) -> Verdict {
    let statement = "No schedule, with or without migration, completes more jobs than the \
        ceiling that follows from the thresholds of one run.";
    let mut verdict = Verdict::open("No schedule beats the ceiling", statement, &[]);
    let runs = evidence.audited_for(|run| run.is_blocking_or_region() && turns_down(run));
    let runs = verdict.having(&runs, &[CEILING]);
    let half = Half {
        control: runs.clone(),
        runs,
        share: |run| run.opt_lower() / value(run, CEILING),
        control_share: |run| run.opt_lower() / value(run, CEILING_WITHOUT_TAILS),
        difference: "In the control, whose ceiling leaves out the tails",
    };
    let caption = "The best checked schedule, as a share of the run's ceiling.";
    half.judge(verdict, "ceiling", caption)
}

pub(super) fn is_low(evidence: &Evidence) -> Verdict {
    let statement = "A run's ceiling is at most c times the jobs that it completes, where c is \
        the formula of the sharper bound.";
    let mut verdict = Verdict::open("The ceiling is at most c per job", statement, &[]);
    let runs =
        verdict.having(&evidence.audited_for(|run| run.is_blocking_or_region()), &[CEILING_SHARE]);
    let (runs, control) = runs.into_iter().partition(|run| run.point.guaranteed);
    let share = |run: &Run| value(run, CEILING_SHARE);
    let difference = "In the control, with β and γ outside inequality (1)";
    let half = Half { runs, share, control, control_share: share, difference };
    let caption = "The run's ceiling, as a share of c times its completed jobs.";
    half.judge(verdict, "ceiling-per-job", caption)
}
