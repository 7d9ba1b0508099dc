//! One value per machine, with logarithmic updates and searches.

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

/// At most one alarm per machine.
pub(crate) struct Alarms(Tournament);

impl Alarms {
    pub(crate) fn new(machines: usize) -> Self {
        Self(Tournament::new(machines, Ticks::MIN))
    }

    pub(crate) fn set(&mut self, machine: usize, time: Option<Ticks>) {
        self.0.set(machine, time.map_or(Ticks::MIN, |time| -time));
    }

    pub(crate) fn earliest(&self) -> Option<Ticks> {
        self.0.max().checked_neg()
    }

    /// The lowest-numbered machine whose alarm is at `now` or earlier.
    pub(crate) fn due(&self, now: Ticks) -> Option<usize> {
        self.0.first_above(-now - 1)
    }
}
