//! Names for pieces of work. How they are made is part of the journal's format.

use std::collections::{HashMap, HashSet};
use std::fmt;
use std::hash::{BuildHasherDefault, Hash, Hasher};
use std::num::ParseIntError;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use sha2::{Digest, Sha256};
use slackline_model::{Instance, Objective, Weights};

/// The first half of a SHA-256 over all that determines a piece of work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Key([u8; 16]);

pub(crate) type KeyMap<V> = HashMap<Key, V, BuildHasherDefault<Unmixed>>;
pub(crate) type KeySet = HashSet<Key, BuildHasherDefault<Unmixed>>;

/// A key is a hash already.
#[derive(Default)]
pub(crate) struct Unmixed(u64);

impl Key {
    /// Each part is hashed with its length, so that no two lists run together.
    pub(crate) fn of(parts: &[&[u8]]) -> Self {
        let mut hash = Sha256::new();
        for part in parts {
            hash.update((part.len() as u32).to_le_bytes());
            hash.update(part);
        }
        Self(*hash.finalize().first_chunk().expect("a SHA-256 has 32 bytes"))
    }

    pub(crate) fn of_text(text: &str) -> Self {
        Self::of(&[text.as_bytes()])
    }

    /// This key if `more` is empty, and otherwise one that depends on both.
    pub(crate) fn and(self, more: &str) -> Self {
        if more.is_empty() { self } else { Self::of(&[&self.0, more.as_bytes()]) }
    }

    /// What runs and optima have in common: an instance's content, the machines and the objective.
    pub(crate) fn of_problem(
        instance: &Instance,
        machines: usize,
        objective: Objective,
        weights: &Weights,
    ) -> Self {
        let counted = Self::of_text(&format!("{} {machines}", instance.fingerprint()));
        counted.under(objective).and(&weights.fingerprint())
    }

    pub(crate) fn under(self, objective: Objective) -> Self {
        self.and(if objective == Objective::Jobs { "" } else { objective.name() })
    }

    /// The key of one of this problem's two optima.
    pub(crate) fn of_optimum(self, migration: bool) -> Self {
        Self::of(&[&self.0, &[migration.into()]])
    }

    /// The key of the run on this problem at the point called `point`.
    pub(crate) fn of_run(self, point: Key) -> Self {
        Self::of(&[&self.0, &point.0])
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        &self.0
    }

    pub(crate) fn number(self) -> u128 {
        u128::from_be_bytes(self.0)
    }
}

impl Hash for Key {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write(&self.0);
    }
}

impl Hasher for Unmixed {
    fn write(&mut self, bytes: &[u8]) {
        self.0 ^= bytes.first_chunk().map_or(0, |first| u64::from_le_bytes(*first));
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:032x}", self.number())
    }
}

impl FromStr for Key {
    type Err = ParseIntError;

    fn from_str(text: &str) -> Result<Self, ParseIntError> {
        u128::from_str_radix(text, 16).map(|number| Self(number.to_be_bytes()))
    }
}

impl Serialize for Key {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Key {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        <&str>::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
    }
}
