//! Checks a certificate: a schedule, and a proof that no schedule gains more than an upper end.
//!
//! `docs/certificates.md` gives the format and proves each rule. This crate uses no other crate of
//! Slackline and no floats. Its arithmetic needs no overflow checks: what it reads is held to the
//! limits below, and sums that they do not bound are checked or big.

/// Refuses the file, under the present rule, unless the condition holds.
macro_rules! require {
    ($words:expr, $holds:expr, $($reason:tt)+) => {
        if !$holds {
            return Err($words.refuse(format!($($reason)+)));
        }
    };
}

mod graph;
mod instance;
mod part;
mod prices;
mod schedule;
mod words;

use std::io::Read;

use instance::Whole;
pub use instance::{Fraction, Job, Objective, Setting};
use words::Words;
pub use words::{Checked, Refusal, unpacked};

const VERSION: i128 = 1;
const MOST_TRIALS: usize = 1 << 20;

/// The latest time, in ticks. Times [`MOST_MACHINES`] it is [`MOST`].
const LATEST: i128 = 1 << 112;
const MOST_MACHINES: i128 = 1 << 14;
/// The largest sum of weights. Two such numbers can be subtracted.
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
pub fn certificate(jobs: impl IntoIterator<Item = Job>, file: impl Read) -> Checked<Certified> {
    let words = &mut Words::open(file)?;
    let (setting, jobs) = instance::read(words, "certificate", jobs)?;
    let (lower, upper) = (words.named("lower", 0..=MOST)?, words.named("upper", 0..=MOST)?);
    schedule::check(words, &setting, &jobs, Fraction(1, 1), lower)?;
    let proven = split(words, &setting, &jobs)?;
    words.rule = "split";
    require!(words, proven <= upper, "the parts prove {proven}, and not {upper}");
    words.rule = "format";
    words.expect("end")?;
    require!(words, words.is_at_end(), "more follows `end`");
    Ok(Certified { setting, lower, upper })
}

/// Checks the schedules in `file`, one for each trial, against the instance that has these `jobs`.
pub fn schedules(
    jobs: impl Iterator<Item = Job> + Clone,
    file: impl Read,
) -> Checked<Vec<Achieved>> {
    let (words, mut all) = (&mut Words::open(file)?, Vec::new());
    while all.is_empty() || !words.is_at_end() {
        require!(words, all.len() < MOST_TRIALS, "it has more than {MOST_TRIALS} schedules");
        let (setting, jobs) = instance::read(words, "schedule", jobs.clone())?;
        let speed = Fraction(words.named("speed", 1..=MOST)?, words.number(1..=MOST)?);
        let value = words.named("value", 0..=MOST)?;
        let completed = schedule::check(words, &setting, &jobs, speed, value)?;
        words.expect("end")?;
        all.push(Achieved { setting, speed, completed, value });
    }
    Ok(all)
}

/// The sum of the parts' bounds and of the weights of all other jobs that fit their windows.
fn split(words: &mut Words, setting: &Setting, jobs: &[Whole]) -> Checked<i128> {
    let fits = |job: &Whole| job.size <= job.deadline - job.release;
    let mut outside: Vec<_> = jobs.iter().map(|job| fits(job).then_some(*job)).collect();
    let mut bound = 0_i128;
    while words.accept("part")? {
        words.rule = "split";
        let mut members = Vec::new();
        for index in words.list(jobs.len())? {
            let problem = || format!("job {index} is empty, too long or in an earlier part");
            let job = outside[index].take().filter(|job| job.size > 0);
            members.push(job.ok_or_else(|| words.refuse(problem()))?);
        }
        bound = bound.saturating_add(part::bound(words, setting, members)?);
    }
    Ok(bound.saturating_add(outside.iter().flatten().map(|job| job.weight).sum()))
}
