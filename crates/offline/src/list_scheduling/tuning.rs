//! The constants of `list scheduling` and of the first schedules. None can make an answer wrong.

/// Its part of the time against those of the other methods, without migration and with it. A pass
/// costs about as much as reading the jobs did.
pub(super) const SHARES: [u64; 2] = [12, 48];
/// Jobs that cost more, relative to their weights, are left out. The likeliest limit comes first.
pub(super) const MOST_COSTS: [f64; 3] = [1.05, 1.2, 1.0];
/// In `greedy` a job tries so many of the machines with the least work, and half as many with the
/// most. The instances that `search` finds from a seed depend on it.
pub(crate) const GREEDY_PROBES: usize = 4;
/// In `best fit` a job looks at no more machines than these, which bounds its time.
pub(super) const PROBES: usize = 128;
/// The time that a job frees when it is pushed out counts at this share of what the newcomer earns
/// in such time. With w = p, a job then gives way to one that is more than twice its work done.
pub(super) const WORTH_OF_ROOM: f64 = 0.5;
