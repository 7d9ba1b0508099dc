//! The two halves of a proof that goes through a run's ceiling. Each has a control, which must fail.

use slackline_online::measures::{CEILING, CEILING_SHARE, CEILING_WITHOUT_TAILS};
use slackline_report::Verdict;

use super::step::{Step, value};
use crate::evidence::Run;
use crate::judging::Judging;

fn turns_down(run: &Run) -> bool {
    run.measured.completed + run.measured.late < run.measured.jobs
}

/// No checked schedule beats the ceiling of any of `runs`.
pub(super) fn is_unbeaten(mut verdict: Verdict, mut runs: Vec<Run>, table: &str) -> Verdict {
    runs.retain(turns_down);
    let runs = verdict.having(&runs, &[CEILING]);
    let step = Step {
        control: runs.clone(),
        runs,
        share: |run| run.opt_lower() / value(run, CEILING),
        fails: |run| run.opt_lower() > value(run, CEILING),
        control_fails: |run| run.opt_lower() > value(run, CEILING_WITHOUT_TAILS),
        difference: "In the control, whose ceiling leaves out the tails",
    };
    step.judge(verdict, table, "The best checked schedule, as a share of the run's ceiling.")
}

/// The ceiling is at most c per completed job. The runs without a guarantee are the control.
pub(super) fn is_low(
    mut verdict: Verdict,
    runs: &[Run],
    table: &str,
    difference: &'static str,
) -> Verdict {
    let runs = verdict.having(runs, &[CEILING_SHARE]);
    let (runs, control) = runs.into_iter().partition(|run| run.point.guaranteed);
    let share = |run: &Run| value(run, CEILING_SHARE);
    let fails = |run: &Run| run.is_above(CEILING_SHARE, 1.0);
    let step = Step { runs, share, fails, control, control_fails: fails, difference };
    step.judge(verdict, table, "The run's ceiling, as a share of c times its completed jobs.")
}
