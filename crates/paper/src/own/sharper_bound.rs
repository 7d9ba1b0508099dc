//! The sharper bound, and the two halves of its proof.

use slackline_report::Verdict;

use super::ceiling;
use crate::evidence::Evidence;
use crate::judging::Judging;
use crate::topic::{Source, Topic, experiment};

pub(crate) const TOPIC: Topic = Topic {
    source: Source::Slackline,
    claims: &[ceiling::is_unbeaten, ceiling::is_low, judge],
    experiments: &[experiment!("ceiling"), experiment!("ceiling-control", "paper/")],
    inputs: &[],
};

fn judge(evidence: &Evidence) -> Verdict {
    let statement = "The blocking and region algorithms are c-competitive on any number of \
        machines, also against migration. For blocking, c is O(1/ε + log 1/(ε − δ)).";
    let mut verdict = Verdict::open("The sharper bound", statement, &["true-ratio", "delta-close"]);
    verdict.hold_to_own_bound(&evidence.select(|run| run.is_blocking_or_region()), "sharper-bound");
    verdict
}
