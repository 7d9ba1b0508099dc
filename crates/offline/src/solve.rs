//! From an instance to parts, and through the methods to an answer.

use std::time::{Duration, Instant};

use slackline_model::limits::{MAX_DURATION, MAX_MACHINES};
use slackline_model::text::unknown_name;
use slackline_model::{
    Commitment, InputError, Instance, Objective, Rules, Schedule, Weights, check,
};

use crate::conclusion::{conclude, sums};
use crate::first_schedules::{FirstSchedules, UNHURRIED, finishing};
use crate::list_scheduling::best_fit;
use crate::list_scheduling::greedy;
use crate::portfolio::bounds::Bounds;
use crate::portfolio::budget::Budget;
use crate::portfolio::goal::Goal;
use crate::portfolio::method::Method;
use crate::portfolio::rounds::{Limit, Portfolio};
use crate::problem::contenders::{Contenders, is_narrow};
use crate::problem::part::Part;
use crate::problem::solution::{Solution, Start, join};
use crate::problem::time::Time;
use crate::problem::value::Value;
use crate::warm_start::WarmStart;
use crate::{Optimum, Options, SolveError, methods};

/// What is to be solved.
pub(crate) struct Problem<'a> {
    pub(crate) instance: &'a Instance,
    /// Those of the objective.
    pub(crate) weights: Weights,
    pub(crate) options: &'a Options,
}

impl<'a> Problem<'a> {
    pub(crate) fn new(instance: &'a Instance, options: &'a Options) -> Result<Self, SolveError> {
        options.validate()?;
        Ok(Self { instance, weights: instance.weights(options.objective)?, options })
    }

    pub(crate) fn is_narrow(&self) -> bool {
        is_narrow(self.instance, &self.weights, self.options.machines)
    }
}

/// Brackets the offline optimum. It returns as soon as the bracket closes or the limit is reached.
pub fn solve(instance: &Instance, options: &Options) -> Result<Optimum, SolveError> {
    solve_from(instance, options, None)
}

/// Like [`solve`], but it goes on from where the last call with this `warm_start` ended.
pub fn resume(
    instance: &Instance,
    options: &Options,
    warm_start: &mut WarmStart,
) -> Result<Optimum, SolveError> {
    solve_from(instance, options, Some(warm_start))
}

/// A good schedule without migration, in O(n log n) time. It is not checked.
pub fn greedy(instance: &Instance, machines: usize) -> Schedule {
    greedy_with(instance, machines, &Weights::UNIT)
}

/// The same for any objective.
pub fn greedy_for(
    instance: &Instance,
    machines: usize,
    objective: Objective,
) -> Result<Schedule, InputError> {
    Ok(greedy_with(instance, machines, &instance.weights(objective)?))
}

fn greedy_with(instance: &Instance, machines: usize, weights: &Weights) -> Schedule {
    fn greedy_in<T: Time>(instance: &Instance, machines: usize, weights: &Weights) -> Schedule {
        let jobs = &Contenders::<T>::new(instance, weights).jobs;
        let (part, budget) = (Part::new(jobs, machines, false), &mut Budget::unlimited());
        let best_fit = (part.is_weighted && machines > 0 && best_fit::is_quick(&part))
            .then(|| best_fit::assign(&part, |_| true, budget));
        let assignment =
            best_fit.flatten().unwrap_or_else(|| greedy::assign(jobs, machines, budget));
        join(instance, [(part, Solution::Assigned(assignment))].into_iter())
    }
    let machines = machines.min(MAX_MACHINES);
    if is_narrow(instance, weights, machines) {
        greedy_in::<i64>(instance, machines, weights)
    } else {
        greedy_in::<i128>(instance, machines, weights)
    }
}

fn solve_from(
    instance: &Instance,
    options: &Options,
    warm_start: Option<&mut WarmStart>,
) -> Result<Optimum, SolveError> {
    let problem = Problem::new(instance, options)?;
    if problem.is_narrow() {
        solve_by(&chosen_methods::<i64>(options)?, &problem, warm_start)
    } else {
        solve_by(&chosen_methods::<i128>(options)?, &problem, warm_start)
    }
}

