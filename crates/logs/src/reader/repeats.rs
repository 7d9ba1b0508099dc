//! Jobs that a log has more than once, as when it was joined from pieces that overlap.

use std::hash::{DefaultHasher, Hash, Hasher};

use slackline_model::table::Row;

use crate::layout::Layout;

pub(super) struct Repeats {
    /// The id and the submit time. Schedulers use an id again after some years.
    columns: Option<[usize; 2]>,
    /// This only warns, so hashes will do.
    seen: Vec<u64>,
}

impl Repeats {
    pub(super) fn new(layout: &Layout) -> Self {
        Self { columns: layout.id.map(|id| [id, layout.columns.submit]), seen: Vec::new() }
    }

    pub(super) fn add(&mut self, row: &Row) {
        let Some([id, submit]) = self.columns.map(|both| both.map(|at| row.cell(at))) else {
            return;
        };
        // Aligned output cuts different ids down to the same.
        if !id.is_empty() && !id.ends_with('+') && self.seen.try_reserve(1).is_ok() {
            let mut hasher = DefaultHasher::new();
            (id, submit).hash(&mut hasher);
            self.seen.push(hasher.finish());
        }
    }

    pub(super) fn warning(mut self) -> Option<String> {
        self.seen.sort_unstable();
        let repeats = self.seen.windows(2).filter(|pair| pair[0] == pair[1]).count();
        (repeats > 0).then(|| {
            format!(
                "jobs that have the id and the submit time of an earlier one, {repeats} in all, \
                 count as jobs of their own; if the log was joined from pieces that overlap, \
                 remove the repeated lines"
            )
        })
    }
}
