//! From an instance to parts, and from their brackets to one checked answer.

use std::time::{Duration, Instant};

use slackline_model::limits::{MAX_DURATION, MAX_MACHINES, require_machines};
use slackline_model::{Commitment, Instance, Rules, Schedule, check};

use crate::board::{Board, JOB_COUNT};
use crate::budget::Budget;
use crate::methods::{self, greedy};
use crate::part::{Part, contenders, split};
use crate::plan::{Plan, Start, join};
use crate::time::{Time, is_narrow};
use crate::{Optimum, Options, SolveError, portfolio};

/// What it takes to build and check the schedule, for each job. It is kept back from the limit.
const FINISHING: Duration = Duration::from_nanos(1200);
/// With less time for each job, the parts are taken as they come.
const UNHURRIED: Duration = Duration::from_micros(4);
/// However short the limit, the greedy schedule gets this long, and as long again to be finished.
const GRACE: Duration = Duration::from_millis(50);

/// Brackets the offline optimum. It returns as soon as the bracket closes or the time is up.
pub fn solve(instance: &Instance, options: &Options) -> Result<Optimum, SolveError> {
    require_machines(options.machines)?;
    if is_narrow(instance, options.machines) {
        solve_in::<i64>(instance, options)
    } else {
        solve_in::<i128>(instance, options)
    }
}

/// A good schedule without migration, in O(n log n) time. It is not checked.
pub fn greedy(instance: &Instance, machines: usize) -> Schedule {
    fn greedy_in<T: Time>(instance: &Instance, machines: usize) -> Schedule {
        let jobs = contenders::<T>(instance);
        let mut budget = Budget::new(u64::MAX, MAX_DURATION, None);
        let plan = Plan::Assigned(greedy::assign(&jobs, machines, &mut budget));
        join(
            instance,
            [(Part { jobs: &jobs, machines, migration: false, mirror: None }, plan)].into_iter(),
        )
    }
    let machines = machines.min(MAX_MACHINES);
    if is_narrow(instance, machines) {
        greedy_in::<i64>(instance, machines)
    } else {
        greedy_in::<i128>(instance, machines)
    }
}

fn solve_in<T: Time>(instance: &Instance, options: &Options) -> Result<Optimum, SolveError> {
    let (started, limit) = (Instant::now(), options.time_limit.min(MAX_DURATION));
    let count = instance.jobs().len() as u32;
    let deadline = started + limit.saturating_sub(FINISHING * count).max(limit / 2);
    let methods = methods::of::<T>(options.solver)?;

    let mut warnings = Vec::new();
    let start = start(instance, options, &mut warnings);
    let mut jobs = contenders::<T>(instance);
    let parts = split(&mut jobs, options.machines, options.migration, limit > UNHURRIED * count);
    let mut first = FirstBrackets::new(start, deadline, started + limit);
    let parts: Vec<_> = parts.map(|part| (part, first.of(&part))).collect();
    portfolio::run(&parts, methods, deadline, options);
    conclude(instance, options, parts, warnings)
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

/// Gives each part its greedy schedule, or that of the start if it is better.
struct FirstBrackets {
    start: Option<Start>,
    budget: Budget<'static>,
    /// For so many more jobs a schedule can be finished within the limit.
    quota: usize,
}

impl FirstBrackets {
    fn new(start: Option<Start>, deadline: Instant, limit: Instant) -> Self {
        let now = Instant::now();
        let slice = (deadline.saturating_duration_since(now) / 2).max(GRACE);
        let finishing = limit.saturating_duration_since(now + slice) + GRACE;
        // Finishing takes twice as long when all jobs are pending at once.
        let quota = finishing.div_duration_f64(2 * FINISHING) as usize;
        Self { start, budget: Budget::new(u64::MAX, slice, None), quota }
    }

    fn of<T: Time>(&mut self, part: &Part<T>) -> Board<T> {
        let mut assignment = greedy::assign(part.jobs, part.machines, &mut self.budget);
        // With a machine for each job the part is settled here, so no plan needs more machines.
        let is_contested = part.jobs.len() > part.machines;
        for machine in assignment.iter_mut().filter(|machine| is_contested && machine.is_some()) {
            match self.quota.checked_sub(1) {
                Some(quota) => self.quota = quota,
                None => *machine = None,
            }
        }
        let board = Board::new(part.jobs.len(), Plan::Assigned(assignment), greedy::NAME);
        if let Some(start) = self.start.as_ref().filter(|_| !board.is_closed()) {
            board.offer(start.plan(part), "start");
        }
        board
    }
}

fn conclude<T: Time>(
    instance: &Instance,
    options: &Options,
    parts: Vec<(Part<T>, Board<T>)>,
    mut warnings: Vec<String>,
) -> Result<Optimum, SolveError> {
    let empty_jobs = instance.jobs().iter().filter(|job| job.processing == 0).count();
    let (mut lower, mut upper) = (empty_jobs, empty_jobs);
    for (_, board) in &parts {
        if board.upper() < board.lower() {
            let (bound, method) = (board.upper(), board.notes().upper_method);
            let problem = format!("a schedule beats the bound {bound} of \"{method}\"");
            return Err(SolveError::Contradiction(problem));
        }
        lower += board.lower();
        upper += board.upper();
    }

    let (mut lower_methods, mut upper_methods, mut failures) = (Vec::new(), Vec::new(), Vec::new());
    let plans = parts.into_iter().map(|(part, board)| {
        let notes = board.into_notes();
        add_once(&mut lower_methods, notes.lower_method);
        add_once(&mut upper_methods, notes.upper_method);
        notes.failure.into_iter().for_each(|failure| add_once(&mut failures, failure));
        (part, notes.plan)
    });
    let schedule = join(instance, plans);
    let checked = check(instance, &schedule, &Rules::offline(options.machines, options.migration))?;
    if checked.completed != lower {
        let problem = format!("a schedule for {lower} jobs completes {}", checked.completed);
        return Err(SolveError::Contradiction(problem));
    }
    let solver_failed = !failures.is_empty() && lower < upper;
    warnings.append(&mut failures);
    Ok(Optimum {
        lower,
        upper,
        schedule,
        lower_method: credit(lower_methods, greedy::NAME),
        upper_method: credit(upper_methods, JOB_COUNT),
        warnings,
        solver_failed,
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
