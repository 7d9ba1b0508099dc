//! A run that misses a promised deadline never gets numbers: it is a failed row.

use slackline_model::Objective;
use slackline_report::{Outcome, Verdict};
use slackline_results::{FailureKind, Point};

use crate::evidence::{Evidence, is_fair};

/// Makes the claim violated if the checker refused such a run at a point that is `wanted`.
pub(crate) fn refute_by_broken_commitment(
    verdict: &mut Verdict,
    evidence: &Evidence,
    wanted: fn(&Point) -> bool,
) {
    let counts = |point: &Point| is_fair(point, Objective::Jobs) && wanted(point);
    for results in evidence.experiments {
        for row in results.rows.iter().filter(|row| counts(&row.point)) {
            if let Err(failure) = &row.outcome
                && failure.kind == FailureKind::Commitment
            {
                verdict.outcome = Outcome::Violated;
                verdict.counterexample = Some((results.name.clone(), row.number));
                verdict.finding = format!("The checker refused a run: {failure}.");
                return;
            }
        }
    }
}
