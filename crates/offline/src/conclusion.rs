//! From the bounds of the parts to one checked answer.

use slackline_model::{Objective, Rules, check_weighted};

use crate::list_scheduling::greedy;
use crate::portfolio::bounds::{Bounds, JOB_COUNT};
use crate::problem::contenders::Units;
use crate::problem::part::Part;
use crate::problem::solution::join;
use crate::problem::time::Time;
use crate::problem::value::Value;
use crate::solve::Problem;
use crate::{Certificate, Optimum, SolveError};

/// The sum of the lower bounds, and that of the upper ones.
pub(crate) fn sums<T: Time>(all: &[Bounds<T>]) -> [Value; 2] {
    let ends = all.iter().map(Bounds::notes);
    ends.fold([0, 0], |[lower, upper], notes| [lower + notes.lower, upper + notes.upper])
}

pub(crate) fn conclude<T: Time>(
    problem: &Problem,
    units: Units,
    parts: &[Part<T>],
    all: &[Bounds<T>],
    mut warnings: Vec<String>,
) -> Result<Optimum, SolveError> {
    let &Problem { instance, ref weights, options } = problem;
    let (mut lower_methods, mut upper_methods, mut failures) = (Vec::new(), Vec::new(), Vec::new());
    let (mut claimed, mut certified, mut proofs) = (0, 0, Vec::new());
    for mut notes in all.iter().map(Bounds::notes) {
        if notes.upper < notes.lower {
            let problem = format!("a schedule beats the bound of \"{}\"", notes.upper_method);
            return Err(SolveError::Contradiction(problem));
        }
        add_once(&mut lower_methods, notes.lower_method);
        add_once(&mut upper_methods, notes.upper_method);
        if let Some(Err(failure)) = notes.milp.take_if(|result| result.is_err()).map(|it| *it) {
            add_once(&mut failures, failure);
        }
        claimed += match notes.milp.as_deref() {
            Some(&Ok(claim)) if claim >= notes.lower => claim.min(notes.upper),
            _ => notes.upper,
        };
        certified += notes.certified;
        proofs.extend(notes.proof.clone());
    }
    let [lower, upper] = sums(all).map(|sum| units.of(sum));

    let solutions = all.iter().map(|bounds| bounds.notes().solution.clone());
    let schedule = join(instance, parts.iter().copied().zip(solutions));
    let rules = Rules::offline(options.machines, options.migration);
    let checked = check_weighted(instance, &schedule, &rules, weights)?;
    if checked.weight != lower {
        let problem = format!("a schedule for the value {lower} has {}", checked.weight);
        return Err(SolveError::Contradiction(problem));
    }
    let solver_failed = !failures.is_empty() && lower < upper;
    warnings.append(&mut failures);
    if units.of(claimed) < upper {
        let claimed = weights.value(units.of(claimed)).to_decimal();
        warnings.push(format!("CBC claims OPT ≤ {claimed}, which no exact method has confirmed"));
    }
    let certificate = (options.certificate)
        .then(|| Certificate::new(problem, &schedule, proofs, [lower, units.of(certified)]));
    Ok(Optimum {
        lower: checked.completed,
        upper: match options.objective {
            Objective::Jobs => upper as usize,
            _ => instance.jobs().iter().filter(|job| job.processing <= job.window()).count(),
        },
        lower_value: lower,
        upper_value: upper,
        certificate,
        schedule,
        lower_method: credit(lower_methods, greedy::NAME),
        upper_method: credit(upper_methods, JOB_COUNT),
        warnings,
        solver_failed,
        statistics: Vec::new(),
    })
}

fn add_once<I: PartialEq>(items: &mut Vec<I>, item: I) {
    if !items.contains(&item) {
        items.push(item);
    }
}

/// Names the methods. The one that every part starts from is named only if there is no other.
fn credit(mut methods: Vec<&str>, first: &str) -> String {
    methods.retain(|&method| method != first);
    methods.sort_unstable();
    if methods.is_empty() { first.into() } else { methods.join(" + ") }
}
