//! Algorithms by name.

use slackline_model::InputError;
use slackline_model::text::unknown_name;

use crate::Algorithm;
use crate::blocking::{Blocking, Variant};
use crate::rivals::{Greedy, Rank, Region, RegionCommitted, TopRanked};
use crate::room::{Preset, Room, RoomOnCredit};
use crate::weighted::{Doubling, Toll};

/// How many of the built-in algorithms the first release had.
const FIRST_RELEASE: usize = 8;

/// The algorithms that commands and experiments can name.
#[derive(Clone)]
pub struct Algorithms {
    builtin: Vec<Algorithm>,
    registered: Vec<Algorithm>,
}

impl Algorithms {
    /// The algorithm that runs where the user names none.
    pub const DEFAULT: &str = "blocking";

    /// The blocking algorithm, its variants, its rivals, the room algorithm and those for weights.
    pub fn builtin() -> Self {
        let builtin = vec![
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
        ];
        Self { builtin, registered: Vec::new() }
    }

    /// Adds an algorithm. It takes the place of one with the same name.
    pub fn register(&mut self, algorithm: Algorithm) {
        self.builtin.retain(|known| known.name() != algorithm.name());
        self.registered.retain(|known| known.name() != algorithm.name());
        self.registered.push(algorithm);
    }

    /// Whether the algorithm called `name` came from [`register`](Self::register).
    pub fn is_registered(&self, name: &str) -> bool {
        self.registered.iter().any(|algorithm| algorithm.name() == name)
    }

    /// The algorithm called `name`.
    pub fn get(&self, name: &str) -> Result<&Algorithm, InputError> {
        self.all()
            .find(|algorithm| algorithm.name() == name)
            .ok_or_else(|| unknown_name("algorithm", name, self.all().map(Algorithm::name)))
    }

    /// All of them, in the order in which they were added.
    pub fn all(&self) -> impl Iterator<Item = &Algorithm> {
        self.builtin.iter().chain(&self.registered)
    }

    /// Those of [`all`](Self::all) that are for every objective and number of machines.
    pub fn iter(&self) -> impl Iterator<Item = &Algorithm> {
        self.all().filter(|algorithm| algorithm.suits.is_none())
    }

    /// Whether an experiment may give `name` to an algorithm of its own. A built-in one that came
    /// after the first release gives way, since an older file may have used its name.
    pub fn is_free(&self, name: &str) -> bool {
        let is_later = Self::builtin().builtin[FIRST_RELEASE..].iter().any(|it| it.name() == name);
        (is_later && !self.is_registered(name)) || self.get(name).is_err()
    }
}
