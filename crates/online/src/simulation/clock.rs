//! Moves time from event to event, and calls the algorithm at each.

use slackline_model::{Job, Rational, Ticks};

use crate::{JobId, Machines, OnlineAlgorithm};

pub(super) struct Clock {
    pub(super) algorithm: Box<dyn OnlineAlgorithm>,
    pub(super) machines: Machines,
    /// The times at which the algorithm woke of its own accord.
    pub(super) wakeups: Vec<Ticks>,
    wake_at: Option<Ticks>,
    /// Something happened at the present moment, and the algorithm has yet to decide.
    undecided: bool,
    last_deadline: Ticks,
    finished: Vec<(JobId, usize)>,
}

impl Clock {
    pub(super) fn new(
        algorithm: Box<dyn OnlineAlgorithm>,
        machines: usize,
        expected_jobs: usize,
    ) -> Self {
        Self {
            algorithm,
            machines: Machines::new(machines, expected_jobs),
            wakeups: Vec::new(),
            wake_at: None,
            undecided: false,
            last_deadline: 0,
            finished: Vec::new(),
        }
    }

    /// Without a `weight` the job weighs 1.
    pub(super) fn release(&mut self, job: Job, weight: Option<Rational>) -> JobId {
        self.advance_to(job.release);
        let id = self.machines.release(job, weight);
        self.algorithm.on_release(id, &mut self.machines);
        self.last_deadline = self.last_deadline.max(job.deadline);
        self.undecided = true;
        id
    }

    /// Runs up to `time`. The decision at `time` itself waits, as more jobs may be released then.
    pub(super) fn advance_to(&mut self, time: Ticks) {
        while self.machines.now() < time {
            let next = self.decide().map_or(time, |event| event.min(time));
            self.step_to(next);
        }
    }

    /// Runs until the machines are empty and no deadline is left to wake up for.
    pub(super) fn run_out(&mut self) {
        while let Some(next) = self.decide() {
            if next > self.last_deadline && self.machines.next_completion().is_none() {
                return;
            }
            self.step_to(next);
        }
    }

    /// Closes the present moment, and returns the time of the next completion or wake-up.
    pub(super) fn decide(&mut self) -> Option<Ticks> {
        if std::mem::take(&mut self.undecided) {
            self.wake_at = self.algorithm.decide(&mut self.machines);
            assert!(
                self.wake_at.is_none_or(|time| time > self.machines.now()),
                "the algorithm's `decide` must return a time after `now`, or none"
            );
        }
        match (self.wake_at, self.machines.next_completion()) {
            (Some(wake), Some(completion)) => Some(wake.min(completion)),
            (wake, completion) => wake.or(completion),
        }
    }

    fn step_to(&mut self, time: Ticks) {
        self.machines.set_clock(time);
        if self.wake_at == Some(time) {
            self.wakeups.push(time);
            self.undecided = true;
        }
        // Every machine is cleared first, so the algorithm never meets a finished job on one.
        self.finished.extend(std::iter::from_fn(|| self.machines.pop_finished()));
        for (job, machine) in self.finished.drain(..) {
            self.algorithm.on_completion(job, machine, &mut self.machines);
            self.undecided = true;
        }
    }
}
