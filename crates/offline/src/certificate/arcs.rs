//! The arcs of a graph, layer by layer and node by node. The checker works out the states.

use super::text::Text;

/// In place of an arc's target: the job has no room, or the path cannot become the longest.
pub(crate) const CUT: u32 = u32::MAX;

#[derive(Default)]
pub(crate) struct Arcs {
    pub(super) text: Text,
    /// For each choice, the target of its last arc in this layer.
    last_targets: Vec<i64>,
}

impl Arcs {
    pub(crate) fn bytes(&self) -> usize {
        self.text.as_bytes().len()
    }

    /// Begins a layer of so many `nodes`, each with an arc for each of so many `choices`.
    pub(crate) fn begin_layer(&mut self, nodes: usize, choices: usize) {
        self.text.end_line();
        self.text.count(nodes);
        self.last_targets.clear();
        self.last_targets.resize(choices, 0);
    }

    /// Adds the next arc. Choice 0 skips the job, and the others take it.
    pub(crate) fn push(&mut self, choice: usize, target: u32) {
        if target == CUT {
            self.text.word("x");
        } else {
            let last = std::mem::replace(&mut self.last_targets[choice], target.into());
            self.text.number(i64::from(target) - last);
        }
    }

    /// The next arc passes over so many `jobs`, for which it has no room.
    pub(crate) fn pass_over(&mut self, jobs: usize) {
        if jobs > 0 {
            self.text.word(">").count(jobs);
        }
    }

    /// The target of the next arc has that arc's pending jobs.
    pub(crate) fn mark_host(&mut self) {
        self.text.word("*");
    }

    /// For each machine of the last arc's target, the machine of its source that it comes from.
    pub(crate) fn permute(&mut self, sources: impl Iterator<Item = u8>) {
        sources.for_each(|source| _ = self.text.number(source));
    }
}
