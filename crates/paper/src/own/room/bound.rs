//! The bound c of the room algorithm, from above and from below.

use std::cmp::Reverse;

use slackline_report::number::{bound, percent, span};
use slackline_report::{Entry, Table, Verdict};

use super::is_room;
use crate::evidence::{Evidence, Run, grouped, largest, parameter, worst_ratio};
use crate::judging::Judging;

/// What `sawtooth` reaches of the bound of `room`, for each ε ≤ 1.
const LEAST_SHARE: f64 = 0.84;

fn own_bound(run: &Run) -> f64 {
    run.point.sharp_bound.unwrap_or(f64::NAN)
}

fn share(run: &Run) -> f64 {
    run.ratio().low / own_bound(run)
}

pub(super) fn holds(evidence: &Evidence) -> Verdict {
    let statement = "The room algorithms are c-competitive on any number of machines, also against \
        migration. For a small ε, c is about 23/ε for room and 6.7/ε for room-safe.";
    let mut verdict = Verdict::open("The bound of room", statement, &["trade-off"]);
    verdict.hold_to_own_bound(&evidence.select(|run| is_room(run.point)), "room-bound");
    verdict
}

pub(super) fn is_nearly_tight(evidence: &Evidence) -> Verdict {
    let least = percent(LEAST_SHARE);
    let statement = format!("The family sawtooth takes room to at least {least} of its bound.");
    let mut verdict = Verdict::open("The sawtooth", &statement, &[]);
    let runs = evidence.select(|run| run.experiment == "sawtooth" && run.is_basic());
    let of_room: Vec<Run> =
        runs.iter().copied().filter(|it| it.point.algorithm == "room").collect();
    let Some([lowest, highest]) =
        largest(&of_room, |run| -share(run)).zip(largest(&of_room, share)).map(<[Run; 2]>::from)
    else {
        return verdict;
    };
    verdict.decide(
        of_room.iter().copied().filter(|run| share(run) >= LEAST_SHARE),
        of_room.iter().copied().filter(|run| run.ratio().high < LEAST_SHARE * own_bound(run)),
    );
    verdict.closeness = Some(format!("comes down to {} of the bound", percent(share(&lowest))));
    let [lowest, highest] = [lowest, highest].map(|run| {
        let (ratio, epsilon) = (span(run.ratio()), run.point.epsilon.to_decimal());
        format!("{ratio} against the bound {} at ε = {epsilon}", bound(own_bound(&run)))
    });
    verdict.finding = format!("The ratio of room goes from {lowest} to {highest}.");
    verdict.table = Some(table(&runs));
    verdict
}

fn table(runs: &[Run]) -> Table {
    let groups = grouped(runs, |run| (&*run.point.algorithm, Reverse(&run.point.epsilon)));
    let rows = groups.into_iter().map(|((algorithm, Reverse(epsilon)), runs)| {
        let (ratio, bound) = (worst_ratio(&runs), own_bound(&runs[0]));
        let share = ratio.low / bound;
        vec![algorithm.into(), parameter(epsilon), ratio.into(), Entry::Bound(bound), share.into()]
    });
    let titles = ["algorithm", "ε", "ratio", "bound", "share"];
    let caption = "The ratio on sawtooth, as a share of Slackline’s own bound.";
    Table::new("sawtooth", caption, &titles, rows.collect()).of_own_bound()
}
