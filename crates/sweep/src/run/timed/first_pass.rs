//! The first pass: every run, and a quick bracket for every optimum.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::HumanDuration;
use slackline_offline::WarmStart;

use super::clock::{Clock, shortest_solve};
use super::memory::Kept;
use super::reports::Reports;
use super::rounds::{Queued, Rounds};
use super::shared::Shared;
use crate::journal::Bracket;
use crate::run::problem::Problem;
use crate::run::solving::Solved;
use crate::run::threads;
use crate::run::worker::{Pace, Worker};
use crate::state::{Due, lacking};
use crate::{Folder, SweepError};

/// The share of the sweep's time that the quick solves may take.
const QUICK_SHARE: f64 = 0.1;
/// However long the night, figures should exist early.
const LONGEST_QUICK_SOLVE: Duration = Duration::from_millis(250);
/// An instance that needs longer than that stops at this width, which no figure shows.
const QUICK_GAP: f64 = 0.01;
/// The pace is judged after this long, or after a tenth of the time.
const LONGEST_SAMPLE: Duration = Duration::from_secs(60);

struct Quick {
    shared: Arc<Shared>,
    time_limit: Duration,
}

impl Pace for Quick {
    fn wants(&self, bracket: Bracket) -> bool {
        bracket.is_missing()
    }

    fn time_limit(&self, problem: &Problem) -> Duration {
        let shortest = shortest_solve(problem.instance.jobs().len());
        self.time_limit.max(shortest).min(self.shared.clock.left().max(shortest_solve(0)))
    }

    fn gap(&self, problem: &Problem) -> f64 {
        let is_large = shortest_solve(problem.instance.jobs().len()) > LONGEST_QUICK_SOLVE;
        if is_large { QUICK_GAP } else { 0.0 }
    }

    fn has_time(&self) -> bool {
        !self.shared.clock.is_overdue()
    }

    fn keep(&self, problem: &Arc<Problem>, migration: bool, solved: &Solved, warm: WarmStart) {
        self.shared.memory.keep(Kept { problem: problem.clone(), warm }, migration, solved.width());
    }
}

/// Does what the sweeps lack that are `due`, and answers whether that has fitted into the time.
/// Warnings call that work by its `title`.
pub(super) fn run<T>(
    shared: &Arc<Shared>,
    folders: Vec<Folder>,
    due: impl Fn(usize) -> bool,
    title: &str,
    reports: &mut Reports<T>,
) -> Result<bool, SweepError> {
    let Shared { sweeps, clock, progress, options, .. } = &**shared;
    let (mut queue, mut solves, mut rows) = (Vec::new(), 0, 0);
    for (sweep, Folder { grid, ledger, .. }) in folders.iter().enumerate().filter(|it| due(it.0)) {
        for Due { task, round } in lacking(grid, ledger, options.shard, Bracket::is_missing) {
            solves += grid.optima(&task).count();
            rows += task.points.len();
            queue.push(Queued { sweep, task, round });
        }
    }
    if queue.is_empty() {
        return Ok(true);
    }
    progress.begin_runs(rows, &folders, options.shard);
    let share = QUICK_SHARE * options.threads as f64 / solves.max(1) as f64;
    let time_limit = clock.total.mul_f64(share).min(LONGEST_QUICK_SOLVE);
    let sources: Vec<usize> = sweeps.iter().map(|sweep| sweep.grid.plan.sources.len()).collect();
    let rounds = Arc::new(Mutex::new(Rounds::new(queue, &sources, options.threads)));
    let workers = sweeps.iter().zip(folders).map(|(sweep, folder)| {
        Worker::new(sweep.clone(), folder.ledger, Quick { shared: shared.clone(), time_limit })
    });

    let step = {
        let (workers, rounds, shared) = (Vec::from_iter(workers), rounds.clone(), shared.clone());
        move || {
            let (next, started) = (locked(&rounds).take(shared.clock.left()), Instant::now());
            let Some(queued) = next.filter(|_| !shared.clock.is_overdue()) else {
                return Ok(false);
            };
            workers[queued.sweep].finish(&queued.task)?;
            if !shared.clock.is_overdue() {
                locked(&rounds).finished(&queued, started.elapsed());
            }
            Ok(true)
        }
    };
    let mut has_warned = false;
    threads::work(options.threads, sweeps, step, || {
        progress.tick();
        if !has_warned && let Some(warning) = lateness(title, clock, &locked(&rounds)) {
            progress.say(&warning);
            has_warned = true;
        }
        let made = locked(&rounds).rows_done();
        reports.during_first_pass(made)?;
        Ok(!clock.is_overdue())
    })?;

    let rounds = locked(&rounds);
    if rounds.rows_done() < rows {
        let needed = rounds
            .time_needed()
            .map(|time| format!(" needs about {} more and", HumanDuration(time)));
        progress.say(&format!(
            "warning: {title} did not fit. It{} goes on when you run the command again",
            needed.unwrap_or_default()
        ));
    } else if has_warned {
        progress.say(&format!("note: {title} has fitted after all"));
    }
    Ok(rounds.rows_done() == rows)
}

fn locked(rounds: &Mutex<Rounds>) -> MutexGuard<'_, Rounds> {
    rounds.lock().unwrap_or_else(PoisonError::into_inner)
}

fn lateness(title: &str, clock: &Clock, rounds: &Rounds) -> Option<String> {
    let can_judge = clock.elapsed() >= LONGEST_SAMPLE.min(clock.total / 10);
    let needed = rounds.time_needed().filter(|&needed| can_judge && needed > clock.left())?;
    Some(format!(
        "warning: {title} will not fit: at this pace it takes about {}, and the sweep has \
         {}. It makes as many whole repetitions as it can",
        HumanDuration(clock.elapsed() + needed),
        HumanDuration(clock.total)
    ))
}
