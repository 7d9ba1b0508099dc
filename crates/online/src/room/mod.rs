//! The room algorithm of `docs/room.md`. The rule and its proof are this project's own, and have had
//! no peer review.
//!
//! The margin of a job on a stack is d − t − (1 + σ)W, where W is the work left of it and above it.
//! A machine's room is its least margin. Every margin grows at the rate σ, so what is stored is a
//! *base*: the margin less σt, which changes only at admissions.

mod audit;
mod constants;
mod credit;
mod price;

use slackline_model::{Commitment, Ticks};

pub use audit::measures;
use constants::Constants;
pub(crate) use constants::Preset;
pub(crate) use credit::RoomOnCredit;

use crate::tournament::Tournament;
use crate::waiting::Waiting;
use crate::{Algorithm, JobId, Machines, OnlineAlgorithm, Promise, Setting};

/// The base of an idle machine, whose room is infinite.
const IDLE: Ticks = Ticks::MAX;

#[derive(Clone)]
struct Stack {
    /// The base of the least margin.
    base: Ticks,
    /// For each job but the lowest, by how much the room jumps when it completes.
    jumps: Vec<Ticks>,
}

pub(crate) struct Room {
    constants: Constants,
    commitment: Commitment,
    waiting: Waiting,
    stacks: Vec<Stack>,
    bases: Tournament,
    /// Falls with each admission, so that each machine runs its newest job.
    priority: Ticks,
}

impl OnlineAlgorithm for Room {
    fn promise(&self) -> Promise {
        self.constants.promise(self.commitment.clone())
    }

    fn denominator(&self) -> Ticks {
        self.constants.denominator()
    }

    fn on_release(&mut self, job: JobId, machines: &mut Machines) {
        self.waiting.insert(job, machines);
    }

    fn on_completion(&mut self, _: JobId, machine: usize, _: &mut Machines) {
        let stack = &mut self.stacks[machine];
        stack.base = stack.jumps.pop().map_or(IDLE, |jump| stack.base + jump);
        self.bases.set(machine, stack.base);
    }

    fn decide(&mut self, machines: &mut Machines) -> Option<Ticks> {
        // The shortest available job goes to the machine with the most room, once that is Gp.
        while let Some((job, size)) = self.waiting.shortest(machines.now()) {
            let alarm = self.time_of_room(size, &self.constants);
            if alarm > machines.now() {
                return Some(alarm);
            }
            self.admit(job, machines);
        }
        None
    }
}

impl Room {
    pub(crate) fn algorithm(name: &str, preset: Preset) -> Algorithm {
        Algorithm::new(name, move |setting| Self::new(Constants::new(setting, preset), setting))
            .with_parameters(constants::parameters())
            .with_audit(audit::AUDIT)
    }

    fn new(constants: Constants, setting: &Setting) -> Self {
        Self {
            commitment: setting.commitment(),
            waiting: Waiting::new(&constants.delta),
            stacks: vec![Stack { base: IDLE, jumps: Vec::new() }; setting.machines],
            bases: Tournament::new(setting.machines, IDLE),
            priority: 0,
            constants,
        }
    }

    /// When the most room is G times `size`, if nothing else happens first.
    fn time_of_room(&self, size: Ticks, constants: &Constants) -> Ticks {
        match self.bases.max() {
            IDLE => 0,
            most => constants.time_to_gain(constants.g.times_ceil(size) - most),
        }
    }

    /// Puts the shortest job on the stack with the most room, which lowers every margin there by
    /// (1 + σ)p. Gives that stack's new base.
    fn admit(&mut self, id: JobId, machines: &mut Machines) -> Ticks {
        self.waiting.remove_shortest();
        let machine = self.bases.first_above(self.bases.max() - 1).expect("one has the most");
        let (job, stack) = (machines.job(id), &mut self.stacks[machine]);
        let own = job.deadline - self.constants.inflated(machines.now() + job.processing);
        if stack.base == IDLE {
            stack.base = own;
        } else {
            let below = stack.base - self.constants.inflated(job.processing);
            stack.base = own.min(below);
            stack.jumps.push(below - stack.base);
        }
        self.bases.set(machine, stack.base);
        self.priority -= 1;
        machines.assign(id, machine, self.priority);
        stack.base
    }
}
