//! The upper end, part by part: steps that change a part's jobs or add to its inequality.

use num_bigint::BigInt;
use num_integer::Integer;

use crate::instance::Whole;
use crate::{Checked, LATEST, MOST, Setting, Words, graph, prices, round};

/// Each of the `jobs` has 0 < p ≤ d − r. No schedule completes jobs whose `costs` add up to more
/// than the `budget`.
pub(crate) struct Part {
    pub(crate) jobs: Vec<Whole>,
    pub(crate) costs: Vec<BigInt>,
    pub(crate) budget: BigInt,
}

/// The sum of the parts' bounds and of the weights of all other jobs that fit their windows.
pub(crate) fn sum_of_bounds(words: &mut Words, setting: &Setting, jobs: &[Whole]) -> Checked<i128> {
    let fits = |job: &Whole| job.size <= job.deadline - job.release;
    let mut outside = Vec::from_iter(jobs.iter().map(|&job| Some(job).filter(fits)));
    let mut sum = 0_i128;
    loop {
        words.rule = "split";
        if words.one_of(&["part", "end"])? == "end" {
            return Ok(sum.saturating_add(outside.iter().flatten().map(|job| job.weight).sum()));
        }
        let take = |index: usize| {
            let job = outside[index].take().filter(|job| job.size > 0);
            job.ok_or_else(|| format!("job {index} is empty, too long or in an earlier part"))
        };
        let jobs = words.list(jobs.len())?.into_iter().map(take).collect::<Checked<Vec<_>>>()?;
        let part = Part { costs: vec![BigInt::ZERO; jobs.len()], budget: BigInt::ZERO, jobs };
        sum = sum.saturating_add(bound(words, setting, part)?);
    }
}

fn bound(words: &mut Words, setting: &Setting, mut part: Part) -> Checked<i128> {
    let mut has_costs = false;
    loop {
        words.rule = "format";
        words.rule = words.one_of(&["mirror", "thin", "prices", "round", "graph", "count"])?;
        match words.rule {
            "mirror" => mirror(words, &mut part.jobs)?,
            "thin" if has_costs => return Err("it follows a step that adds costs".into()),
            "thin" => thin(words.list(part.jobs.len())?, setting, &mut part.jobs),
            "prices" => prices::add(words, setting, &mut part)?,
            "round" => round::add(words, setting, &mut part)?,
            "graph" => graph::add(words, setting, &mut part)?,
            _ => break,
        }
        has_costs |= matches!(words.rule, "prices" | "round" | "graph");
    }
    let (claimed, proven) = (words.number(0..=MOST)?, count(part));
    require!(proven <= claimed.into(), "the part's steps prove {proven}, and not {claimed}");
    Ok(claimed)
}

fn mirror(words: &mut Words, jobs: &mut [Whole]) -> Checked<()> {
    let end = words.number(jobs.iter().map(|job| job.deadline).fold(0, i128::max)..=LATEST)?;
    jobs.iter_mut()
        .for_each(|it| (it.release, it.deadline) = (end - it.deadline, end - it.release));
    Ok(())
}

/// Leaves a group only as many jobs as any schedule completes: the heaviest, each as short as the
/// shortest, and free to run wherever one of the group could do the end of its work.
fn thin(mut group: Vec<usize>, setting: &Setting, jobs: &mut [Whole]) {
    group.sort_by_key(|&index| -jobs[index].weight);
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
}

/// The fractional knapsack, rounded down to a weight that whole jobs could have.
fn count(Part { jobs, costs, mut budget }: Part) -> BigInt {
    let weights = jobs.iter().map(|job| job.weight);
    let mut items = Vec::from_iter(costs.into_iter().zip(weights).filter(|&(_, it)| it > 0));
    items.sort_unstable_by(|(a, v), (b, w)| if v == w { a.cmp(b) } else { (a * w).cmp(&(b * v)) });
    let step = items.iter().fold(0, |step, (_, weight)| weight.gcd(&step));
    let mut gained = BigInt::ZERO;
    for (cost, weight) in items {
        if cost > budget {
            return (gained + budget * weight / cost) / step * step;
        }
        (budget, gained) = (budget - cost, gained + weight);
    }
    gained
}
