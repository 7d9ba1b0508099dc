use slackline_model::Value;
use slackline_report::number::{measure, span};
use slackline_report::{Entry, Table, Verdict};

use crate::evidence::{Evidence, Run, grouped, parameter, worst_ratio};
use crate::judging::Judging;

fn waves(run: &Run) -> usize {
    match run.row.workload.parameters.get("waves") {
        Some(Value::Number(waves)) => waves.numer() as usize,
        _ => 0,
    }
}

pub(super) fn judge(evidence: &Evidence) -> Verdict {
    let statement = "An algorithm that commits at each job's release has no bounded ratio.";
    let mut verdict = Verdict::open("Commitment upon arrival", statement, &["waves"]);
    let played = |algorithm: &str| {
        let runs = evidence
            .select(|run| run.row.workload.family == "waves" && run.point.algorithm == algorithm);
        grouped(&runs, |run| (&run.point.epsilon, run.point.machines, waves(run)))
    };
    let (greedy, blocking) = (played("greedy"), played("blocking"));
    let games: Vec<_> = greedy.iter().collect();
    let same_setting =
        |a: &(&(_, usize, usize), _), b: &(&(_, usize, usize), _)| (a.0.0, a.0.1) == (b.0.0, b.0.1);
    let curves: Vec<_> = games.chunk_by(same_setting).filter(|curve| curve.len() > 1).collect();
    let Some(&[(&(epsilon, machines, fewest), first), .., (key, last)]) = curves.first().copied()
    else {
        return verdict;
    };

    // The ratio must rise with every step. It is violated where it is known not to.
    let steps = || {
        curves
            .iter()
            .flat_map(|curve| curve.windows(2))
            .map(|step| (worst_ratio(step[0].1), step[1].1))
    };
    let stalled = steps()
        .filter(|(before, runs)| worst_ratio(runs).high <= before.low)
        .map(|(_, runs)| runs[0]);
    let always_rises = steps().all(|(before, runs)| worst_ratio(runs).low > before.high);
    let games = curves.iter().flat_map(|curve| curve.iter()).map(|(_, runs)| runs[0]);
    verdict.decide(games.filter(|_| always_rises), stalled);
    let factors = steps().map(|(before, runs)| worst_ratio(runs).low / before.high);
    verdict.closeness = (factors.reduce(f64::min))
        .map(|least| format!("each step multiplies the ratio by {} or more", measure(least)));
    verdict.finding = format!(
        "At ε = {} and m = {machines}, the ratio of `greedy` goes from {} with {fewest} waves to {} with {}.{}",
        epsilon.to_decimal(),
        span(worst_ratio(first)),
        span(worst_ratio(last)),
        key.2,
        blocking.get(key).map_or(String::new(), |runs| format!(
            " That of `blocking` is then {}.",
            span(worst_ratio(runs))
        )),
    );
    let rows = greedy.iter().map(|(key @ &(epsilon, machines, waves), runs)| {
        let beside = Entry::from(blocking.get(key).map(|runs| worst_ratio(runs)));
        vec![parameter(epsilon), machines.into(), waves.into(), worst_ratio(runs).into(), beside]
    });
    let caption = "Commitment upon arrival: the ratio on waves.";
    verdict.table = Some(Table::new(
        "arrival",
        caption,
        &["ε", "m", "waves", "greedy", "blocking"],
        rows.collect(),
    ));
    verdict
}
