//! Algorithms by name.

use slackline_model::InputError;
use slackline_model::text::unknown_name;

use crate::Algorithm;
use crate::blocking::{Blocking, Variant};
use crate::rivals::{Greedy, Rank, Region, RegionCommitted, TopRanked};
use crate::room::{Preset, Room, RoomOnCredit};
use crate::weighted::{Doubling, Toll};

/// The algorithms that commands and experiments can name.
#[derive(Clone)]
pub struct Algorithms(Vec<Algorithm>);

impl Algorithms {
    /// The algorithm that runs where the user names none.
    pub const DEFAULT: &str = "blocking";

    /// The blocking algorithm, its variants, its rivals, the room algorithm and those for weights.
    pub fn builtin() -> Self {
        Self(vec![
            Blocking::algorithm("blocking", Variant::Conference),
            Blocking::algorithm("blocking-journal", Variant::Journal),
            Blocking::algorithm("blocking-tuned", Variant::Tuned),
            Region::algorithm(),
            RegionCommitted::algorithm(),
            Algorithm::new("greedy", Greedy::new),
            Algorithm::new("srpt", |setting| TopRanked::new(Rank::RemainingTime, setting)),
            Algorithm::new("edf", |setting| TopRanked::new(Rank::Deadline, setting)),
            Room::algorithm("room", Preset::Ordinary),
            Room::algorithm("room-safe", Preset::Safe),
            RoomOnCredit::algorithm(),
            Algorithm::new("toll", Toll::new),
            Doubling::algorithm(),
        ])
    }

    /// Adds an algorithm. It takes the place of one with the same name.
    pub fn register(&mut self, algorithm: Algorithm) {
        self.0.retain(|known| known.name() != algorithm.name());
        self.0.push(algorithm);
    }

    /// The algorithm called `name`.
    pub fn get(&self, name: &str) -> Result<&Algorithm, InputError> {
        self.iter()
            .find(|algorithm| algorithm.name() == name)
            .ok_or_else(|| unknown_name("algorithm", name, self.iter().map(Algorithm::name)))
    }

    /// All of them, in the order in which they were added.
    pub fn iter(&self) -> impl Iterator<Item = &Algorithm> {
        self.0.iter()
    }
}
