use std::collections::BTreeSet;

use slackline_model::{Admission, Job, Piece, Rational, Ticks};

use crate::tournament::Alarms;

/// A released job. Ids are ordered by release, and equal releases by their rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct JobId(u32);

impl JobId {
    /// How many jobs were reported before this one.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

struct Released {
    job: Job,
    /// As of the job's last start or stop.
    remaining: Ticks,
    priority: Ticks,
    machine: Option<u32>,
    /// Its place among the admissions.
    admission: Option<u32>,
}

#[derive(Clone, Default)]
struct Machine {
    /// The job, and since when it runs.
    running: Option<(JobId, Ticks)>,
    waiting: BTreeSet<(Ticks, JobId)>,
}

/// All that an algorithm can see and do: the clock, the jobs released so far, and the machines.
///
/// Each machine runs the job of lowest priority value among those assigned to it, and preempts
/// for it. Ties go to the lower [`JobId`]. Machines are counted from 0.
pub struct Machines {
    now: Ticks,
    jobs: Vec<Released>,
    /// Up to the last job that was given one.
    weights: Vec<Rational>,
    machines: Vec<Machine>,
    completions: Alarms,
    pub(super) pieces: Vec<Piece>,
    pub(super) admissions: Vec<Admission>,
}

impl Machines {
    /// τ, the present time.
    pub fn now(&self) -> Ticks {
        self.now
    }

    /// m, the number of machines.
    pub fn count(&self) -> usize {
        self.machines.len()
    }

    /// A job's release, size and deadline.
    pub fn job(&self, job: JobId) -> Job {
        self.jobs[job.index()].job
    }

    /// What completing a job is worth under the run's objective: 1, its size, or its own weight.
    pub fn weight(&self, job: JobId) -> Rational {
        self.weights.get(job.index()).cloned().unwrap_or(1.into())
    }

    /// The processing that a job still needs.
    pub fn remaining(&self, job: JobId) -> Ticks {
        let state = &self.jobs[job.index()];
        match state.machine.and_then(|machine| self.machines[machine as usize].running) {
            Some((running, since)) if running == job => state.remaining - (self.now - since),
            _ => state.remaining,
        }
    }

    /// The job that `machine` is processing.
    pub fn running(&self, machine: usize) -> Option<JobId> {
        self.machines[machine].running.map(|(job, _)| job)
    }

    /// Puts `job` on `machine` until it finishes or is withdrawn. The first time is its admission,
    /// at which a committing algorithm commits. Later times move it or change its priority.
    ///
    /// # Panics
    /// If `machine` is not below [`count`](Self::count).
    pub fn assign(&mut self, job: JobId, machine: usize, priority: Ticks) {
        assert!(machine < self.count(), "machine {machine} does not exist: they count from 0");
        self.withdraw(job);
        let state = &mut self.jobs[job.index()];
        if state.remaining == 0 {
            return;
        }
        if state.admission.is_none() {
            state.admission = Some(self.admissions.len() as u32);
            self.admissions.push(Admission { job: job.index(), machine, time: self.now });
        }
        (state.priority, state.machine) = (priority, Some(machine as u32));

        if let Some(current) = self.running(machine) {
            let current = (self.jobs[current.index()].priority, current);
            self.machines[machine].waiting.insert(current.max((priority, job)));
            if current < (priority, job) {
                return;
            }
            self.stop(machine);
        }
        self.start(machine, Some(job));
    }

    /// Takes `job` off its machine, if it is on one. It keeps the processing that it has had.
    pub fn withdraw(&mut self, job: JobId) {
        let state = &mut self.jobs[job.index()];
        let Some(machine) = state.machine.take().map(|machine| machine as usize) else {
            return;
        };
        let entry = (state.priority, job);
        if self.running(machine) == Some(job) {
            self.stop(machine);
            let next = self.machines[machine].waiting.pop_first();
            self.start(machine, next.map(|(_, job)| job));
        } else {
            self.machines[machine].waiting.remove(&entry);
        }
    }

    fn start(&mut self, machine: usize, job: Option<JobId>) {
        self.machines[machine].running = job.map(|job| (job, self.now));
        self.completions.set(machine, job.map(|job| self.now + self.jobs[job.index()].remaining));
    }

    fn stop(&mut self, machine: usize) {
        if let Some((job, start)) = self.machines[machine].running.take()
            && start < self.now
        {
            self.jobs[job.index()].remaining -= self.now - start;
            self.pieces.push(Piece { job: job.index(), machine, start, end: self.now });
        }
    }

    pub(super) fn new(machines: usize, expected_jobs: usize) -> Self {
        Self {
            now: 0,
            jobs: Vec::with_capacity(expected_jobs),
            weights: Vec::new(),
            machines: vec![Machine::default(); machines],
            completions: Alarms::new(machines),
            pieces: Vec::with_capacity(expected_jobs),
            admissions: Vec::with_capacity(expected_jobs),
        }
    }

    pub(super) fn set_clock(&mut self, now: Ticks) {
        self.now = now;
    }

    pub(super) fn release(&mut self, job: Job, weight: Option<Rational>) -> JobId {
        if let Some(weight) = weight {
            self.weights.resize(self.jobs.len(), 1.into());
            self.weights.push(weight);
        }
        let id = JobId(self.jobs.len() as u32);
        let remaining = job.processing;
        self.jobs.push(Released { job, remaining, priority: 0, machine: None, admission: None });
        id
    }

    pub(super) fn admission(&self, job: JobId) -> Option<&Admission> {
        self.jobs[job.index()].admission.map(|place| &self.admissions[place as usize])
    }

    pub(super) fn next_completion(&self) -> Option<Ticks> {
        self.completions.earliest()
    }

    /// Takes a job that finishes now off its machine.
    pub(super) fn pop_finished(&mut self) -> Option<(JobId, usize)> {
        let machine = self.completions.due(self.now)?;
        let job = self.running(machine)?;
        self.withdraw(job);
        Some((job, machine))
    }
}
