//! Where `room` wins on ordinary input, and where it loses.

use std::cmp::Reverse;

use slackline_model::{Rational, Value};
use slackline_report::number::{measure, percent};
use slackline_report::{Entry, Span, Table, Verdict};

use crate::evidence::{Evidence, Run, grouped, parameter};
use crate::judging::Judging;

const COMPARED: [&str; 3] = ["blocking", "greedy", "room"];

/// The instances with one ε and one load on which all three algorithms have run.
struct Case<'a> {
    epsilon: &'a Rational,
    load: &'a Rational,
    runs: Vec<Run<'a>>,
}

impl<'a> Case<'a> {
    fn all(evidence: &Evidence<'a>) -> Vec<Self> {
        let is_compared = |run: &Run| COMPARED.contains(&&*run.point.algorithm);
        let runs = evidence.select(|run| run.experiment == "ordinary" && is_compared(run));
        let mut instances = grouped(&runs, |run| run.measured.instance);
        instances.retain(|_, runs| runs.len() == COMPARED.len());
        let runs: Vec<Run> = instances.into_values().flatten().collect();
        let cases = grouped(&runs, |run| match run.row.workload.parameters.get("load") {
            Some(Value::Number(load)) => Some((Reverse(&run.point.epsilon), load)),
            _ => None,
        });
        let case = |(key, runs): (Option<_>, _)| {
            key.map(|(Reverse(epsilon), load)| Self { epsilon, load, runs })
        };
        cases.into_iter().filter_map(case).collect()
    }

    fn of(&self, algorithm: &str) -> impl Iterator<Item = Run<'a>> {
        self.runs.iter().copied().filter(move |run| run.point.algorithm == algorithm)
    }

    /// The jobs that `room` completes, over those of `rival`.
    fn over(&self, rival: &str) -> f64 {
        let completed = |name| self.of(name).map(|run| run.measured.completed).sum::<usize>();
        completed("room") as f64 / completed(rival) as f64
    }

    fn place(&self) -> String {
        format!("at ε = {} and load {}", self.epsilon.to_decimal(), self.load.to_decimal())
    }
}

pub(super) fn judge(evidence: &Evidence) -> Verdict {
    let statement =
        "On random jobs, room completes more than blocking, from light load to overload.";
    let mut verdict = Verdict::open("Room on ordinary input", statement, &["trade-off"]);
    let cases = Case::all(evidence);
    let Some(gain) = Span::around(cases.iter().map(|case| case.over("blocking"))) else {
        return verdict;
    };
    let behind = cases.iter().filter(|case| case.over("blocking") <= 1.0);
    verdict.decide(
        cases.iter().flat_map(|case| case.of("room")),
        behind.flat_map(|case| case.of("room")),
    );
    verdict.closeness = Some(format!("comes down to {} times as many jobs", measure(gain.low)));
    verdict.finding = format!(
        "It completes {} to {} times as many jobs as blocking.",
        measure(gain.low),
        measure(gain.high)
    );
    verdict.remarks.extend(against_greedy(&cases));
    verdict.table = Some(table(&cases));
    verdict
}

fn against_greedy(cases: &[Case]) -> Option<String> {
    let order = |a: &&Case, b: &&Case| a.over("greedy").total_cmp(&b.over("greedy"));
    let [worst, best] = [cases.iter().min_by(order)?, cases.iter().max_by(order)?].map(|case| {
        let lead = case.over("greedy") - 1.0;
        let side = if lead < 0.0 { "behind" } else { "ahead" };
        format!("{} {side}, {}", percent(lead.abs()), case.place())
    });
    Some(format!("Against greedy, which has no bound, it goes from {worst}, to {best}."))
}

fn table(cases: &[Case]) -> Table {
    let rows = cases.iter().map(|case| {
        let quotients = ["blocking", "greedy"].map(|rival| Entry::Quotient(case.over(rival)));
        [[case.epsilon, case.load].map(parameter), quotients].concat()
    });
    let caption = "The Poisson jobs that room completes on one machine, over those of its rivals.";
    Table::new("ordinary", caption, &["ε", "load", "over blocking", "over greedy"], rows.collect())
}
