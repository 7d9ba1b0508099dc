//! List scheduling that looks at every machine.
//!
//! Jobs are taken as they are released. One that fits nowhere pushes out those that earn least for
//! the work that they have left. With equal weights that is the rule of Moore (1968).

use super::tuning::{PROBES, WORTH_OF_ROOM};
use crate::portfolio::budget::Budget;
use crate::problem::edf::{Edf, Pending};
use crate::problem::part::{Job, Part};
use crate::problem::solution::Assignment;
use crate::problem::time::Time;

pub(crate) const NAME: &str = "best fit";

/// Which of the machines with room a job prefers.
#[derive(Clone, Copy)]
pub(crate) enum Rule {
    LeastWork,
    /// One on which it interrupts nothing, and then the one with the most time to spare.
    MostSpare,
}

pub(super) const RULES: [Rule; 2] = [Rule::MostSpare, Rule::LeastWork];

/// What a machine can do for a job.
enum Fit<T> {
    /// The jobs that it interrupts, or else the job itself, would have that much time to spare, and
    /// the machine would be busy until `end`.
    Yes { interrupts: bool, spare: T, end: T },
    /// The first so many pending jobs are `in_its_way`, by `excess` ticks. The longest has that much left.
    No { in_its_way: usize, excess: T, longest: T },
}

/// Schedules jobs that are wanted, unless the budget runs out.
pub(crate) fn assign<T: Time>(
    part: &Part<T>,
    rule: Rule,
    is_wanted: impl Fn(usize) -> bool,
    budget: &mut Budget,
) -> Option<Assignment> {
    let mut assignment = vec![None; part.jobs.len()];
    let mut machines = vec![Edf::<T, u32>::default(); part.machines];
    let (mut first, mut trial) = (0, Edf::default());
    for (index, job) in part.jobs.iter().enumerate().filter(|&(index, _)| is_wanted(index)) {
        let probes = (first..part.machines).chain(0..first).take(PROBES);
        let (mut best, mut fullest, mut work) = (None, (job.size, None), 30);
        for number in probes.clone() {
            let machine = &mut machines[number];
            machine.run_until(job.release);
            work += 6 + 3 * machine.queue().len();
            match fit(machine, job) {
                Fit::Yes { interrupts, spare, end } => {
                    let rank = match rule {
                        Rule::LeastWork => (false, end),
                        Rule::MostSpare => (interrupts, T::ZERO - spare),
                    };
                    if best.is_none_or(|(least, _)| rank < least) {
                        best = Some((rank, number));
                    }
                    if machine.is_idle() {
                        break;
                    }
                }
                Fit::No { longest, .. } if longest > fullest.0 => fullest = (longest, Some(number)),
                Fit::No { .. } => {}
            }
        }
        if part.machines > PROBES {
            first = best.map_or(first + PROBES, |(_, number)| number + 1) % part.machines;
        }
        let chosen = match best {
            Some((_, number)) => Some(number),
            None if !part.is_weighted => fullest.1,
            None => {
                let gain = |number: usize| {
                    trial.clone_from(&machines[number]);
                    (push_out(&mut trial, job, part, &mut work, |_| ()), number)
                };
                let gains = probes.map(gain).filter(|&(gain, _)| gain > 0.0);
                gains.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, number)| number)
            }
        };
        if let Some(number) = chosen {
            if best.is_none() {
                let reject = |victim: u32| assignment[victim as usize] = None;
                push_out(&mut machines[number], job, part, &mut work, reject);
            }
            machines[number].add(job.deadline, job.size, index as u32);
            assignment[index] = Some(number as u16);
        }
        budget.spend(work).then_some(())?;
    }
    Some(assignment)
}

/// Makes room for `job`, and returns what that gains. It stops as soon as that is sure to be nothing.
fn push_out<T: Time>(
    machine: &mut Edf<T, u32>,
    job: &Job<T>,
    part: &Part<T>,
    work: &mut usize,
    mut reject: impl FnMut(u32),
) -> f64 {
    let rate = WORTH_OF_ROOM * job.weight.float() / job.size.float();
    let loss = |victim: &Pending<T, u32>| {
        part.jobs[victim.job as usize].weight.float() - rate * victim.left.float()
    };
    let mut gain = job.weight.float() - rate * job.size.float();
    while let Fit::No { in_its_way, excess, .. } = fit(machine, job) {
        *work += 30 + 8 * machine.queue().len();
        let rank = |victim: &Pending<T, u32>| match loss(victim) {
            loss if loss > 0.0 => loss / victim.left.min(excess).float(),
            loss => loss,
        };
        let ranks = machine.queue().take(in_its_way).map(rank).enumerate();
        let Some((place, _)) = ranks.min_by(|a, b| a.1.total_cmp(&b.1)) else { break };
        let victim = machine.remove(place);
        reject(victim.job);
        gain -= loss(&victim);
        if gain < 0.0 && part.is_weighted {
            break;
        }
    }
    gain
}

/// The machine has run up to the job's release.
fn fit<T: Time>(machine: &Edf<T, u32>, job: &Job<T>) -> Fit<T> {
    let (mut end, mut longest) = (job.release + job.size, T::ZERO);
    let (mut own, mut spare) = (job.deadline - end, T::NEVER);
    let mut in_its_way = 0;
    for pending in machine.queue() {
        let is_ahead = pending.deadline <= job.deadline;
        if spare < T::ZERO || !is_ahead && own < T::ZERO {
            break;
        }
        (end, longest, in_its_way) =
            (end + pending.left, longest.max(pending.left), in_its_way + 1);
        if is_ahead {
            own -= pending.left;
        } else {
            spare = spare.min(pending.deadline - end);
        }
    }
    match spare.min(own) {
        least if least < T::ZERO => Fit::No { in_its_way, excess: T::ZERO - least, longest },
        _ if spare < T::NEVER => Fit::Yes { interrupts: true, spare, end },
        _ => Fit::Yes { interrupts: false, spare: own, end },
    }
}
