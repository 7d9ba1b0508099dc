//! The rule for the lower end: pieces of work that keep to the machines and the windows.

use num_bigint::BigInt;

use crate::instance::Whole;
use crate::words::{Checked, Words};
use crate::{Fraction, MOST, Setting};

#[derive(Clone, Copy, Default)]
struct Progress {
    /// For how long the job has run before its deadline.
    time: i128,
    /// The end and the machine of its last piece.
    end: i128,
    machine: Option<usize>,
}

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
    let mut progress = vec![Progress::default(); jobs.len()];
    let mut busy_until = vec![0; setting.machines];
    let (mut index, mut start) = (0, 0);
    for _ in 0..words.number(0..=MOST)? {
        let job = jobs[words.after(&mut index, jobs.len())?];
        let machine = words.below(setting.machines)?;
        start += words.number(0..=MOST - start)?;
        let end = start + words.number(1..=MOST - start)?;

        let so_far = progress[index];
        let stays = so_far.machine.is_none_or(|last| last == machine);

        require!(words, start >= job.release * finer, "job {index} runs before its release");
        require!(words, start >= busy_until[machine], "job {index} runs on a machine that is busy");
        require!(words, start >= so_far.end, "job {index} runs on two machines at once");
        require!(words, stays || setting.migration, "job {index} migrates");
        let time = so_far.time + (end.min(job.deadline * finer) - start).max(0);
        progress[index] = Progress { time, end, machine: Some(machine) };
        busy_until[machine] = end;
    }

    let (mut completed, mut weight) = (0, 0);
    for (job, progress) in jobs.iter().zip(progress) {
        if BigInt::from(progress.time) * speed.0 >= BigInt::from(job.size) * finer * speed.1 {
            (completed, weight) = (completed + 1, weight + job.weight);
        }
    }
    require!(words, weight == value, "the schedule gains {weight}, and not {value}");
    Ok(completed)
}
