//! The setting that a file names, and the instance in that setting's whole numbers.

use num_integer::Integer;

use crate::{Checked, LATEST, MOST, MOST_MACHINES, Words};

const VERSION: i128 = 1;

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
pub struct Job<Time = Fraction, Weight = Option<Fraction>> {
    /// r
    pub release: Time,
    /// p
    pub size: Time,
    /// d
    pub deadline: Time,
    /// w, if the instance has weights.
    pub weight: Weight,
}

/// A job in ticks and units, with 0 ≤ r ≤ d ≤ [`LATEST`]. All weights add up to at most [`MOST`].
pub(crate) type Whole = Job<i128, i128>;

/// The problem that a file is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Setting {
    /// m
    pub machines: usize,
    /// Whether a job may change its machine.
    pub migration: bool,
    /// What a completed job is worth: 1 for `jobs`, its `size`, or its `weight`.
    pub objective: &'static str,
    /// How many units of weight make 1.
    pub units: i128,
}

/// Reads the first lines of this `kind` of file.
pub(crate) fn read(
    words: &mut Words,
    kind: &'static str,
    jobs: impl Iterator<Item = Job>,
) -> Checked<(Setting, Vec<Whole>)> {
    words.rule = "format";
    let version = words.one_of(&["slackline"]).and_then(|_| words.named(kind, 0..=MOST))?;
    require!(version == VERSION, "it has version {version}; this checker reads {VERSION}");
    let machines = words.named("machines", 1..=MOST_MACHINES)? as usize;
    let mut choice = |key, choices| words.one_of(&[key]).and_then(|_| words.one_of(choices));
    let migration = choice("migration", &["yes", "no"])? == "yes";
    let objective = choice("objective", &["jobs", "size", "weight"])?;
    let stated = words.named("jobs", 0..=MOST)?;
    let (ticks, units) = (words.named("ticks", 1..=MOST)?, words.named("units", 1..=MOST)?);

    words.rule = "instance";
    let (mut all, mut total) = (Vec::new(), 0);
    for (index, job) in jobs.enumerate() {
        let times = [job.release, job.size, job.deadline].map(|time| time.times(ticks, LATEST));
        let [Some(release), Some(size), Some(deadline)] = times else {
            return Err(format!("the times of job {index} are not whole ticks from 0 to 2^112"));
        };
        require!(release <= deadline, "job {index} is due before its release");
        let weight = match objective {
            "jobs" => Some(Fraction(1, 1)),
            "size" => Some(job.size),
            _ => job.weight,
        };
        let weight = (weight.and_then(|weight| weight.times(units, MOST - total)))
            .ok_or_else(|| format!("job {index} has no weight in whole units, within 2^126"))?;
        total += weight;
        all.push(Whole { release, size, deadline, weight });
    }
    let count = all.len() as i128;
    require!(stated == count, "it is for {stated} jobs, and the instance has {count}");
    words.rule = "format";
    Ok((Setting { machines, migration, objective, units }, all))
}
