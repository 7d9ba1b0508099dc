//! Tells the user why rows that a folder has are done again.

use std::collections::BTreeSet;

use slackline_model::text::quoted;
use slackline_results::Point;
use slackline_workload::Workload;

use crate::plan::Plan;

/// One for each file that was misread for `earlier`, and each algorithm that was corrected since.
pub(crate) fn notices(
    earlier: impl FnOnce() -> Option<Plan>,
    present: &Plan,
    workloads: &[Workload],
) -> Vec<String> {
    let may_differ = workloads.iter().any(|workload| workload.correction().is_some())
        || present.points.iter().any(|point| point.revision > 0);
    // A large plan takes seconds to read.
    let Some(earlier) = may_differ.then(earlier).flatten() else {
        return Vec::new();
    };
    let stored = || earlier.sources.iter().map(|source| &*source.identity);
    let misread = (workloads.iter())
        .filter_map(|workload| stored().find_map(|identity| workload.was_misread_as(identity)))
        .map(String::from);

    let place = |it: &Point| (it.algorithm.clone(), it.epsilon.clone(), it.delta.clone());
    let revised = present.points.iter().filter(|point| point.revision > 0);
    let revised = BTreeSet::from_iter(revised.map(|point| place(point)));
    let corrected = (earlier.points.iter())
        .filter(|point| point.revision == 0 && revised.contains(&place(point)))
        .map(|point| format!("this release corrects {} at some ε", quoted(&point.algorithm)));

    let reasons = BTreeSet::from_iter(misread.chain(corrected)).into_iter();
    reasons.map(|reason| format!("{reason}. The rows that this changes are done again")).collect()
}
