//! The runs that claims are judged on, and the ways to select and group them.

use std::collections::{BTreeMap, BTreeSet};

use slackline_model::{Instance, Job, Measure, Objective, Rational};
use slackline_report::number::counted;
use slackline_report::{Entry, PowerLaw, Span};
use slackline_results::{Measured, Point, Results, Row};

/// A remark lists the jobs of an instance up to this size.
const LISTED_JOBS: usize = 6;

#[derive(Clone, Copy)]
pub(crate) struct Run<'a> {
    pub(crate) experiment: &'a str,
    pub(crate) row: &'a Row,
    pub(crate) point: &'a Point,
    pub(crate) measured: &'a Measured,
}

impl Run<'_> {
    pub(crate) fn ratio(&self) -> Span {
        self.measured.ratio().unwrap_or([f64::NAN; 2]).into()
    }

    /// What the best checked schedule is worth.
    pub(crate) fn opt_lower(&self) -> f64 {
        self.measured.optimum().map_or(f64::NAN, |[lower, _]| lower.to_f64())
    }

    /// A measure of the audit or the workload.
    pub(crate) fn measure(&self, measure: Measure) -> Option<f64> {
        self.measured.extra(measure.name())
    }

    /// Whether it has the measure, and that is above `limit`.
    pub(crate) fn is_above(&self, measure: Measure, limit: f64) -> bool {
        self.measure(measure).is_some_and(|value| value > limit)
    }

    pub(crate) fn exceeds_its_bound(&self) -> bool {
        self.point.bound.is_some_and(|bound| self.measured.exceeds(bound))
    }

    /// With weights, two jobs can have any ratio.
    fn could_exceed(&self, bound: f64) -> bool {
        self.point.objective != Objective::Jobs || self.measured.jobs as f64 > bound
    }

    /// Whether the run could have exceeded `bound`, and is known not to.
    pub(crate) fn tests(&self, bound: f64) -> bool {
        self.could_exceed(bound) && self.ratio().high <= bound
    }

    pub(crate) fn tests_its_bound(&self) -> bool {
        self.point.bound.is_some_and(|bound| self.tests(bound))
    }

    /// Whether it has too few jobs to exceed its bound, whatever the algorithm does with them.
    pub(crate) fn is_too_small(&self) -> bool {
        self.point.bound.is_some_and(|bound| !self.could_exceed(bound)) && !self.exceeds_its_bound()
    }

    /// The ratio's lower end, as a share of the bound.
    pub(crate) fn share_of_bound(&self) -> f64 {
        self.point.bound.map_or(f64::NAN, |bound| self.ratio().low / bound)
    }

    /// "blocking on starvation at ε = 0.5, δ = 0.4 and m = 1"
    pub(crate) fn place(&self) -> String {
        let Point { algorithm, epsilon, delta, machines, .. } = self.point;
        let delta = delta.as_ref().map(|delta| format!(", δ = {}", delta.to_decimal()));
        let (epsilon, delta) = (epsilon.to_decimal(), delta.unwrap_or_default());
        format!(
            "{algorithm} on {} at ε = {epsilon}{delta} and m = {machines}",
            self.row.workload.name
        )
    }

    /// Commitment upon admission, one machine, and the algorithm's own constants.
    pub(crate) fn is_basic(&self) -> bool {
        self.point.delta.is_none() && self.point.machines == 1 && self.has_usual_constants()
    }

    pub(crate) fn is_blocking_or_region(&self) -> bool {
        is_blocking(self.point) || self.point.algorithm.starts_with("region")
    }

    pub(crate) fn has_usual_constants(&self) -> bool {
        self.point.parameters.iter().all(|parameter| parameter.is_default)
    }
}

/// Whether the algorithm is the blocking algorithm or one of its variants.
pub(crate) fn is_blocking(point: &Point) -> bool {
    point.algorithm.starts_with("blocking")
}

/// Whether the point is for `objective`, and the algorithm's machines are no faster than the optimum's.
pub(crate) fn is_fair(point: &Point, objective: Objective) -> bool {
    point.objective == objective && point.speed == 1.into()
}

pub(crate) struct Evidence<'a> {
    pub(crate) experiments: &'a [Results],
    instance_of: &'a dyn Fn(&str, usize) -> Option<Instance>,
}

impl<'a> Evidence<'a> {
    pub(crate) fn new(
        experiments: &'a [Results],
        instance_of: &'a dyn Fn(&str, usize) -> Option<Instance>,
    ) -> Self {
        Self { experiments, instance_of }
    }

