//! Checks a certificate: a schedule, and a proof that no schedule gains more than an upper end.
//!
//! `docs/certificates.md` gives the format and proves each rule. This crate uses no other crate of
//! Slackline and no floats. Its arithmetic needs no overflow checks: what it reads is held to the
//! limits below, and sums that they do not bound saturate or are big.

/// Refuses the file for this reason, unless the condition holds.
macro_rules! require {
    ($holds:expr, $($reason:tt)+) => {
        $holds.then_some(()).ok_or_else(|| format!($($reason)+))?
    };
}

mod graph;
mod instance;
mod part;
mod prices;
mod round;
mod schedule;
mod words;

use std::io::Read;

pub use instance::{Fraction, Job, Setting};
pub use words::Refusal;
use words::{Checked, Words};

const MOST_TRIALS: usize = 1 << 20;
/// The latest time, in ticks. Times [`MOST_MACHINES`] it is [`MOST`].
const LATEST: i128 = 1 << 112;
const MOST_MACHINES: i128 = 1 << 14;
/// The largest number, and the largest sum of weights. Two of them can be subtracted.
const MOST: i128 = 1 << 126;

/// What a certificate proves: `lower` ≤ OPT ≤ `upper`, in the setting's units of weight.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Certified {
    /// Which optimum it is about.
    pub setting: Setting,
    /// The weight that its schedule completes.
    pub lower: i128,
    /// No schedule completes more.
    pub upper: i128,
}

/// What a schedule on its own, such as an online algorithm's, completes on time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Achieved {
    /// The rules that it keeps.
    pub setting: Setting,
    /// The work that a machine does in a unit of time.
    pub speed: Fraction,
    /// The number of the jobs.
    pub completed: usize,
    /// Their weight, in the setting's units.
    pub value: i128,
}

/// Checks the certificate in `file` against the instance that has these `jobs`.
pub fn certificate(jobs: impl Iterator<Item = Job>, file: impl Read) -> Result<Certified, Refusal> {
    Words::check(file, |words| {
        let (setting, jobs) = instance::read(words, "certificate", jobs)?;
        let (lower, upper) = (words.named("lower", 0..=MOST)?, words.named("upper", 0..=MOST)?);
        schedule::check(words, &setting, &jobs, Fraction(1, 1), lower)?;
        let proven = part::sum_of_bounds(words, &setting, &jobs)?;
        require!(proven <= upper, "the parts prove {proven}, and not {upper}");
        words.rule = "format";
        require!(words.accept("")?, "more follows `end`");
        Ok(Certified { setting, lower, upper })
    })
}

/// Checks the schedules in `file`, one for each trial, against the instance that has these `jobs`.
pub fn schedules(
    jobs: impl Iterator<Item = Job> + Clone,
    file: impl Read,
) -> Result<Vec<Achieved>, Refusal> {
    Words::check(file, |words| {
        let mut all = Vec::new();
        while all.is_empty() || !words.accept("")? {
            require!(all.len() < MOST_TRIALS, "it has more than {MOST_TRIALS} schedules");
            let (setting, jobs) = instance::read(words, "schedule", jobs.clone())?;
            let speed = Fraction(words.named("speed", 1..=MOST)?, words.number(1..=MOST)?);
            let value = words.named("value", 0..=MOST)?;
            let completed = schedule::check(words, &setting, &jobs, speed, value)?;
            words.one_of(&["end"])?;
            all.push(Achieved { setting, speed, completed, value });
        }
        Ok(all)
    })
}
