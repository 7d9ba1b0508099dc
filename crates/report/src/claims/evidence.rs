//! The runs that claims are judged on, and the ways to select and group them.

use std::collections::{BTreeMap, BTreeSet};

use slackline_model::{Instance, Job, Rational};
use slackline_results::{Measured, Point, Results, Row};

use crate::number::counted;
use crate::statistics::{PowerLaw, Span};
use crate::table::Entry;

/// A remark lists the jobs of an instance up to this size.
const LISTED_JOBS: usize = 6;

#[derive(Clone, Copy)]
pub(super) struct Run<'a> {
    pub(super) experiment: &'a str,
    pub(super) row: &'a Row,
    pub(super) point: &'a Point,
    pub(super) measured: &'a Measured,
}

impl Run<'_> {
    pub(super) fn ratio(&self) -> Span {
        self.measured.ratio().unwrap_or([f64::NAN; 2]).into()
    }

    /// What the best checked schedule is worth.
    pub(super) fn opt_lower(&self) -> f64 {
        self.measured.optimum().map_or(f64::NAN, |[lower, _]| lower.to_f64())
    }

    /// A column of the audit or the workload, and 0 where the run has none.
    pub(super) fn extra(&self, name: &str) -> f64 {
        self.measured.extra(name).unwrap_or(0.0)
    }

    pub(super) fn exceeds_its_bound(&self) -> bool {
        self.point.bound.is_some_and(|bound| self.ratio().low > bound)
    }

    /// Whether the run could have exceeded its bound, and is known not to.
    pub(super) fn tests_its_bound(&self) -> bool {
        self.point
            .bound
            .is_some_and(|bound| self.measured.jobs as f64 > bound && self.ratio().high <= bound)
    }

    /// Whether it has too few jobs to exceed its bound, whatever the algorithm does with them.
    pub(super) fn is_too_small(&self) -> bool {
        self.point.bound.is_some_and(|bound| self.measured.jobs as f64 <= bound)
            && !self.exceeds_its_bound()
    }

    /// The ratio's lower end, as a share of the bound.
    pub(super) fn share_of_bound(&self) -> f64 {
        self.point.bound.map_or(f64::NAN, |bound| self.ratio().low / bound)
    }

    /// "blocking on starvation at ε = 0.5, δ = 0.4 and m = 1"
    pub(super) fn place(&self) -> String {
        let Point { algorithm, epsilon, delta, machines, .. } = self.point;
        let delta = delta.as_ref().map(|delta| format!(", δ = {}", delta.to_decimal()));
        let (epsilon, delta) = (epsilon.to_decimal(), delta.unwrap_or_default());
        format!(
            "{algorithm} on {} at ε = {epsilon}{delta} and m = {machines}",
            self.row.workload.name
        )
    }

    /// Commitment upon admission, one machine, and the algorithm's own constants.
    pub(super) fn is_basic(&self) -> bool {
        self.point.delta.is_none() && self.point.machines == 1 && self.has_usual_constants()
    }

    pub(super) fn has_usual_constants(&self) -> bool {
        self.point.parameters.iter().all(|parameter| parameter.is_default)
    }
}

pub(super) struct Evidence<'a> {
    pub(super) experiments: &'a [Results],
    instance_of: &'a dyn Fn(&str, usize) -> Option<Instance>,
}

impl<'a> Evidence<'a> {
    pub(super) fn new(
        experiments: &'a [Results],
        instance_of: &'a dyn Fn(&str, usize) -> Option<Instance>,
    ) -> Self {
        Self { experiments, instance_of }
    }

