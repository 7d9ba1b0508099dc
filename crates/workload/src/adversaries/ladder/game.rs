//! The moves of the game, under the names that `docs/lower-bound.md` gives them.

use std::ops::ControlFlow::{self, Break, Continue};

use slackline_model::{Job, Rational, Ticks};
use slackline_online::{Game, JobId};

use super::plan::{FLOOD_BELOW, Ladder};

/// Why a game ends before its first offer returns.
#[derive(PartialEq)]
pub(super) enum Ending {
    Flooded,
    /// The algorithm admitted a job that it cannot finish together with the others.
    Overcommitted,
}

pub(super) struct Adversary<'a> {
    game: Game,
    ladder: &'a Ladder,
    /// 1 + ε
    stretch: Rational,
    now: Ticks,
    admissions: i128,
    pub(super) jobs: Vec<Job>,
    /// The rows of the jobs that the adversary runs itself.
    pub(super) own: Vec<usize>,
}

impl<'a> Adversary<'a> {
    pub(super) fn new(game: Game, ladder: &'a Ladder, epsilon: &Rational) -> Self {
        let (jobs, own) = (Vec::new(), Vec::new());
        Self { game, ladder, stretch: epsilon + 1, now: 0, admissions: 0, jobs, own }
    }

    /// Gives the total size of the jobs that the algorithm admits during the call, which is 0 if it
    /// refuses this one.
    pub(super) fn offer(&mut self, rung: usize, size: Ticks) -> ControlFlow<Ending, Ticks> {
        let (row, release) = (self.jobs.len(), self.now);
        let deadline = release + self.stretch.times_ceil(size);
        let id = self.release(size, deadline);
        let is_admitted = self.await_admission(id, deadline - size);
        let mut admitted = if is_admitted { size } else { 0 };
        self.admissions += i128::from(is_admitted);

        let delay = self.now - release;
        if !is_admitted || rung == 0 {
            self.own.push(row);
        } else if self.ladder.flood > 0 && ((size - delay) as f64) < FLOOD_BELOW * size as f64 {
            self.flood(size, deadline);
            return Break(Ending::Flooded);
        } else {
            // The job may have run for one tick before the adversary saw its admission.
            admitted += self.frame(rung, size - delay, deadline - delay + 1)?;
        }
        self.now = self.now.max(release + size);
        Continue(admitted)
    }

    /// The algorithm still has to do the work `owed`, W, by the time `due`, D.
    fn frame(&mut self, rung: usize, mut owed: Ticks, due: Ticks) -> ControlFlow<Ending, Ticks> {
        let ladder @ Ladder { one, ratio, rungs, .. } = self.ladder;
        let (mut need, mut lives) = (ladder.need(rungs[rung].goal), rungs[rung].lives);
        let loss = ratio - rungs[rung - 1].goal;
        let shrink = self.stretch.recip();
        let mut all_admitted = 0;
        while need >= *one {
            let share = 1.0 - ladder.u(need - one, lives, loss) / ladder.u(need, lives, loss);
            let start = self.now;
            let size = ((owed as f64 * share) as Ticks).min(shrink.times_floor(due - start));
            let admitted = self.offer(rung - 1, size)?;
            // After an admission this takes only the few ticks that waiting for answers has cost.
            owed -= (self.now - start - admitted).max(0);
            if owed > due - self.now {
                return Break(Ending::Overcommitted);
            }
            all_admitted += admitted;
            if admitted == 0 {
                need -= one;
            } else {
                (need, lives) = (need + loss, lives - 1);
            }
        }
        Continue(all_admitted)
    }

    fn flood(&mut self, size: Ticks, deadline: Ticks) {
        let count = self.ladder.flood * self.admissions;
        for _ in 0..count {
            self.own.push(self.jobs.len());
            self.release(size / count - 1, deadline);
        }
    }

    fn release(&mut self, size: Ticks, deadline: Ticks) -> JobId {
        let job = Job { release: self.now, processing: size, deadline };
        self.jobs.push(job);
        self.game.release(job)
    }

    /// Goes on to the first tick after the admission of `job`, or after its last moment to start.
    fn await_admission(&mut self, job: JobId, last_start: Ticks) -> bool {
        let is_admitted = |game: &Game| game.admitted_at(job).is_some();
        while self.now <= last_start && !is_admitted(&self.game) {
            let event = self.game.next_event().unwrap_or(Ticks::MAX).min(last_start + 1);
            self.now = if is_admitted(&self.game) { self.now + 1 } else { event };
            self.game.advance_to(self.now);
        }
        is_admitted(&self.game)
    }
}
