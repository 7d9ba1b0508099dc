//! The constants that share out the time. None of them can make an answer wrong.
//!
//! Work is counted in units of about a nanosecond.

use std::time::Duration;

// Rounds

/// The work of the first round, for each job and each share that a method has. It is about what
/// reading the jobs took.
pub(super) const FIRST_EFFORT: u64 = 250;
/// The first round takes no more than this share of the limit. But it gets the second for each job,
/// which pays for rough prices and a list schedule, and all of it if less than the third would be left.
pub(super) const FIRST_ROUND: (f64, f64, f64) = (0.2, 2_000.0, 1_500.0);
/// A turn that can use all threads gets them if its portion is worth so many. It must wait for them.
pub(super) const WORTH_ALL_THREADS: f64 = 1.3;
/// Each round has so many times the work of the one before, so that little goes into those that a
/// later one repeats.
pub(super) const GROWTH: u32 = 4;
/// A method that expects little gets its share divided by this.
pub(super) const POOR: u64 = 8;
/// With fewer jobs, other threads join only after a while: starting them may cost more than the solve.
pub(super) const SMALL: usize = 100;
pub(super) const ALONE: Duration = Duration::from_millis(2);
/// A decisive turn gets so many times its work and time, but at most this share of what is left.
pub(super) const DECISIVE: (u32, f64) = (8, 0.5);
/// No turn is shorter, unless the time is up. Most turns on small parts end much sooner.
pub(super) const SHORTEST_SLICE: Duration = Duration::from_millis(1);
/// What a method may need for each job to set itself up, before it first looks at its budget.
pub(super) const SETTING_UP: Duration = Duration::from_nanos(300);
/// A search that ends so many average jobs and one part in so many below the best schedule may
/// well beat it with more time.
pub(super) const NEAR_MISS: (i128, i128) = (2, 200);

// Budgets

/// The work between two looks at the clock, each of which takes about 30 ns.
pub(super) const GLANCE: u64 = 50_000;
/// A turn may exceed its budget by one part in so many, rather than lose its result.
pub(super) const OVERDRAFT: u32 = 12;

// Quotes of prices

/// The slots are sorted into so many bands by their prices, which bounds the error of a quote.
pub(super) const BANDS: usize = 32;
/// There are fewer bands where their table would have more entries, of 16 bytes each.
pub(super) const MOST_SUMS: usize = 1 << 22;
