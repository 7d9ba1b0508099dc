//! The rule for the lower end: pieces of work that keep to the machines and the windows.

use num_bigint::BigInt;

use crate::instance::Whole;
use crate::{Checked, Fraction, MOST, Setting, Words};

/// Requires that the jobs which the pieces complete have the weight `value`. Returns their number.
pub(crate) fn check(
    words: &mut Words,
    setting: &Setting,
    jobs: &[Whole],
    speed: Fraction,
    value: i128,
) -> Checked<usize> {
    words.rule = "schedule";
    let latest = jobs.iter().map(|job| job.deadline).fold(1, i128::max);
    let finer = words.named("schedule", 1..=MOST / latest)?;
    // For each job: how long it has run before its deadline, until when, and on which machine.
    let mut progress = vec![(0, 0, None); jobs.len()];
    let (mut busy_until, mut index, mut start) = (vec![0; setting.machines], 0, 0);
    for _ in 0..words.number(0..=MOST)? {
        let job = jobs[words.after(&mut index, jobs.len())?];
        let machine = words.below(setting.machines)?;
        start += words.number(0..=MOST - start)?;
        let end = start + words.number(1..=MOST - start)?;

        let (time, last_end, last_machine) = progress[index];
        require!(start >= job.release * finer, "job {index} runs before its release");
        require!(start >= busy_until[machine], "job {index} runs on a machine that is busy");
        require!(start >= last_end, "job {index} runs on two machines at once");
        let stays = last_machine.is_none_or(|last| last == machine);
        require!(stays || setting.migration, "job {index} migrates");
        let time = time + (end.min(job.deadline * finer) - start).max(0);
        (progress[index], busy_until[machine]) = ((time, end, Some(machine)), end);
    }

    let (mut completed, mut weight) = (0, 0);
    for (job, (time, ..)) in jobs.iter().zip(progress) {
        if BigInt::from(time) * speed.0 >= BigInt::from(job.size) * finer * speed.1 {
            (completed, weight) = (completed + 1, weight + job.weight);
        }
    }
    require!(weight == value, "the schedule gains {weight}, and not {value}");
    Ok(completed)
}
