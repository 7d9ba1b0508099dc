mod staircase;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use slackline::Harness;
use slackline::model::{Commitment, Ticks};
use slackline::online::{JobId, Machines, OnlineAlgorithm, Promise};

/// Never preempts: an idle machine starts the shortest job that can still finish.
#[derive(Default)]
struct Patient(BinaryHeap<Reverse<(Ticks, JobId)>>);

impl OnlineAlgorithm for Patient {
    fn promise(&self) -> Promise {
        Promise::new(Commitment::UponAdmission)
    }

    fn on_release(&mut self, job: JobId, machines: &mut Machines) {
        self.0.push(Reverse((machines.job(job).processing, job)));
    }

    fn decide(&mut self, machines: &mut Machines) -> Option<Ticks> {
        while let Some(idle) = (0..machines.count()).find(|&i| machines.running(i).is_none()) {
            let Reverse((size, job)) = self.0.pop()?;
            if machines.now() + size <= machines.job(job).deadline {
                machines.assign(job, idle, 0);
            }
        }
        None
    }
}

fn main() -> std::process::ExitCode {
    Harness::new()
        .algorithm("patient", |_| Patient::default())
        .family("staircase", staircase::Staircase::configure)
        .main()
}
