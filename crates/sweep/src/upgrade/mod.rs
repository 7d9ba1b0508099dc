//! Folders of earlier releases. They are migrated here, in memory, as they are loaded; the rest of
//! the crate knows only the present format. `docs/upgrading.md` says what the user sees.
//!
//! - Format 1 has `optimum` records, whose solver `milp` took CBC's word for a proof, and no
//!   `sharp_bound`. Its release locked the journal file itself, and misread some logs.
//! - Format 2 has β and γ as fields of each point, and failures without a kind.
//!
//! Keys are the same in all formats: what a later one adds to a key is left out where it has the
//! value that earlier ones took for granted.

mod manifest;
mod notices;
mod records;

use std::path::{Path, PathBuf};

pub(crate) use manifest::plan;
pub(crate) use notices::notices;
pub(crate) use records::{OldRecord, OldRecords};

/// The files that a running sweep of any release may have locked, given the present one's `lock`.
pub(crate) fn lockable(lock: PathBuf, journal: &Path) -> [PathBuf; 2] {
    [lock, journal.into()]
}
