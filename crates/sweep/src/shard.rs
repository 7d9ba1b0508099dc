//! Fixed shares of a grid.

use std::fmt;
use std::str::FromStr;

use slackline_model::InputError;
use slackline_model::text::quoted;

use crate::key::Key;

/// Shards in one sweep. Each has a file.
pub(crate) const MAX_SHARDS: usize = 100_000;

/// Share I of N, with I from 1. It is written `I/N`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    pub(crate) number: usize,
    pub(crate) count: usize,
}

impl Shard {
    /// The whole grid.
    pub const ALL: Self = Self { number: 1, count: 1 };

    pub(crate) fn holds(self, task: usize) -> bool {
        self.count == 1 || Self::index_of(task, self.count) + 1 == self.number
    }

    /// The shard, from 0, that gets the task at this place in the plan. Tasks are dealt in rounds,
    /// and each round starts elsewhere: plain turns could give one shard every task with m = 4.
    pub(crate) fn index_of(task: usize, count: usize) -> usize {
        let round = (task / count) as u64;
        let start = Key::of(&[&round.to_le_bytes()]).number() % count as u128;
        (task + start as usize) % count
    }

    /// Whether the two may hold the same task.
    pub(crate) fn overlaps(self, other: Self) -> bool {
        self.count != other.count || self.number == other.number
    }
}

impl FromStr for Shard {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self, InputError> {
        let read = || {
            let (number, count) = text.split_once('/')?;
            let (number, count) = (number.trim().parse().ok()?, count.trim().parse().ok()?);
            ((1..=count).contains(&number) && count <= MAX_SHARDS).then_some(Self { number, count })
        };
        read().ok_or_else(|| {
            InputError::new(format!(
                "{} is not a shard; write I/N with I from 1 to N and N at most {MAX_SHARDS}, such \
                 as 1/3",
                quoted(text)
            ))
        })
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.number, self.count)
    }
}
