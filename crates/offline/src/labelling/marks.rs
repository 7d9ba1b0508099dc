//! A summary of a profile in 16 bytes, which one instruction compares with another.

use crate::problem::demand::Breakpoint;
use crate::problem::part::Job;
use crate::problem::time::Time;

const LANES: usize = 16;

/// For each of some laxities, about the logarithm of the work that has no more.
#[derive(Clone, Copy, Default)]
pub(super) struct Marks([u8; LANES]);

impl Marks {
    /// False only if its profile is not within the other's.
    pub(super) fn may_be_within(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).fold(true, |all, (own, other)| all & (own <= other))
    }
}

/// Spreads the marks over the times that matter to some jobs.
pub(super) struct Scale {
    /// The levels of the shortest size and of the longest window.
    least: u32,
    most: u32,
    /// Times 2¹⁶.
    lanes_per_level: u32,
}

impl Scale {
    pub(super) fn new<T: Time>(jobs: &[Job<T>]) -> Self {
        let least = jobs.iter().map(|job| job.size).min().map_or(0, level);
        let most = jobs.iter().map(|job| job.deadline - job.release).max().map_or(0, level);
        Self { least, most, lanes_per_level: ((LANES as u32) << 16) / (most - least + 1) }
    }

    pub(super) fn marks<T: Time>(&self, profile: &[Breakpoint<T>], now: T) -> Marks {
        let mut marks = [0; 2 * LANES];
        for point in profile {
            let lane = level(point.laxity).saturating_sub(self.least) * self.lanes_per_level;
            let mark = (level(point.finish - now) + 255).saturating_sub(self.most).min(255);
            marks[(lane as usize >> 16).min(LANES - 1)..][..LANES].fill(mark as u8);
        }
        Marks(std::array::from_fn(|lane| marks[lane]))
    }
}

/// Eight to the octave.
fn level(time: impl Time) -> u32 {
    (time.float().to_bits() >> 49) as u32
}
