//! A tree that passes over the machines on which a job cannot fit.

use slackline_model::{Job, Ticks};

/// Some of a machine's work: a new job must fit into the time that this work leaves `free` before
/// its own deadlines, or be able to wait until it is done. Neither number changes as time passes.
#[derive(Clone, Copy)]
pub(super) struct Limit {
    pub(super) free: Ticks,
    pub(super) done_at: Ticks,
}

/// The limits of the most urgent work and of all work. For several machines, the loosest of each.
#[derive(Clone, Copy)]
pub(super) struct Room(pub(super) [Limit; 2]);

impl Room {
    pub(super) const IDLE: Self = Self([Limit { free: 0, done_at: 0 }; 2]);
    const ABSENT: Self = Self([Limit { free: 0, done_at: Ticks::MAX }; 2]);

    fn may_hold(&self, job: &Job) -> bool {
        let latest_start = job.deadline - job.processing;
        self.0.iter().all(|limit| job.processing <= limit.free || limit.done_at <= latest_start)
    }

    fn or(&self, other: &Self) -> Self {
        Self([0, 1].map(|kind| Limit {
            free: self.0[kind].free.max(other.0[kind].free),
            done_at: self.0[kind].done_at.min(other.0[kind].done_at),
        }))
    }
}

pub(super) struct Rooms {
    nodes: Vec<Room>,
}

/// Offers a job to a machine, and returns whether it was accepted and the machine's room now.
type Offer<'a> = dyn FnMut(usize) -> (bool, Room) + 'a;

impl Rooms {
    pub(super) fn new(machines: usize) -> Self {
        let leaves = machines.next_power_of_two();
        let mut nodes = vec![Room::ABSENT; 2 * leaves];
        nodes[leaves..leaves + machines].fill(Room::IDLE);
        for node in (1..leaves).rev() {
            nodes[node] = nodes[2 * node].or(&nodes[2 * node + 1]);
        }
        Self { nodes }
    }

    /// Offers the job to each machine that may hold it, in order, until one accepts.
    pub(super) fn find(&mut self, job: &Job, offer: &mut Offer) -> Option<usize> {
        self.find_below(1, job, offer)
    }

    fn find_below(&mut self, node: usize, job: &Job, offer: &mut Offer) -> Option<usize> {
        if !self.nodes[node].may_hold(job) {
            return None;
        }
        if let Some(machine) = node.checked_sub(self.nodes.len() / 2) {
            let accepted;
            (accepted, self.nodes[node]) = offer(machine);
            return accepted.then_some(machine);
        }
        let found = self
            .find_below(2 * node, job, offer)
            .or_else(|| self.find_below(2 * node + 1, job, offer));
        self.nodes[node] = self.nodes[2 * node].or(&self.nodes[2 * node + 1]);
        found
    }
}
