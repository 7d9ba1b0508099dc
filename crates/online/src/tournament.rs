//! One value per machine, with logarithmic updates and searches.

use std::hint::select_unpredictable;

use slackline_model::Ticks;

/// A tree in which each node holds the largest value below it.
pub(crate) struct Tournament {
    nodes: Vec<Ticks>,
}

impl Tournament {
    pub(crate) fn new(machines: usize, value: Ticks) -> Self {
        let leaves = machines.next_power_of_two();
        let mut nodes = vec![Ticks::MIN; 2 * leaves];
        nodes[leaves..leaves + machines].fill(value);
        for node in (1..leaves).rev() {
            nodes[node] = nodes[2 * node].max(nodes[2 * node + 1]);
        }
        Self { nodes }
    }

    pub(crate) fn max(&self) -> Ticks {
        self.nodes[1]
    }

    pub(crate) fn set(&mut self, machine: usize, mut value: Ticks) {
        let mut node = self.nodes.len() / 2 + machine;
        while node > 0 && self.nodes[node] != value {
            self.nodes[node] = value;
            value = value.max(self.nodes[node ^ 1]);
            node /= 2;
        }
    }

    /// The lowest-numbered machine whose value is above `bar`.
    pub(crate) fn first_above(&self, bar: Ticks) -> Option<usize> {
        if self.max() <= bar {
            return None;
        }
        let leaves = self.nodes.len() / 2;
        let mut node = 1;
        while node < leaves {
            node = 2 * node + usize::from(self.nodes[2 * node] <= bar);
        }
        Some(node - leaves)
    }
}

/// At most one alarm per machine, in a tree in which each node holds the earliest below it.
pub(crate) struct Alarms {
    times: Vec<Ticks>,
    /// Whose alarm each node holds. Finding that by a descent would double the work of an event.
    owners: Vec<u32>,
}

const NEVER: Ticks = Ticks::MAX;

impl Alarms {
    pub(crate) fn new(machines: usize) -> Self {
        let nodes = 2 * machines.next_power_of_two();
        Self { times: vec![NEVER; nodes], owners: vec![0; nodes] }
    }

    pub(crate) fn set(&mut self, machine: usize, time: Option<Ticks>) {
        let mut node = self.times.len() / 2 + machine;
        let mut earliest = (time.unwrap_or(NEVER), machine as u32);
        while node > 0 && (self.times[node], self.owners[node]) != earliest {
            (self.times[node], self.owners[node]) = earliest;
            let sibling = (self.times[node ^ 1], self.owners[node ^ 1]);
            // A tie goes to the left, which is the lower machine.
            let loses = earliest.0 > sibling.0 - (node & 1) as Ticks;
            earliest = select_unpredictable(loses, sibling, earliest);
            node /= 2;
        }
    }

    pub(crate) fn earliest(&self) -> Option<Ticks> {
        Some(self.times[1]).filter(|&time| time < NEVER)
    }

    /// The machine with the earliest alarm, if that is at `now` or before.
    pub(crate) fn due(&self, now: Ticks) -> Option<usize> {
        (self.times[1] <= now).then_some(self.owners[1] as usize)
    }
}
