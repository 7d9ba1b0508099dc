//! The sharper bound, and the two halves of its proof.

use slackline_report::Verdict;
use slackline_results::OWN_BOUND;

use super::ceiling;
use crate::evidence::Evidence;
use crate::judging::Judging;
use crate::topic::{Source, Topic, experiment};

pub(crate) const TOPIC: Topic = Topic {
    source: Source::Slackline,
    claims: &[ceiling_is_unbeaten, ceiling_is_low, judge],
    experiments: &[experiment!("ceiling"), experiment!("ceiling-control", "paper/")],
    inputs: &[],
};

fn open(claim: &str, statement: &str) -> Verdict {
    Verdict { remarks: vec![OWN_BOUND.into()], ..Verdict::open(claim, statement, &[]) }
}

/// This half needs no commitment, so it is tested whatever the constants are.
fn ceiling_is_unbeaten(evidence: &Evidence) -> Verdict {
    let statement = "No schedule, with or without migration, completes more jobs than the \
        ceiling that follows from the thresholds of one run.";
    let runs = evidence.audited_for(|run| run.is_blocking_or_region());
    ceiling::is_unbeaten(open("No schedule beats the ceiling", statement), runs, "ceiling")
}

fn ceiling_is_low(evidence: &Evidence) -> Verdict {
    let statement = "A run's ceiling is at most c times the jobs that it completes, where c is \
        the formula of the sharper bound.";
    ceiling::is_low(
        open("The ceiling is at most c per job", statement),
        &evidence.audited_for(|run| run.is_blocking_or_region()),
        "ceiling-per-job",
        "In the control, with β and γ outside inequality (1)",
    )
}

fn judge(evidence: &Evidence) -> Verdict {
    let statement = "The blocking and region algorithms are c-competitive on any number of \
        machines, also against migration. For blocking, c is O(1/ε + log 1/(ε − δ)).";
    let mut verdict = Verdict::open("The sharper bound", statement, &["true-ratio", "delta-close"]);
    verdict.hold_to_own_bound(&evidence.select(|run| run.is_blocking_or_region()), "sharper-bound");
    verdict
}
