//! The bound of one part: steps that change its jobs or add to its row, and the count.

use std::cmp::Reverse;

use num_bigint::BigInt;
use num_integer::Integer;

use crate::instance::Whole;
use crate::words::{Checked, Words};
use crate::{LATEST, MOST, Setting, graph, prices};

/// No schedule completes jobs whose `costs` add up to more than the `budget`.
pub(crate) struct Row {
    pub(crate) costs: Vec<BigInt>,
    pub(crate) budget: BigInt,
}

/// Each of the `jobs` has 0 < p ≤ d − r, and every step keeps that.
pub(crate) fn bound(words: &mut Words, setting: &Setting, mut jobs: Vec<Whole>) -> Checked<i128> {
    let mut row = Row { costs: vec![BigInt::ZERO; jobs.len()], budget: BigInt::ZERO };
    let steps = ["mirror", "thin", "prices", "graph", "count"].map(|step| (step, step));
    let mut has_rows = false;
    loop {
        words.rule = "format";
        words.rule = words.one_of(&steps)?;
        match words.rule {
            "mirror" => mirror(words, &mut jobs)?,
            "thin" if has_rows => return Err(words.refuse("it follows prices or a graph".into())),
            "thin" => thin(words, setting, &mut jobs)?,
            "prices" => prices::add(words, setting, &jobs, &mut row)?,
            "graph" => graph::add(words, setting, &jobs, &mut row)?,
            _ => break,
        }
        has_rows |= matches!(words.rule, "prices" | "graph");
    }
    let (claimed, proven) = (words.number(0..=MOST)?, count(&jobs, row));
    require!(words, proven <= claimed.into(), "the part's rows prove {proven}, and not {claimed}");
    Ok(claimed)
}

fn mirror(words: &mut Words, jobs: &mut [Whole]) -> Checked<()> {
    let end = words.number(jobs.iter().map(|job| job.deadline).fold(0, i128::max)..=LATEST)?;
    for job in jobs {
        (job.release, job.deadline) = (end - job.deadline, end - job.release);
    }
    Ok(())
}

/// Leaves a group only as many jobs as any schedule completes: the heaviest, each as short as the
/// shortest, and free to run wherever one of the group could do the end of its work.
fn thin(words: &mut Words, setting: &Setting, jobs: &mut [Whole]) -> Checked<()> {
    let mut group = words.list(jobs.len())?;
    group.sort_by_key(|&index| Reverse(jobs[index].weight));
    let members = || group.iter().map(|&index| jobs[index]);
    let size = members().map(|job| job.size).min().unwrap_or(1);
    let release = members().map(|job| job.release + job.size - size).min().unwrap_or(0);
    let deadline = members().map(|job| job.deadline).max().unwrap_or(0);
    let (window, m) = (deadline - release, setting.machines as i128);
    let kept = if setting.migration { window * m / size } else { window / size * m };
    for (&index, rank) in group.iter().zip(0..) {
        jobs[index] = match jobs[index] {
            job if rank < kept => Whole { release, size, deadline, ..job },
            job => Whole { weight: 0, ..job },
        };
    }
    Ok(())
}

/// The fractional knapsack, rounded down to a weight that whole jobs could have.
fn count(jobs: &[Whole], Row { costs, mut budget }: Row) -> BigInt {
    let weights = jobs.iter().map(|job| job.weight);
    let mut items = Vec::from_iter(costs.into_iter().zip(weights).filter(|&(_, it)| it > 0));
    items.sort_unstable_by(|(a, v), (b, w)| if v == w { a.cmp(b) } else { (a * w).cmp(&(b * v)) });
    let step = items.iter().fold(0, |step, (_, weight)| weight.gcd(&step));
    let mut gained = BigInt::ZERO;
    for (cost, weight) in items {
        if cost > budget {
            return (gained + budget * weight / cost) / step * step;
        }
        budget -= cost;
        gained += weight;
    }
    gained
}
