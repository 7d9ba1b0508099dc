//! From runs to a verdict.

use slackline_model::Measure;
use slackline_report::number::{bound, counted, percent, span};
use slackline_report::{Entry, Outcome, Table, Verdict};
use slackline_results::OWN_BOUND;

use crate::evidence::{Run, grouped, instances, largest, parameter};

pub(crate) trait Judging {
    /// Violated by the smallest of `violating`, and otherwise held on the instances of `tested`.
    fn decide<'a>(
        &mut self,
        tested: impl IntoIterator<Item = Run<'a>>,
        violating: impl IntoIterator<Item = Run<'a>>,
    );

    /// Those of `runs` that have all these measures. A remark counts the others.
    fn having<'a>(&mut self, runs: &[Run<'a>], measures: &[Measure]) -> Vec<Run<'a>>;

    /// Decides that no run has a measure above its limit, and returns the runs that have them all.
    /// A missing measure is no evidence: without such runs the claim is not tested.
    fn audit<'a>(&mut self, runs: &[Run<'a>], limits: &[(Measure, f64)]) -> Vec<Run<'a>>;

    /// Decides that none of `runs` exceeds Slackline's own bound, where it has one. The table of
    /// this name has the closest run of each algorithm.
    fn hold_to_own_bound(&mut self, runs: &[Run], table: &str);
}

impl Judging for Verdict {
    fn decide<'a>(
        &mut self,
        tested: impl IntoIterator<Item = Run<'a>>,
        violating: impl IntoIterator<Item = Run<'a>>,
    ) {
        let smallest = violating.into_iter().min_by_key(|run| run.measured.jobs);
        self.counterexample = smallest.map(|run| (run.experiment.into(), run.row.number));
        self.outcome = match (smallest, instances(tested)) {
            (Some(_), _) => Outcome::Violated,
            (None, 0) => Outcome::NotDecided,
            (None, instances) => Outcome::Holds { instances },
        };
    }

    fn having<'a>(&mut self, runs: &[Run<'a>], measures: &[Measure]) -> Vec<Run<'a>> {
        let has_all = |run: &Run| measures.iter().all(|&it| run.measure(it).is_some());
        let (complete, lacking): (Vec<Run>, Vec<Run>) = runs.iter().partition(|run| has_all(run));
        if !lacking.is_empty() {
            let is_lacking = |it: &&Measure| lacking.iter().any(|run| run.measure(**it).is_none());
            let names: Vec<_> =
                measures.iter().filter(is_lacking).map(|it| format!("`{it}`")).collect();
            let (runs, names) = (counted(lacking.len(), "run"), names.join(" or "));
            self.remarks.push(format!("It is not tested in {runs} whose audit lacks {names}."));
        }
        complete
    }

    fn audit<'a>(&mut self, runs: &[Run<'a>], limits: &[(Measure, f64)]) -> Vec<Run<'a>> {
        let tested = self.having(runs, &Vec::from_iter(limits.iter().map(|&(measure, _)| measure)));
        let violates = |run: &Run| limits.iter().any(|&(it, limit)| run.is_above(it, limit));
        if !tested.is_empty() || runs.iter().any(violates) {
            self.decide(tested.iter().copied(), runs.iter().copied().filter(violates));
        }
        tested
    }

    fn hold_to_own_bound(&mut self, runs: &[Run], table: &str) {
        let runs: Vec<Run> =
            runs.iter().copied().filter(|it| it.point.sharper_bound().is_some()).collect();
        let own = |run: &Run| run.point.sharp_bound.unwrap_or(f64::NAN);
        let share = |run: &Run| run.ratio().low / own(run);
        self.remarks.push(OWN_BOUND.into());
        let Some(closest) = largest(&runs, share) else {
            return;
        };
        self.decide(
            runs.iter().copied().filter(|run| run.tests(own(run))),
            runs.iter().copied().filter(|run| run.measured.exceeds(own(run))),
        );
        self.reach(share(&closest));
        self.finding = format!(
            "The closest was {}: a ratio of {}, or {} of its bound {}.",
            closest.place(),
            span(closest.ratio()),
            percent(share(&closest)),
            bound(own(&closest)),
        );
        let by_algorithm = grouped(&runs, |run| &*run.point.algorithm);
        let rows = by_algorithm.into_iter().filter_map(|(algorithm, runs)| {
            let closest = largest(&runs, share)?;
            Some(vec![
                algorithm.into(),
                closest.row.workload.family.as_str().into(),
                parameter(&closest.point.epsilon),
                closest.point.delta.as_ref().map(parameter).into(),
                closest.point.machines.into(),
                if closest.point.migration { "yes" } else { "no" }.into(),
                closest.ratio().into(),
                closest.point.bound.map(Entry::Bound).into(),
                Entry::Bound(own(&closest)),
                share(&closest).into(),
            ])
        });
        let titles = [
            "algorithm",
            "input",
            "ε",
            "δ",
            "m",
            "migration",
            "ratio",
            "bound",
            "sharper bound",
            "share",
        ];
        let caption = "For each algorithm, the run that came closest to Slackline’s own bound.";
        self.table = Some(Table::new(table, caption, &titles, rows.collect()).of_own_bound());
    }
}
