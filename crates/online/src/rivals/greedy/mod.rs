//! Commitment upon arrival: accept a job wherever earliest-deadline-first still meets every deadline.

mod backlog;
mod room;

use slackline_model::{Commitment, Objective, Rational};

use crate::{JobId, Machines, OnlineAlgorithm, Promise, Setting};
use backlog::Backlog;
use room::Rooms;

pub(crate) struct Greedy {
    backlogs: Vec<Backlog>,
    rooms: Rooms,
    /// For utilisation: Theorem 1 of `docs/weights.md`.
    bound: Rational,
}

impl Greedy {
    pub(crate) fn new(setting: &Setting) -> Self {
        Self {
            backlogs: vec![Backlog::default(); setting.machines],
            rooms: Rooms::new(setting.machines),
            bound: setting.epsilon.recip() + if setting.machines == 1 { 1 } else { 2 },
        }
    }
}

impl OnlineAlgorithm for Greedy {
    fn promise(&self) -> Promise {
        Promise::new(Commitment::UponArrival)
            .with_exact_own_bound(self.bound.clone())
            .for_objective(Objective::Size)
    }

    fn on_release(&mut self, id: JobId, machines: &mut Machines) {
        let job = machines.job(id);
        let first_fit = self.rooms.find(&job, &mut |machine| {
            let backlog = &mut self.backlogs[machine];
            (backlog.accept(&job), backlog.room())
        });
        if let Some(machine) = first_fit {
            machines.assign(id, machine, job.deadline);
        }
    }
}
