//! An order of growth has no constant to violate, so the runs are held to the proof's:
//! α + 4, times (6m − 5)/m against the migratory optimum.

use std::collections::BTreeSet;

use slackline_model::Rational;
use slackline_report::number::{counted, measure, percent, span};
use slackline_report::{Entry, Table, Verdict};

use crate::evidence::{
    Evidence, Groups, Run, exponent, grouped, instances, is_adversarial, largest, parameter,
    worst_ratio, worst_ratio_exponent,
};
use crate::judging::Judging;

/// A steeper fit than this, within the bound, leaves the order of growth open.
const STEEPEST_LINEAR_FIT: f64 = 1.1;

fn of_blocking(run: &Run) -> bool {
    run.point.algorithm == "blocking" && run.has_usual_constants()
}

fn bound(runs: &[Run]) -> f64 {
    runs.iter().filter_map(|run| run.point.bound).fold(f64::NAN, f64::min)
}

fn share(runs: &[Run]) -> f64 {
    worst_ratio(runs).low / bound(runs)
}

/// Decides on `runs`, and tabulates the worst ratio of each group after its `keys`.
fn conclude<K>(
    verdict: &mut Verdict,
    runs: &[Run],
    groups: &Groups<K>,
    (name, titles): (&str, &[&str]),
    keys: impl Fn(&K) -> Vec<Entry>,
) {
    if let Some(closest) = largest(runs, Run::share_of_bound) {
        let tested = runs.iter().copied().filter(Run::tests_its_bound);
        verdict.decide(tested, runs.iter().copied().filter(Run::exceeds_its_bound));
        verdict.reach(closest.share_of_bound());
    }
    let small = instances(runs.iter().copied().filter(Run::is_too_small));
    if small > 0 {
        verdict.remarks.push(format!(
            "Counted apart: {} with too few jobs to violate the bound.",
            counted(small, "instance")
        ));
    }
    let rows = groups.iter().map(|(key, runs)| {
        let family = largest(runs, |run| run.ratio().low).map(|run| &*run.row.workload.family);
        let sharper = runs.iter().filter_map(|run| run.point.sharp_bound).reduce(f64::min);
        let mut row = keys(key);
        row.extend([family.into(), worst_ratio(runs).into(), Entry::Bound(bound(runs))]);
        row.extend([share(runs).into(), sharper.map(Entry::Bound).into()]);
        row
    });
    let titles = [titles, &["worst input", "ratio", "α + 4", "share", "sharper bound"]].concat();
    let caption =
        format!("{}: the worst ratio of blocking, and its share of α + 4.", verdict.claim);
    verdict.table = Some(Table::new(name, &caption, &titles, rows.collect()).of_own_bound());
}

