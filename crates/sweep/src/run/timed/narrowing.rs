//! A later pass: again and again, the most urgent bracket gets twice the time that it has had.

use std::collections::BinaryHeap;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use slackline_offline::WarmStart;

use super::clock::shortest_solve;
use super::memory::Kept;
use super::ranking::Open;
use super::shared::Shared;
use crate::SweepError;
use crate::key::KeySet;
use crate::run::problem::{Problem, Start};
use crate::run::running::Running;
use crate::run::runs::Runs;
use crate::run::solving::{Solve, Solved};
use crate::run::threads;

/// A solver that returns within a quarter of at least this limit has nothing left to try.
const TELLING_LIMIT: Duration = Duration::from_millis(500);

/// The optima that this sweep does not solve again, although they are open.
pub(super) type GivenUp = Arc<Mutex<KeySet>>;

struct Pass {
    shared: Arc<Shared>,
    queue: Mutex<BinaryHeap<Open>>,
    given_up: GivenUp,
    ends: Instant,
    threads_per_solve: usize,
    has_worked: AtomicBool,
}

/// Narrows `open` for the time `span`. False if there was nothing that it could do.
pub(super) fn run(
    shared: &Arc<Shared>,
    mut open: Vec<Open>,
    span: Duration,
    given_up: &GivenUp,
) -> Result<bool, SweepError> {
    let Shared { sweeps, options, clock, progress, .. } = &**shared;
    open.retain(|open| !locked(given_up).contains(&open.problem.of_optimum(open.migration)));
    if open.is_empty() || span < shortest_solve(0) {
        return Ok(false);
    }
    progress.begin_narrowing();
    let threads = options.threads.min(open.len());
    let pass = Arc::new(Pass {
        shared: shared.clone(),
        queue: Mutex::new(open.into()),
        given_up: given_up.clone(),
        ends: Instant::now() + span,
        threads_per_solve: options.threads / threads,
        has_worked: AtomicBool::new(false),
    });
    let at_work = pass.clone();
    let keep_waiting = || {
        progress.tick();
        Ok(!clock.is_overdue())
    };
    threads::work(threads, sweeps, move || at_work.step(), keep_waiting)?;
    Ok(pass.has_worked.load(Relaxed))
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Pass {
    /// One solve. False at the end of the pass.
    fn step(&self) -> Result<bool, SweepError> {
        let next = locked(&self.queue).pop();
        let Some(mut open) = next.filter(|_| self.left() >= shortest_solve(0)) else {
            return Ok(false);
        };
        if self.shared.clock.left() < shortest_solve(open.jobs) {
            return Ok(true);
        }
        self.has_worked.store(true, Relaxed);
        if !self.narrow(&mut open)? {
            locked(&self.given_up).insert(open.problem.of_optimum(open.migration));
        } else if open.width() > self.shared.sweeps[open.sweep].grid.plan.stopping.gap {
            locked(&self.queue).push(open);
        }
        Ok(true)
    }

    fn left(&self) -> Duration {
        self.ends.saturating_duration_since(Instant::now()).min(self.shared.clock.left())
    }

    /// False if a further solve of `open` would be in vain.
    fn narrow(&self, open: &mut Open) -> Result<bool, SweepError> {
        let (sweep, began) = (&*self.shared.sweeps[open.sweep], Instant::now());
        let kept = self.shared.memory.take(open.problem, open.migration);
        let Some((mut kept, start)) = kept.map(|it| (it, None)).or_else(|| afresh(sweep, open))
        else {
            return Ok(false);
        };
        let wanted = open.spent.saturating_add(began.elapsed()).saturating_mul(2);
        let time_limit = wanted.min(self.left()).max(shortest_solve(open.jobs));
        let solve = Solve {
            problem: &kept.problem,
            migration: open.migration,
            known: open.lower..=open.upper,
            start,
            warm: &mut kept.warm,
            time_limit,
            gap: 0.0,
            threads: self.threads_per_solve,
        };
        let solving = Instant::now();
        let Some(solved) = solve.run(sweep)? else {
            return Ok(false);
        };
        let is_stuck = time_limit >= TELLING_LIMIT && solving.elapsed() < time_limit / 4;
        if !open.migration && solved.best.weight > open.lower {
            self.audit_again(open, &kept.problem, &solved)?;
        }
        (open.lower, open.upper) = solved.bracket.clone().into_inner();
        open.spent = open.spent.saturating_add(began.elapsed().max(time_limit));
        if solved.width() > sweep.grid.plan.stopping.gap {
            self.shared.memory.keep(kept, open.migration, solved.width());
        }
        Ok(solved.is_whole && !is_stuck)
    }

    /// The audit must be of the optimum that the row will show.
    fn audit_again(
        &self,
        open: &Open,
        problem: &Problem,
        solved: &Solved,
    ) -> Result<(), SweepError> {
        let sweep = &*self.shared.sweeps[open.sweep];
        let runs = open.tasks.iter().flat_map(|task| sweep.grid.runs(task));
        let audited: Vec<usize> = runs.filter(|&it| sweep.grid.plan.is_audited(it)).collect();
        let has_time = || !self.shared.clock.is_overdue();
        Runs { sweep, problem }.record(&audited, Some(&solved.best.schedule), has_time).map(drop)
    }
}

/// The problem generated again, with the best schedule of the workload and the algorithms.
fn afresh(sweep: &Running, open: &Open) -> Option<(Kept, Option<Start>)> {
    let generated = Problem::generate(sweep, &open.tasks[0]).ok();
    let Some((mut problem, _)) = generated.filter(|(problem, _)| problem.key == open.problem)
    else {
        let warning = "an instance comes out differently now, so its bracket is not narrowed";
        sweep.recorder.progress.warn(warning);
        return None;
    };
    let of_run = open.best_run.and_then(|point| Runs { sweep, problem: &problem }.repeat(point));
    let start = Start::better(of_run, problem.witness.take());
    Some((Kept { problem: Arc::new(problem), warm: WarmStart::default() }, start))
}
