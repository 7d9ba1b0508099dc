//! The setting that a file names, and the instance in that setting's whole numbers.

use num_integer::Integer;

use crate::words::{Checked, Words};
use crate::{LATEST, MOST, MOST_MACHINES, VERSION};

/// A numerator and a denominator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fraction(pub i128, pub i128);

impl Fraction {
    /// Its product with a positive `factor`, if that is a whole number from 0 to `most`.
    fn times(self, factor: i128, most: i128) -> Option<i128> {
        let common = (self.1 > 0).then(|| factor.gcd(&self.1))?;
        let (quotient, rest) = self.0.div_rem(&(self.1 / common));
        quotient.checked_mul(factor / common).filter(|it| rest == 0 && (0..=most).contains(it))
    }
}

/// A row of an instance file.
#[derive(Clone, Copy, Debug)]
pub struct Job {
    /// r
    pub release: Fraction,
    /// p
    pub size: Fraction,
    /// d
    pub deadline: Fraction,
    /// w, if the instance has weights.
    pub weight: Option<Fraction>,
}

/// What a completed job is worth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Objective {
    /// 1
    Jobs,
    /// Its size.
    Size,
    /// Its weight.
    Weight,
}

/// The problem that a file is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Setting {
    /// m
    pub machines: usize,
    /// Whether a job may change its machine.
    pub migration: bool,
    /// What a job is worth.
    pub objective: Objective,
    /// How many units of weight make 1.
    pub units: i128,
}

/// A job in ticks and units, with 0 ≤ r ≤ d ≤ [`LATEST`]. All weights add up to at most [`MOST`].
#[derive(Clone, Copy)]
pub(crate) struct Whole {
    pub(crate) release: i128,
    pub(crate) size: i128,
    pub(crate) deadline: i128,
    pub(crate) weight: i128,
}

/// Reads the first lines of this `kind` of file.
pub(crate) fn read(
    words: &mut Words,
    kind: &str,
    jobs: impl IntoIterator<Item = Job>,
) -> Checked<(Setting, Vec<Whole>)> {
    use Objective::{Jobs, Size, Weight};
    words.rule = "format";
    words.expect("slackline")?;
    let version = words.named(kind, 0..=MOST)?;
    require!(words, version == VERSION, "it has version {version}; this checker reads {VERSION}");
    let machines = words.named("machines", 1..=MOST_MACHINES)? as usize;
    words.expect("migration")?;
    let migration = words.one_of(&[("yes", true), ("no", false)])?;
    words.expect("objective")?;
    let objective = words.one_of(&[("jobs", Jobs), ("size", Size), ("weight", Weight)])?;
    let count = words.named("jobs", 0..=MOST)?;
    let (ticks, units) = (words.named("ticks", 1..=MOST)?, words.named("units", 1..=MOST)?);

    words.rule = "instance";
    let (mut all, mut total) = (Vec::new(), 0);
    for (index, job) in jobs.into_iter().enumerate() {
        let lacks = |what: &str| words.refuse(format!("job {index} has no {what}"));
        let time = |time: Fraction| time.times(ticks, LATEST);
        let [Some(release), Some(size), Some(deadline)] =
            [job.release, job.size, job.deadline].map(time)
        else {
            return Err(lacks("times that are whole numbers of ticks, from 0 to 2^112"));
        };
        require!(words, release <= deadline, "job {index} is due before its release");
        let weight = match objective {
            Jobs => Fraction(1, 1),
            Size => job.size,
            Weight => job.weight.ok_or_else(|| lacks("weight"))?,
        };
        let weight = (weight.times(units, MOST - total))
            .ok_or_else(|| lacks("weight in whole units that keeps the sum within 2^126"))?;
        total += weight;
        all.push(Whole { release, size, deadline, weight });
    }
    require!(
        words,
        count == all.len() as i128,
        "it is for {count} jobs, and the instance has {}",
        all.len()
    );
    words.rule = "format";
    Ok((Setting { machines, migration, objective, units }, all))
}