/// The groups in which an adversary has played, against the non-migratory optimum.
fn attacked<'a, K: Ord>(runs: &[Run<'a>], key: impl Fn(&Run<'a>) -> K) -> Groups<'a, K> {
    let without_migration: Vec<Run> =
        runs.iter().copied().filter(|run| !run.point.migration).collect();
    let mut groups = grouped(&without_migration, key);
    groups.retain(|_, runs| runs.iter().any(is_adversarial));
    groups
}

/// For each ε with more than one group, a sentence on its groups in order.
fn for_each_epsilon<K>(
    groups: &Groups<(&Rational, K)>,
    sentence: impl Fn(&[(&K, &[Run])]) -> String,
) -> Vec<String> {
    let all: Vec<_> = groups.iter().collect();
    let curves = all.chunk_by(|a, b| a.0.0 == b.0.0).filter(|curve| curve.len() > 1);
    let describe = |curve: &[(&(&Rational, K), &Vec<Run>)]| {
        let points: Vec<_> = curve.iter().map(|(key, runs)| (&key.1, &runs[..])).collect();
        format!("At ε = {}, {}", curve[0].0.0.to_decimal(), sentence(&points))
    };
    curves.map(describe).collect()
}

fn find(verdict: &mut Verdict, sentences: &[String]) {
    verdict.require(!sentences.is_empty());
    if !sentences.is_empty() {
        verdict.finding = sentences.join(" ");
    }
}

pub(super) fn over_epsilon(evidence: &Evidence) -> Verdict {
    let statement = "With commitment upon admission, the blocking algorithm is O(1/ε)-competitive.";
    let mut verdict = Verdict::open("Theorem 1, over ε", statement, &["ratio-and-bound"]);
    let groups = evidence.over_epsilon("blocking");
    let runs = evidence.select(|run| of_blocking(run) && run.is_basic());
    conclude(&mut verdict, &runs, &groups, ("theorem-1-epsilon", &["ε"]), |epsilon| {
        vec![parameter(epsilon)]
    });

    let fitted = worst_ratio_exponent(&groups);
    let sentence = || {
        let ((least, hardest), (most, easiest)) =
            (groups.first_key_value()?, groups.last_key_value()?);
        Some(format!(
            "From ε = {} to {} the worst ratio grows from {} to {}, which is {} and {} of the \
             bound. The fitted exponent of 1/ε is {:.2}; the bound's own is {:.2}.",
            most.to_decimal(),
            least.to_decimal(),
            span(worst_ratio(easiest)),
            span(worst_ratio(hardest)),
            percent(share(easiest)),
            percent(share(hardest)),
            fitted?,
            exponent(&groups, bound)?,
        ))
    };
    find(&mut verdict, sentence().as_slice());
    verdict.require(fitted.is_none_or(|fitted| fitted <= STEEPEST_LINEAR_FIT));
    verdict
}

pub(super) fn over_delta(evidence: &Evidence) -> Verdict {
    let statement = "With δ-commitment and δ ≥ ε/2, it is O(ε/((ε − δ)δ))-competitive.";
    let mut verdict = Verdict::open("Theorem 1, over δ", statement, &["delta"]);
    let runs = evidence
        .select(|run| of_blocking(run) && run.point.delta.is_some() && run.point.machines == 1);
    let fraction =
        |run: &Run| run.point.delta.as_ref().map_or(0.into(), |delta| delta / &run.point.epsilon);
    let groups = attacked(&runs, |run| (&run.point.epsilon, fraction(run)));
    let keys =
        |(epsilon, fraction): &(&Rational, Rational)| vec![parameter(epsilon), parameter(fraction)];
    conclude(&mut verdict, &runs, &groups, ("theorem-1-delta", &["ε", "δ/ε"]), keys);

    let sentences = for_each_epsilon(&groups, |curve| {
        let at = |(fraction, runs): &(&Rational, &[Run])| {
            format!("{} at δ/ε = {}", span(worst_ratio(runs)), fraction.to_decimal())
        };
        let decades = |fraction: &Rational| -(Rational::from(1) - fraction).to_f64().log10();
        let ratio = |place: usize| worst_ratio(curve[place].1).low;
        let last = curve.len() - 1;
        let lowest = (0..last).min_by(|&a, &b| ratio(a).total_cmp(&ratio(b))).unwrap_or(0);
        let mut earlier = vec![at(&curve[0]), at(&curve[lowest])];
        earlier.dedup();
        format!(
            "the worst ratio is {} and {}. Between the last two it changes by {:+.1} for each \
             factor of 10 in 1/(ε − δ), while the bound grows from {} to {}.",
            earlier.join(", "),
            at(&curve[last]),
            (ratio(last) - ratio(lowest)) / (decades(curve[last].0) - decades(curve[lowest].0)),
            measure(bound(curve[lowest].1)),
            measure(bound(curve[last].1)),
        )
    });
    find(&mut verdict, &sentences);
    verdict
}

pub(super) fn over_machines(evidence: &Evidence) -> Verdict {
    let statement =
        "Its ratio has a bound that does not depend on m, also against an optimum that migrates.";
    let mut verdict = Verdict::open("Theorem 1, over m", statement, &["machines"]);
    let runs = evidence.select(|run| of_blocking(run) && run.point.delta.is_none());
    // Other experiments have other adversaries on one machine, which would pass for an effect of m.
    let attacks = runs.iter().filter(|run| run.point.machines > 1 && is_adversarial(run));
    let experiments: BTreeSet<&str> = attacks.map(|run| run.experiment).collect();
    let mut alike = runs.clone();
    alike.retain(|run| experiments.contains(run.experiment));
    let mut groups = attacked(&alike, |run| (&run.point.epsilon, run.point.machines));
    let varied: Vec<&Rational> =
        groups.keys().filter(|(_, machines)| *machines > 1).map(|(epsilon, _)| *epsilon).collect();
    groups.retain(|(epsilon, _), _| varied.contains(epsilon));
    let parallel: Vec<Run> = runs.into_iter().filter(|run| run.point.machines > 1).collect();
    let keys =
        |&(epsilon, machines): &(&Rational, usize)| vec![parameter(epsilon), machines.into()];
    conclude(&mut verdict, &parallel, &groups, ("theorem-1-machines", &["ε", "m"]), keys);

    let sentences = for_each_epsilon(&groups, |curve| {
        let at = |(machines, runs): &(&usize, &[Run])| {
            format!("{} for m = {machines}", span(worst_ratio(runs)))
        };
        format!("the worst ratio is {} and {}.", at(&curve[0]), at(&curve[curve.len() - 1]))
    });
    find(&mut verdict, &sentences);
    let migratory =
        instances(parallel.into_iter().filter(|run| run.point.migration && run.tests_its_bound()));
    verdict.finding += &format!(
        " The bound against the migratory optimum was tested on {}.",
        counted(migratory, "instance")
    );
    verdict
}