    /// Among the runs in the paper's model: jobs are counted, and the algorithm is deterministic.
    pub(crate) fn select(&self, wanted: impl Fn(&Run) -> bool) -> Vec<Run<'a>> {
        self.select_for(Objective::Jobs, |run| run.measured.trials().is_none() && wanted(run))
    }

    /// Among the runs for `objective` that have an optimum, and machines no faster than that.
    pub(crate) fn select_for(
        &self,
        objective: Objective,
        wanted: impl Fn(&Run) -> bool,
    ) -> Vec<Run<'a>> {
        let runs = self.all().filter(|run| is_fair(run.point, objective));
        runs.filter(|run| run.measured.optimum().is_some() && wanted(run)).collect()
    }

    /// Every run that did not fail.
    pub(crate) fn all(&self) -> impl Iterator<Item = Run<'a>> {
        self.experiments.iter().flat_map(|results| {
            results.rows.iter().filter_map(|row| {
                Some(Run {
                    experiment: &results.name,
                    row,
                    point: &row.point,
                    measured: row.outcome.as_ref().ok()?,
                })
            })
        })
    }

    /// The blocking algorithm's audited runs whose β and γ meet the paper's conditions.
    pub(crate) fn audited(&self) -> Vec<Run<'a>> {
        let runs = self.audited_for(|run| is_blocking(run.point));
        runs.into_iter().filter(|run| run.point.guaranteed).collect()
    }

    /// The runs that should have measures, whether or not they do: all of an experiment with an audit.
    pub(crate) fn audited_for(&self, wanted: impl Fn(&Run) -> bool) -> Vec<Run<'a>> {
        let audits = self.experiments.iter().filter(|results| !results.extras.is_empty());
        let names: BTreeSet<&str> = audits.map(|results| &*results.name).collect();
        self.select(|run| names.contains(run.experiment) && wanted(run))
    }

    /// An algorithm's runs in the basic setting, by ε.
    pub(crate) fn over_epsilon(&self, algorithm: &str) -> Groups<'a, &'a Rational> {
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
    pub(crate) fn smallest(&self, runs: &[Run]) -> String {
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
pub(crate) fn is_adversarial(run: &Run) -> bool {
    ["starvation", "region-stream", "region-chain", "search"].contains(&&*run.row.workload.family)
}

pub(crate) type Groups<'a, K> = BTreeMap<K, Vec<Run<'a>>>;

pub(crate) fn grouped<'a, K: Ord>(runs: &[Run<'a>], key: impl Fn(&Run<'a>) -> K) -> Groups<'a, K> {
    let mut groups = Groups::new();
    for run in runs {
        groups.entry(key(run)).or_default().push(*run);
    }
    groups
}

/// How many different instances the runs were made on.
pub(crate) fn instances<'a>(runs: impl IntoIterator<Item = Run<'a>>) -> usize {
    BTreeSet::from_iter(runs.into_iter().map(|run| run.measured.instance)).len()
}

/// The run with the largest `measure`.
pub(crate) fn largest<'a>(runs: &[Run<'a>], measure: impl Fn(&Run<'a>) -> f64) -> Option<Run<'a>> {
    runs.iter().copied().max_by(|a, b| measure(a).total_cmp(&measure(b)))
}

/// The largest ratio, whatever the true optima are.
pub(crate) fn worst_ratio(runs: &[Run]) -> Span {
    let most =
        |end: fn(Span) -> f64| runs.iter().map(|run| end(run.ratio())).fold(f64::NAN, f64::max);
    Span { low: most(|span| span.low), high: most(|span| span.high) }
}

/// Over those of `runs` that have the measure.
pub(crate) fn total(runs: &[Run], measure: Measure) -> usize {
    runs.iter().filter_map(|run| run.measure(measure)).sum::<f64>() as usize
}

/// Likewise.
pub(crate) fn maximum(runs: &[Run], measure: Measure) -> f64 {
    runs.iter().filter_map(|run| run.measure(measure)).fold(f64::NAN, f64::max)
}

pub(crate) fn admitted(runs: &[Run]) -> usize {
    runs.iter().map(|run| run.measured.completed + run.measured.late).sum()
}

/// The power of 1/ε with which `value` grows.
pub(crate) fn exponent(groups: &Groups<&Rational>, value: impl Fn(&[Run]) -> f64) -> Option<f64> {
    let points = groups.iter().map(|(epsilon, runs)| (epsilon.recip().to_f64(), value(runs)));
    PowerLaw::fit(points).map(|law| law.exponent)
}

pub(crate) fn worst_ratio_exponent(groups: &Groups<&Rational>) -> Option<f64> {
    exponent(groups, |runs| worst_ratio(runs).low)
}

pub(crate) fn parameter(number: &Rational) -> Entry {
    Entry::Parameter(number.to_f64())
}