fn chosen_methods<T: Time>(options: &Options) -> Result<Vec<&'static dyn Method<T>>, SolveError> {
    let all = methods::of::<T>(options.solver)?;
    let mut methods = all.to_vec();
    for name in &options.without {
        if all.iter().all(|method| method.name() != name) {
            return Err(unknown_name("method", name, all.iter().map(|known| known.name())).into());
        }
        methods.retain(|method| method.name() != name);
    }
    Ok(methods)
}

pub(crate) fn solve_by<T: Time>(
    methods: &[&dyn Method<T>],
    problem: &Problem,
    mut warm_start: Option<&mut WarmStart>,
) -> Result<Optimum, SolveError> {
    let &Problem { instance, options, .. } = problem;
    let (started, time) = (Instant::now(), options.time_limit.min(MAX_DURATION));
    let count = instance.jobs().len() as u32;
    let mut warnings = Vec::new();
    let start = start(instance, options, &mut warnings);
    let earlier = warm_start.as_mut().and_then(|warm_start| warm_start.take(problem));
    let is_unhurried =
        earlier.is_some() || options.work_limit.is_some() || time > UNHURRIED * count;
    let mut state = earlier.unwrap_or_default();
    let mut contenders = Contenders::<T>::new(instance, &problem.weights);
    let units = contenders.units;
    let parts = contenders.parts(options.machines, options.migration, is_unhurried);
    let mut cut_short = None;
    if state.bounds.is_empty() {
        let mut first = FirstSchedules::new(options.work_limit.is_none().then_some(started + time));
        state.bounds = parts.iter().map(|part| first.of(part)).collect();
        cut_short = first.warning(count);
    }
    // What was done in a hurry would hold a later call back.
    let is_worth_keeping = is_unhurried && cut_short.is_none();
    let firsts: Vec<_> = state.bounds.iter().map(Bounds::lower).collect();
    let all = || parts.iter().copied().zip(&state.bounds);
    let open = || all().filter(|(_, bounds)| !bounds.is_closed());
    if let Some(start) = start {
        let has_finer_ticks = state.bounds.iter().any(|bounds| bounds.notes().solution.scale() > 1);
        for (part, bounds) in open() {
            let solution = start.solution(&part);
            // Two starts could count in ticks that have no common refinement within exact time.
            if solution.scale() == 1 || !has_finer_ticks {
                bounds.offer(&part, solution, "start");
            }
        }
    }

    let known = warm_start.as_ref().and_then(|warm_start| warm_start.known());
    let goal = Goal::new(sums(&state.bounds), units, known.unwrap_or([0, Value::MAX]), options.gap);
    let (limit, threads) = match options.work_limit {
        Some(work) => (Limit::Work(Duration::from_secs_f64(work)), 1),
        None => {
            let taken = state.bounds.iter().map(|bounds| bounds.notes().solution.completed()).sum();
            let time = time.saturating_sub(finishing(count, taken));
            (Limit::Time(started + time), options.threads.max(1))
        }
    };
    let (open, records) = (&open().collect::<Vec<_>>(), options.certificate);
    let portfolio = Portfolio { parts: open, goal: &goal, limit, threads, records };
    let mut statistics = portfolio.run(methods, &mut state.progress);
    for method in statistics.iter_mut().filter(|_| options.objective == Objective::Jobs) {
        (method.lower_gain, method.upper_gain) = (method.raised as usize, method.lowered as usize);
    }
    // A schedule that a later method or the caller has replaced is no longer cut short.
    let is_first =
        |(bounds, &first): (&Bounds<T>, &Value)| bounds.lower() == first && !bounds.is_closed();
    warnings.extend(cut_short.filter(|_| state.bounds.iter().zip(&firsts).any(is_first)));
    let optimum = conclude(problem, units, &parts, &state.bounds, warnings)?;
    if let Some(warm_start) = warm_start.filter(|_| is_worth_keeping) {
        warm_start.keep(problem, state);
    }
    Ok(Optimum { statistics, ..optimum })
}

fn start(instance: &Instance, options: &Options, warnings: &mut Vec<String>) -> Option<Start> {
    let schedule = options.start.as_ref()?;
    let rules = Rules::online(options.machines, options.migration, Commitment::None);
    if let Err(violation) = check(instance, schedule, &rules) {
        warnings.push(format!("the schedule to start from is ignored: {violation}"));
        return None;
    }
    Some(Start::new(instance, schedule))
}
