//! `srpt` and `edf`: run the m best-ranked jobs among those that can still finish.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use slackline_model::{Commitment, Ticks};

use crate::{JobId, Machines, OnlineAlgorithm, Promise, Setting};

#[derive(Clone, Copy)]
pub(crate) enum Rank {
    RemainingTime,
    Deadline,
}

impl Rank {
    /// Stays the same while the job waits.
    fn waiting(self, job: JobId, machines: &Machines) -> Ticks {
        match self {
            Rank::RemainingTime => machines.remaining(job),
            Rank::Deadline => machines.job(job).deadline,
        }
    }

    /// Stays the same while the job runs.
    fn running(self, job: JobId, machines: &Machines) -> Ticks {
        match self {
            Rank::RemainingTime => machines.now() + machines.remaining(job),
            Rank::Deadline => machines.job(job).deadline,
        }
    }
}

pub(crate) struct TopRanked {
    rank: Rank,
    waiting: BinaryHeap<Reverse<(Ticks, JobId)>>,
    /// Rank, job and machine.
    running: BTreeSet<(Ticks, JobId, usize)>,
    idle: BinaryHeap<Reverse<usize>>,
}

impl TopRanked {
    pub(crate) fn new(rank: Rank, setting: &Setting) -> Self {
        let idle = (0..setting.machines).map(Reverse).collect();
        Self { rank, waiting: BinaryHeap::new(), running: BTreeSet::new(), idle }
    }

    fn wait(&mut self, job: JobId, machines: &Machines) {
        self.waiting.push(Reverse((self.rank.waiting(job, machines), job)));
    }

    /// The best waiting job that can still finish.
    fn challenger(&mut self, machines: &Machines) -> Option<JobId> {
        while let Some(&Reverse((_, job))) = self.waiting.peek() {
            if machines.now() + machines.remaining(job) <= machines.job(job).deadline {
                return Some(job);
            }
            self.waiting.pop();
        }
        None
    }

    /// An idle machine, or that of the worst running job if `challenger` outranks it. The job that
    /// is preempted ranks below the challenger, so that stays on top of the waiting ones.
    fn make_room(&mut self, challenger: (Ticks, JobId), machines: &mut Machines) -> Option<usize> {
        if let Some(Reverse(machine)) = self.idle.pop() {
            return Some(machine);
        }
        let &(_, worst, machine) =
            self.running.last().filter(|&&(rank, job, _)| challenger < (rank, job))?;
        self.running.pop_last();
        machines.withdraw(worst);
        self.wait(worst, machines);
        Some(machine)
    }
}

impl OnlineAlgorithm for TopRanked {
    fn promise(&self) -> Promise {
        Promise::new(Commitment::None).with_migration()
    }

    fn on_release(&mut self, job: JobId, machines: &mut Machines) {
        self.wait(job, machines);
    }

    fn on_completion(&mut self, job: JobId, machine: usize, machines: &mut Machines) {
        self.running.remove(&(self.rank.running(job, machines), job, machine));
        self.idle.push(Reverse(machine));
    }

    fn decide(&mut self, machines: &mut Machines) -> Option<Ticks> {
        while let Some(job) = self.challenger(machines) {
            let rank = self.rank.running(job, machines);
            let Some(machine) = self.make_room((rank, job), machines) else {
                break;
            };
            self.waiting.pop();
            self.running.insert((rank, job, machine));
            machines.assign(job, machine, 0);
        }
        None
    }
}
