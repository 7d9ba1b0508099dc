//! A step of a proof, tested by the audit beside a control that must fail.

use slackline_model::Measure;
use slackline_report::number::{count, counted, percent};
use slackline_report::{Table, Verdict};

use crate::evidence::{Run, grouped, largest};
use crate::judging::Judging;

pub(super) struct Step<'a> {
    pub(super) runs: Vec<Run<'a>>,
    /// How much of what the step allows a run has used.
    pub(super) share: fn(&Run) -> f64,
    pub(super) fails: fn(&Run) -> bool,
    pub(super) control: Vec<Run<'a>>,
    pub(super) control_fails: fn(&Run) -> bool,
    /// How the control differs, as the start of a sentence.
    pub(super) difference: &'static str,
}

impl Step<'_> {
    pub(super) fn judge(&self, mut verdict: Verdict, table: &str, caption: &str) -> Verdict {
        let Some(closest) = largest(&self.runs, self.share) else {
            return verdict;
        };
        verdict.decide(self.runs.iter().copied(), self.runs.iter().copied().filter(self.fails));
        verdict.reach((self.share)(&closest));
        let caught = self.control.iter().copied().filter(self.control_fails).count();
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
                runs.iter().copied().filter(self.fails).count().into(),
            ])
        });
        let titles = ["algorithm", "runs", "closest input", "share", "violations"];
        verdict.table = Some(Table::new(table, caption, &titles, rows.collect()).of_own_bound());
        verdict
    }
}

/// NaN, which is above no limit, where the run lacks it.
pub(super) fn value(run: &Run, measure: Measure) -> f64 {
    run.measure(measure).unwrap_or(f64::NAN)
}
