//! The lower bound for commitment on one machine, and how far the room algorithms are from it.

use std::cmp::Reverse;

use slackline_model::Rational;
use slackline_report::number::{self, bound, count, counted, measure};
use slackline_report::{Entry, Table, Verdict};
use slackline_workload::FORCED_RATIO;

use super::room::is_room;
use super::step::value;
use crate::evidence::{Evidence, Groups, Run, grouped, largest, parameter, worst_ratio};
use crate::judging::Judging;
use crate::topic::{Source, Topic, experiment};

pub(crate) const TOPIC: Topic = Topic {
    source: Source::Slackline,
    claims: &[judge],
    experiments: &[experiment!("ladder"), experiment!("ladder-control", "paper/")],
    inputs: &[],
};

const UNREVIEWED: &str = "The lower bound and the bounds of the room algorithms are Slackline’s own, with no peer review.";

fn is_game(run: &Run) -> bool {
    run.row.workload.family == "ladder"
}

fn forced(run: &Run) -> f64 {
    value(run, FORCED_RATIO)
}

/// The optimum's lower end is at least the adversary's schedule, which the theorem is about.
fn escapes(run: &Run) -> bool {
    run.ratio().low < forced(run)
}

fn by_epsilon<'a>(games: &[Run<'a>]) -> Groups<'a, Reverse<&'a Rational>> {
    grouped(games, |run| Reverse(&run.point.epsilon))
}

/// The games on faster machines, which the theorem does not cover.
fn control<'a>(evidence: &Evidence<'a>) -> Vec<Run<'a>> {
    evidence.all().filter(|run| is_game(run) && run.point.speed > 1.into()).collect()
}

fn judge(evidence: &Evidence) -> Verdict {
    let statement = "On one machine, the adversary ladder forces its planned ratio on every \
        deterministic algorithm that commits. With enough jobs that tends to about 4/ε.";
    let mut verdict = Verdict::open("The lower bound", statement, &["trade-off"]);
    verdict.remarks.push(UNREVIEWED.into());
    let games = verdict.having(&evidence.select(is_game), &[FORCED_RATIO]);
    let Some(closest) = largest(&games, |run| forced(run) / run.ratio().low) else {
        return verdict;
    };
    verdict.decide(games.iter().copied(), games.iter().copied().filter(escapes));
    let factor = measure(closest.ratio().low / forced(&closest));
    verdict.closeness = Some(format!("comes down to {factor} times the planned ratio"));
    let control = control(evidence);
    let escaped = control.iter().copied().filter(escapes).count();
    verdict.require(escaped > 0);
    let plans = by_epsilon(&games).into_iter().map(|(Reverse(epsilon), games)| {
        format!("{} at ε = {}", number::parameter(forced(&games[0])), epsilon.to_decimal())
    });
    verdict.finding = format!(
        "In {} against {}, it plans the ratio {}. In the control, on faster machines, the \
         algorithm escapes in {} of {}.",
        counted(games.len(), "game"),
        counted(grouped(&games, |run| &run.point.algorithm).len(), "algorithm"),
        plans.collect::<Vec<_>>().join(", "),
        count(escaped),
        counted(control.len(), "game"),
    );
    verdict.table = Some(table(&games));
    verdict
}

fn table(games: &[Run]) -> Table {
    let groups = grouped(games, |run| (Reverse(&run.point.epsilon), &*run.point.algorithm));
    let rows = groups.into_iter().map(|((Reverse(epsilon), algorithm), games)| {
        let (planned, jobs) = (Entry::Parameter(forced(&games[0])), games[0].measured.jobs.into());
        vec![parameter(epsilon), algorithm.into(), planned, worst_ratio(&games).into(), jobs]
    });
    let titles = ["ε", "algorithm", "planned", "ratio", "jobs"];
    let caption = format!("The ratio on ladder, which stops once it has its plan. {UNREVIEWED}");
    Table::new("ladder", &caption, &titles, rows.collect())
}

/// Both sides of the best ratio of any algorithm, at the largest and the least ε.
pub(crate) fn sentences(evidence: &Evidence) -> Vec<String> {
    let games = evidence.select(|run| is_game(run) && run.measure(FORCED_RATIO).is_some());
    let own_bound = |run: &Run| run.point.sharp_bound.unwrap_or(f64::INFINITY);
    let sentence = |(Reverse(epsilon), games): (Reverse<&Rational>, Vec<Run>)| {
        let rooms = evidence
            .select(|run| is_room(run.point) && run.is_basic() && run.point.epsilon == *epsilon);
        let best = largest(&rooms, |run| -own_bound(run))?;
        let is_refuted = games.iter().any(escapes)
            || rooms.iter().any(|run| run.measured.exceeds(own_bound(run)));
        (!is_refuted).then(|| {
            format!(
                "At ε = {}, {} has a ratio of at most {}, and no algorithm has one below {}.",
                epsilon.to_decimal(),
                best.point.algorithm,
                bound(own_bound(&best)),
                number::parameter(forced(&games[0])),
            )
        })
    };
    let mut sentences = by_epsilon(&games).into_iter().filter_map(sentence);
    let Some(first) = sentences.next() else {
        return Vec::new();
    };
    let introduction = "Other deterministic algorithms with commitment do better on one machine.";
    [introduction.into(), UNREVIEWED.into(), first]
        .into_iter()
        .chain(sentences.next_back())
        .collect()
}
