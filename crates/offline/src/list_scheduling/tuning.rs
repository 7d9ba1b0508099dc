//! The constants of `list scheduling` and of the first schedules. None can make an answer wrong.

/// Its part of the time against those of the other methods, without migration and with it. A pass
/// costs about as much as reading the jobs did.
pub(super) const SHARES: [u64; 2] = [12, 48];
/// A job is left out if it costs more than the first number, relative to its weight, and the
/// relaxation takes no more of it than the second. The likeliest filter comes first.
pub(super) const FILTERS: [(f64, f64); 3] = [(1.03, 0.2), (1.2, 1.0), (1.02, 1.0)];
/// In `greedy` a job tries so many of the machines with the least work, and half as many with the
/// most. The instances that `search` finds from a seed depend on it.
pub(crate) const GREEDY_PROBES: usize = 4;
/// In `best fit` the machines are in blocks of at most so many, and a job looks at no more blocks than
/// the second. That bounds its time.
pub(super) const PROBES: usize = 128;
pub(super) const BLOCKS: usize = 3;
/// Queues stay short unless more jobs than the second can wait for so many times their sizes.
pub(super) const LOOSE: (u16, usize) = (4, 64);
/// To use up all that another job has to spare is as bad as to wait for this share of one's own size.
pub(super) const COST_OF_INTERRUPTING: f64 = 0.6;
/// The time that a job frees when it is pushed out counts at this share of what the newcomer earns
/// in such time. With w = p, a job then gives way to one that is more than twice its work done.
pub(super) const WORTH_OF_ROOM: f64 = 0.5;
/// With migration, a job is wanted if the relaxation takes more than this share of it.
pub(super) const SURELY_TAKEN: f64 = 0.9;
/// The others are sampled at these multiples of their shares, since whole jobs pack less well.
pub(super) const SAMPLED: [f64; 3] = [0.95, 0.85, 1.0];
/// A running job with less laxity than this share of its size gives way only to one that has none.
pub(super) const SHORTEST_RUN: f64 = 1.0 / 16.0;
