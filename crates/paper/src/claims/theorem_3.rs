use std::collections::BTreeMap;

use slackline_report::number::{count, counted, measure, span};
use slackline_report::{Span, Table, Verdict};
use slackline_results::ratio;

use crate::evidence::{Evidence, Run, grouped};
use crate::judging::Judging;

/// One instance, solved without and with migration.
struct Pair<'a> {
    run: Run<'a>,
    gain: Span,
}

fn bound(machines: usize) -> f64 {
    (6 * machines - 5) as f64 / machines as f64
}

fn pairs<'a>(evidence: &Evidence<'a>) -> Vec<Pair<'a>> {
    // One algorithm's rows name each instance once.
    let runs = evidence.select(|run| {
        run.point.algorithm == "blocking" && run.has_usual_constants() && run.point.machines > 1
    });
    let instances = grouped(&runs, |Run { experiment, row, point, .. }| {
        let workload = (&row.workload.name, &row.workload.parameters, row.repetition);
        (*experiment, workload, &point.epsilon, &point.delta, point.machines)
    });
    let pair = |runs: Vec<Run<'a>>| {
        let [without, with] = [false, true]
            .map(|migration| runs.iter().copied().find(|run| run.point.migration == migration));
        let (with, [least, most]) = (with?, without?.measured.optimum()?);
        let [lower, upper] = with.measured.optimum()?;
        let gain = Span { low: ratio(&lower, &most).max(1.0), high: ratio(&upper, &least) };
        Some(Pair { run: with, gain })
    };
    instances.into_values().filter_map(pair).collect()
}

fn largest_gain(pairs: &[&Pair]) -> Span {
    let most = |end: fn(&&Pair) -> f64| pairs.iter().map(end).fold(1.0, f64::max);
    Span { low: most(|pair| pair.gain.low), high: most(|pair| pair.gain.high) }
}

pub(super) fn judge(evidence: &Evidence) -> Verdict {
    let statement = "Migration raises the optimum by a factor of at most (6m − 5)/m.";
    let mut verdict = Verdict::open("Theorem 3", statement, &[]);
    let pairs = pairs(evidence);
    let mut by_machines = BTreeMap::<usize, Vec<&Pair>>::new();
    for pair in &pairs {
        by_machines.entry(pair.run.point.machines).or_default().push(pair);
    }
    let Some((&machines, closest)) =
        by_machines.iter().max_by(|a, b| largest_gain(a.1).low.total_cmp(&largest_gain(b.1).low))
    else {
        return verdict;
    };

    let within = |pair: &Pair, end: f64| end <= bound(pair.run.point.machines);
    // Either optimum completes at least m jobs, or all.
    let (large, small): (Vec<&Pair>, Vec<&Pair>) = pairs.iter().partition(|pair| {
        !within(pair, pair.run.measured.jobs as f64 / pair.run.point.machines as f64)
    });
    let holding: Vec<Run> =
        large.iter().filter(|pair| within(pair, pair.gain.high)).map(|pair| pair.run).collect();
    let violating: Vec<Run> =
        pairs.iter().filter(|pair| !within(pair, pair.gain.low)).map(|pair| pair.run).collect();
    verdict.finding = format!(
        "Migration is known to help on {} of {}. The largest factor was {}, for m = {machines}, \
         against a bound of {}. Counted apart: {} with too few jobs to violate it, and {} whose \
         brackets straddle it.",
        count(pairs.iter().filter(|pair| pair.gain.low > 1.0).count()),
        counted(pairs.len(), "instance"),
        span(largest_gain(closest)),
        measure(bound(machines)),
        count(small.len()),
        count((large.len() - holding.len()).saturating_sub(violating.len())),
    );
    verdict.decide(holding, violating);
    let shares = pairs.iter().map(|pair| pair.gain.low / bound(pair.run.point.machines));
    verdict.reach(shares.fold(0.0, f64::max));
    let rows = by_machines.iter().map(|(&machines, pairs)| {
        let proven = pairs.iter().filter(|pair| pair.gain.is_exact()).count();
        vec![
            machines.into(),
            pairs.len().into(),
            proven.into(),
            largest_gain(pairs).into(),
            bound(machines).into(),
        ]
    });
    let titles = ["m", "instances", "both proven", "largest factor", "(6m − 5)/m"];
    let caption = "Theorem 3: the migratory over the non-migratory optimum.";
    verdict.table = Some(Table::new("theorem-3", caption, &titles, rows.collect()));
    verdict
}
