use std::fmt::Debug;
use std::hash::Hash;
use std::ops::{Add, AddAssign, BitOr, Mul, Sub, SubAssign};

use slackline_model::Ticks;

/// Exact time in an integer that is wide enough for the instance: `i64` is twice as fast.
///
/// Either type holds the latest deadline times the larger of m and [`HEADROOM`], twice over. Every
/// sum of sizes in this crate stops before that. Weights have this type too, and it holds their sum.
pub(crate) trait Time:
    'static
    + Copy
    + Debug
    + Default
    + Ord
    + Hash
    + Send
    + Sync
    + From<u16>
    + Into<Ticks>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + BitOr<Output = Self>
    + AddAssign
    + SubAssign
{
    const ZERO: Self;
    /// Later than every deadline, and still safe to add a time to.
    const NEVER: Self;

    fn from_ticks(ticks: Ticks) -> Self;

    /// About `share` of it.
    fn share(self, share: f64) -> Self;

    /// The bits below the highest, all set: one less than the power of two at or below it.
    fn low_bits(self) -> Self;

    /// The nearest float.
    fn float(self) -> f64;
}

/// So many sizes can always be added up.
pub(crate) const HEADROOM: usize = 64;

macro_rules! time {
    ($integer:ty) => {
        impl Time for $integer {
            const ZERO: Self = 0;
            const NEVER: Self = Self::MAX / 2;

            fn from_ticks(ticks: Ticks) -> Self {
                ticks as Self
            }

            fn share(self, share: f64) -> Self {
                (self as f64 * share) as Self
            }

            fn low_bits(self) -> Self {
                (1 << (self | 1).ilog2()) - 1
            }

            fn float(self) -> f64 {
                self as f64
            }
        }
    };
}

time!(i64);
time!(i128);
