//! Commitment upon arrival: accept a job wherever earliest-deadline-first still meets every deadline.

use std::collections::BTreeMap;

use slackline_model::{Commitment, Job, Ticks};

use crate::{JobId, Machines, OnlineAlgorithm, Promise, Setting};

pub(crate) struct Greedy {
    backlogs: Vec<Backlog>,
}

impl Greedy {
    pub(crate) fn new(setting: &Setting) -> Self {
        Self { backlogs: vec![Backlog::default(); setting.machines] }
    }
}

impl OnlineAlgorithm for Greedy {
    fn promise(&self) -> Promise {
        Promise::new(Commitment::UponArrival)
    }

    fn on_release(&mut self, id: JobId, machines: &mut Machines) {
        let job = machines.job(id);
        if let Some(machine) = self.backlogs.iter_mut().position(|backlog| backlog.accept(&job)) {
            machines.assign(id, machine, job.deadline);
        }
    }
}

/// A machine's pending work, placed as late as the deadlines allow. A new job fits exactly if this
/// leaves it enough free time before its deadline.
#[derive(Clone, Default)]
struct Backlog {
    /// Start → end of each busy block. Blocks do not touch.
    blocks: BTreeMap<Ticks, Ticks>,
    as_of: Ticks,
}

impl Backlog {
    fn accept(&mut self, job: &Job) -> bool {
        self.work_until(job.release);
        // Gather free time backwards from the deadline, into one block `start..end`.
        let (mut start, mut end, mut needed) = (job.deadline, job.deadline, job.processing);
        for (&block_start, &block_end) in self.blocks.range(..=job.deadline).rev() {
            let free = (start - block_end).max(0);
            if free > needed {
                break;
            }
            (start, end, needed) = (block_start, end.max(block_end), needed - free);
        }
        start -= needed;
        if start < job.release {
            return false;
        }
        self.blocks.extract_if(start..=job.deadline, |_, _| true).for_each(drop);
        self.blocks.insert(start, end);
        true
    }

    /// The machine has worked on the earliest deadlines, which are the first blocks.
    fn work_until(&mut self, now: Ticks) {
        let mut work = now - std::mem::replace(&mut self.as_of, now);
        while work > 0
            && let Some((start, end)) = self.blocks.pop_first()
        {
            if start + work < end {
                self.blocks.insert(start + work, end);
            }
            work -= end - start;
        }
    }
}
