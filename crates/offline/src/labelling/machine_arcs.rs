//! The arcs of one step on several machines. Each also says which machine becomes which.

use super::pareto_front::{Front, Load};
use crate::certificate::arcs::{Arcs, CUT};

#[derive(Default)]
pub(super) struct MachineArcs {
    machines: usize,
    /// For each parent, its arc without the job and one for each of its machines.
    targets: Vec<u32>,
    /// For each arc and each machine of its target, the parent's machine that it comes from.
    sources: Vec<u8>,
}

impl MachineArcs {
    /// Cuts all arcs of so many `parents`.
    pub(super) fn reset(&mut self, parents: usize, machines: usize) {
        self.machines = machines;
        self.targets.clear();
        self.targets.resize(parents * (machines + 1), CUT);
        self.sources.resize(self.targets.len() * machines, 0);
    }

    /// The `choice` of `parent`, which has the `old` loads, leads to `target`. The machines of that
    /// have the room of the `new` loads.
    pub(super) fn connect(
        &mut self,
        (parent, old): (usize, &[Load]),
        choice: usize,
        target: usize,
        new: impl Iterator<Item = Load>,
    ) {
        let arc = parent * (self.machines + 1) + choice;
        self.targets[arc] = target as u32;
        for (source, new) in self.sources[arc * self.machines..].iter_mut().zip(new) {
            *source = old.iter().take_while(|old| old.machine() != new.machine()).count() as u8;
        }
    }

    pub(super) fn write(&self, parents: &Front<impl Copy>, arcs: &mut Arcs) {
        let choices = self.machines + 1;
        arcs.begin_layer(parents.states.len(), choices);
        for arc in 0..self.targets.len() {
            let (loads, choice) = (parents.loads(arc / choices), arc % choices);
            // Of machines with one profile only the first was tried. Another takes its arc, swapped.
            let taker = choice.saturating_sub(1);
            let twin = loads.iter().take_while(|it| it.profile() != loads[taker].profile()).count();
            let tried = arc - (taker - twin);
            arcs.push(choice, self.targets[tried]);
            let swapped = |&source: &u8| match usize::from(source) {
                source if source == twin => taker as u8,
                source if source == taker => twin as u8,
                _ => source,
            };
            if self.targets[tried] != CUT && self.machines > 1 {
                let sources = &self.sources[tried * self.machines..][..self.machines];
                arcs.permute(sources.iter().map(swapped));
            }
        }
    }
}
