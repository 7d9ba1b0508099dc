use std::ops::Range;

/// A sequence that folds any range with an associative `combine` in logarithmic time.
pub(super) struct FoldTree<T> {
    nodes: Vec<T>,
    combine: fn(T, T) -> T,
}

impl<T: Copy> FoldTree<T> {
    pub(super) fn new(values: Vec<T>, combine: fn(T, T) -> T) -> Self {
        let mut nodes = values.repeat(2);
        for node in (1..values.len()).rev() {
            nodes[node] = combine(nodes[2 * node], nodes[2 * node + 1]);
        }
        Self { nodes, combine }
    }

    pub(super) fn set(&mut self, index: usize, value: T) {
        let mut node = self.nodes.len() / 2 + index;
        self.nodes[node] = value;
        while node > 1 {
            node /= 2;
            self.nodes[node] = (self.combine)(self.nodes[2 * node], self.nodes[2 * node + 1]);
        }
    }

    /// The values of `range` combined from left to right; none if it is empty.
    pub(super) fn fold(&self, range: Range<usize>) -> Option<T> {
        let join =
            |left: Option<T>, right: Option<T>| left.into_iter().chain(right).reduce(self.combine);
        let (mut from, mut to) =
            (self.nodes.len() / 2 + range.start, self.nodes.len() / 2 + range.end);
        let (mut left, mut right) = (None, None);
        while from < to {
            if from % 2 == 1 {
                left = join(left, Some(self.nodes[from]));
            }
            if to % 2 == 1 {
                right = join(Some(self.nodes[to - 1]), right);
            }
            (from, to) = (from.div_ceil(2), to / 2);
        }
        join(left, right)
    }
}
