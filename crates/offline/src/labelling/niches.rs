//! Keeps a beam diverse.
//!
//! The same jobs can be spread over several machines in many ways, which all look equally promising.
//! They would fill the beam, and leave no room for another choice of jobs. So only a few labels with
//! about the same value and the same pending work are kept.

use super::tuning::beam::{NICHES, PER_NICHE};

#[derive(Default)]
pub(super) struct Niches {
    /// A hash table of how many labels each has. Two that collide count as one.
    counts: Vec<u16>,
    most: usize,
    /// So many lie between some work and twice as much.
    per_octave: f64,
}

impl Niches {
    /// Empties them, for a beam of this `width`.
    pub(super) fn reset(&mut self, width: usize) {
        self.counts.clear();
        self.counts.resize((32 * width).next_power_of_two(), 0);
        (self.most, self.per_octave) = (1 + width / PER_NICHE, NICHES * width as f64);
    }

    /// The count of a label's niche, unless that is full.
    pub(super) fn vacancy(&mut self, value: i128, work: f64) -> Option<&mut u16> {
        // The bits of a float are nearly its logarithm.
        let level = (work.to_bits() as f64 / (1_u64 << 52) as f64 * self.per_octave) as u64;
        let hash = (level ^ (value as u64).rotate_left(32)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let bucket = (hash >> (u64::BITS - self.counts.len().ilog2())) as usize;
        Some(&mut self.counts[bucket]).filter(|count| usize::from(**count) < self.most)
    }
}
