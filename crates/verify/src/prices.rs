//! The rule of prices: a job pays for its cheapest p ticks, and m machines have only so much time.

use num_bigint::BigInt;

use crate::instance::Whole;
use crate::part::Part;
use crate::{Checked, LATEST, Setting, Words};

struct Slot {
    start: i128,
    end: i128,
    rate: BigInt,
}

pub(crate) fn add(words: &mut Words, setting: &Setting, part: &mut Part) -> Checked<()> {
    let (mut slots, mut start) = (Vec::new(), 0);
    for _ in 0..words.below(8 * part.jobs.len() + 4097)? {
        let (end, rate) = (start + words.number(0..=LATEST - start)?, words.big()?);
        part.budget += &rate * ((end - start) * setting.machines as i128);
        slots.push(Slot { start, end, rate });
        start = end;
    }
    slots.push(Slot { start, end: LATEST, rate: BigInt::ZERO });
    slots.sort_by(|a, b| a.rate.cmp(&b.rate));
    let needs = part.jobs.iter().map(|job| job.size).enumerate().collect();
    buy(&slots, needs, &part.jobs, &mut part.costs);
    Ok(())
}

/// Each job buys the ticks that it `needs` from `slots`, which have as many within its window.
///
/// The slots are in the order of their rates. A job finds its ticks in the cheaper half, or buys all
/// that this half has for it, and the rest from the other. So long windows take no longer than short.
fn buy(slots: &[Slot], needs: Vec<(usize, i128)>, jobs: &[Whole], costs: &mut [BigInt]) {
    if needs.is_empty() || slots[0].rate == slots[slots.len() - 1].rate {
        return needs.into_iter().for_each(|(job, ticks)| costs[job] += &slots[0].rate * ticks);
    }
    let (cheap, dear) = slots.split_at(slots.len() / 2);
    let mut in_time = Vec::from_iter(cheap);
    in_time.sort_by_key(|slot| (slot.start, slot.end));
    let mut sums = vec![(0, BigInt::ZERO)];
    for (at, slot) in in_time.iter().enumerate() {
        let ticks = slot.end - slot.start;
        sums.push((sums[at].0 + ticks, &slot.rate * ticks + &sums[at].1));
    }
    // The number of cheap slots that end by `time`, and the ticks of the next one before it.
    let place = |time: i128| {
        let at = in_time.partition_point(|slot| slot.end <= time);
        (at, in_time.get(at).map_or(0, |slot| (time - slot.start).max(0)))
    };
    let price = |(at, ticks): (usize, i128)| match ticks {
        0 => sums[at].1.clone(),
        _ => &in_time[at].rate * ticks + &sums[at].1,
    };
    let (mut from_cheap, mut from_dear) = (Vec::new(), Vec::new());
    for (job, ticks) in needs {
        let (from, to) = (place(jobs[job].release), place(jobs[job].deadline));
        let there = (sums[to.0].0 + to.1) - (sums[from.0].0 + from.1);
        if there >= ticks {
            from_cheap.push((job, ticks));
        } else {
            costs[job] += price(to) - price(from);
            from_dear.push((job, ticks - there));
        }
    }
    buy(cheap, from_cheap, jobs, costs);
    buy(dear, from_dear, jobs, costs);
}
