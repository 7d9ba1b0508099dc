mod staircase;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use slackline::Harness;
use slackline::model::{Commitment, Rational, Ticks};
use slackline::online::{Algorithm, JobId, Machines, OnlineAlgorithm, Parameter, Promise, Setting};

/// Never preempts: an idle machine starts the shortest job that can still finish with `spare` times
/// its size to spare.
struct Patient {
    spare: Rational,
    waiting: BinaryHeap<Reverse<(Ticks, JobId)>>,
}

impl Patient {
    fn new(setting: &Setting) -> Self {
        let spare = setting.number("spare").expect("it has a default").clone();
        Self { spare, waiting: BinaryHeap::new() }
    }
}

impl OnlineAlgorithm for Patient {
    fn promise(&self) -> Promise {
        Promise::new(Commitment::UponAdmission)
    }

    fn on_release(&mut self, job: JobId, machines: &mut Machines) {
        self.waiting.push(Reverse((machines.job(job).processing, job)));
    }

    fn decide(&mut self, machines: &mut Machines) -> Option<Ticks> {
        while let Some(idle) = (0..machines.count()).find(|&i| machines.running(i).is_none()) {
            let Reverse((size, job)) = self.waiting.pop()?;
            if machines.now() + size + self.spare.times_ceil(size) <= machines.job(job).deadline {
                machines.assign(job, idle, 0);
            }
        }
        None
    }
}

fn main() -> std::process::ExitCode {
    let spare = Parameter::number("spare", Some(0.into()));
    Harness::new()
        .register(Algorithm::new("patient", Patient::new).with_parameters([spare]))
        .family("staircase", staircase::Staircase::configure)
        .main()
}
