//! Parallel work on a long sequence, in order and in little memory.

use rayon::prelude::*;

const BATCH: usize = 4096;

/// Like `items.map(work)`, but on all cores, one batch at a time.
pub(crate) fn map<T: Send, U: Send>(
    mut items: impl Iterator<Item = T>,
    work: impl Fn(T) -> U + Sync,
) -> impl Iterator<Item = U> {
    let next_batch = move || {
        let batch: Vec<T> = items.by_ref().take(BATCH).collect();
        (!batch.is_empty()).then(|| batch.into_par_iter().map(&work).collect::<Vec<U>>())
    };
    std::iter::from_fn(next_batch).flatten()
}
