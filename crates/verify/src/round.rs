//! The rule of rounding: the work within an interval fits into it, and jobs are completed whole.

use num_bigint::BigInt;
use num_integer::Integer;

use crate::instance::Whole;
use crate::part::Part;
use crate::{Checked, LATEST, Setting, Words};

pub(crate) fn add(words: &mut Words, setting: &Setting, part: &mut Part) -> Checked<()> {
    let (multiplier, start) = (words.big()?, words.number(0..=LATEST)?);
    let (length, divisor) = (words.number(0..=LATEST - start)?, words.number(1..=LATEST)?);
    let (list, divisor) = (words.list(part.jobs.len())?, BigInt::from(divisor));
    let (complemented, others) = list.split_at(words.below(list.len() + 1)?);
    let work = |&index: &usize| {
        let Whole { release, size, deadline, .. } = part.jobs[index];
        let outside = (start - release).max(0) + (deadline - start - length).max(0);
        BigInt::from((size - outside).max(0))
    };
    let room = length * setting.machines as i128 - complemented.iter().map(work).sum::<BigInt>();
    let remainder = room.mod_floor(&divisor);
    let step = &divisor - &remainder;
    let round = |ticks: BigInt| {
        let (whole, rest) = ticks.div_mod_floor(&divisor);
        whole * &step + (rest - &remainder).max(BigInt::ZERO)
    };
    let mut limit = round(room);
    for index in complemented {
        let coefficient = -round(-work(index));
        part.costs[*index] += &multiplier * &coefficient / &step;
        limit += coefficient;
    }
    others.iter().for_each(|index| part.costs[*index] += &multiplier * round(work(index)) / &step);
    part.budget += (multiplier * limit).div_ceil(&step);
    Ok(())
}