    pub(super) fn select(&self, wanted: impl Fn(&Run) -> bool) -> Vec<Run<'a>> {
        let runs = self.experiments.iter().flat_map(|results| {
            results.rows.iter().filter_map(|row| {
                Some(Run {
                    experiment: &results.name,
                    row,
                    point: &row.point,
                    measured: row.outcome.as_ref().ok()?,
                })
            })
        });
        runs.filter(wanted).collect()
    }

    /// The audited runs whose β and γ meet the paper's conditions.
    pub(super) fn audited(&self) -> Vec<Run<'a>> {
        self.select(|run| run.point.guaranteed && run.measured.extra("overdue").is_some())
    }

    /// An algorithm's runs in the basic setting, by ε.
    pub(super) fn over_epsilon(&self, algorithm: &str) -> Groups<'a, &'a Rational> {
        // `levels` and `search` run at other or fewer ε than the rest, and would put steps in the curve.
        let wanted = |run: &Run| {
            run.point.algorithm == algorithm
                && run.is_basic()
                && !["levels", "search"].contains(&&*run.row.workload.family)
        };
        let mut groups = grouped(&self.select(wanted), |run| &run.point.epsilon);
        groups.retain(|_, runs| runs.iter().any(is_adversarial));
        groups
    }

    /// A sentence on the run with the fewest jobs.
    pub(super) fn smallest(&self, runs: &[Run]) -> String {
        let Some(run) = runs.iter().min_by_key(|run| run.measured.jobs) else {
            return String::new();
        };
        let instance = (run.measured.jobs <= LISTED_JOBS)
            .then(|| (self.instance_of)(run.experiment, run.row.number));
        let jobs = instance.flatten().map_or(String::new(), |instance| {
            let triple = |job: &Job| {
                [job.release, job.processing, job.deadline]
                    .map(|time| instance.time(time).to_decimal())
            };
            let triples: Vec<String> =
                instance.jobs().iter().map(|job| format!("({})", triple(job).join(", "))).collect();
            format!(": (r, p, d) = {}", triples.join(", "))
        });
        format!(
            "The smallest, row {} of the experiment `{}`, has {} at ε = {} and m = {}{jobs}.",
            run.row.number,
            run.experiment,
            counted(run.measured.jobs, "job"),
            run.point.epsilon.to_decimal(),
            run.point.machines
        )
    }
}

/// Random inputs say little about a worst case, so a curve of worst cases needs one of these.
pub(super) fn is_adversarial(run: &Run) -> bool {
    ["starvation", "region-stream", "region-chain", "search"].contains(&&*run.row.workload.family)
}

pub(super) type Groups<'a, K> = BTreeMap<K, Vec<Run<'a>>>;

pub(super) fn grouped<'a, K: Ord>(runs: &[Run<'a>], key: impl Fn(&Run<'a>) -> K) -> Groups<'a, K> {
    let mut groups = Groups::new();
    for run in runs {
        groups.entry(key(run)).or_default().push(*run);
    }
    groups
}

/// How many different instances the runs were made on. Rows do not name theirs, so those that
/// agree in origin, size and optimum count as one. That can only make the number too small.
pub(super) fn instances<'a>(runs: impl IntoIterator<Item = Run<'a>>) -> usize {
    let mut by_optimum = [BTreeSet::new(), BTreeSet::new()];
    for Run { row, point, measured, .. } in runs {
        let origin = (&row.workload.family, &row.workload.parameters, row.repetition);
        let content = (
            &point.epsilon,
            point.machines,
            measured.jobs,
            measured.optimum().map(|[lower, _]| lower),
        );
        by_optimum[usize::from(point.migration)].insert((origin, content));
    }
    by_optimum[0].len().max(by_optimum[1].len())
}

/// The run with the largest `measure`.
pub(super) fn largest<'a>(runs: &[Run<'a>], measure: impl Fn(&Run<'a>) -> f64) -> Option<Run<'a>> {
    runs.iter().copied().max_by(|a, b| measure(a).total_cmp(&measure(b)))
}

/// The largest ratio, whatever the true optima are.
pub(super) fn worst_ratio(runs: &[Run]) -> Span {
    let most =
        |end: fn(Span) -> f64| runs.iter().map(|run| end(run.ratio())).fold(f64::NAN, f64::max);
    Span { low: most(|span| span.low), high: most(|span| span.high) }
}

pub(super) fn total(runs: &[Run], column: &str) -> usize {
    runs.iter().map(|run| run.extra(column) as usize).sum()
}

pub(super) fn maximum(runs: &[Run], column: &str) -> f64 {
    runs.iter().map(|run| run.extra(column)).fold(0.0, f64::max)
}

pub(super) fn admitted(runs: &[Run]) -> usize {
    runs.iter().map(|run| run.measured.completed + run.measured.late).sum()
}

/// The power of 1/ε with which `value` grows.
pub(super) fn exponent(groups: &Groups<&Rational>, value: impl Fn(&[Run]) -> f64) -> Option<f64> {
    let points = groups.iter().map(|(epsilon, runs)| (epsilon.recip().to_f64(), value(runs)));
    PowerLaw::fit(points).map(|law| law.exponent)
}

pub(super) fn worst_ratio_exponent(groups: &Groups<&Rational>) -> Option<f64> {
    exponent(groups, |runs| worst_ratio(runs).low)
}

pub(super) fn parameter(number: &Rational) -> Entry {
    Entry::Parameter(number.to_f64())
}
