//! List scheduling that looks at every machine.
//!
//! Jobs are taken as they are released. One that fits nowhere pushes out those that earn least for
//! the work that they have left. With equal weights that is the rule of Moore (1968).

use super::outlines::Outlines;
use super::tuning::{BLOCKS, LOOSE, PROBES, WORTH_OF_ROOM};
use crate::portfolio::budget::Budget;
use crate::problem::edf::{Edf, Pending};
use crate::problem::part::{Job, Part};
use crate::problem::solution::Assignment;
use crate::problem::time::Time;

pub(crate) const NAME: &str = "best fit";

/// Why a machine has no room for a job: the first so many pending jobs are `in_its_way`, by
/// `excess` ticks.
struct Obstacle<T> {
    in_its_way: usize,
    excess: T,
}

/// Whether few jobs can be pending on a machine, so that [`assign`] is quick.
pub(crate) fn is_quick<T: Time>(part: &Part<T>) -> bool {
    let is_loose = |job: &&Job<T>| job.slack() > job.size * T::from(LOOSE.0);
    !part.is_wide() || part.jobs.iter().filter(is_loose).count() < LOOSE.1
}

/// Schedules jobs that are wanted, unless the budget runs out.
pub(crate) fn assign<T: Time>(
    part: &Part<T>,
    is_wanted: impl Fn(usize) -> bool,
    budget: &mut Budget,
) -> Option<Assignment> {
    let mut assignment = vec![None; part.jobs.len()];
    let mut machines = vec![Edf::<T, u32>::default(); part.machines];
    let size = part.machines.div_ceil(part.machines.div_ceil(PROBES));
    let outlines = |block: &[_]| Outlines::new(block.len(), part.jobs[0].release);
    let mut blocks: Vec<_> = machines.chunks(size).map(outlines).collect();
    let (mut block, mut trial) = (0, Edf::default());
    for (index, job) in part.jobs.iter().enumerate().filter(|&(index, _)| is_wanted(index)) {
        let (mut work, mut roomiest) = (20, None);
        for _ in 0..blocks.len().min(BLOCKS) {
            block = (block + 1) % blocks.len();
            work += blocks[block].work();
            roomiest = blocks[block].roomiest(job);
            if roomiest.is_some() {
                break;
            }
        }
        let (outlines, machines) = (&mut blocks[block], machines.chunks_mut(size).nth(block)?);
        let chosen = roomiest.or_else(|| {
            if !part.is_weighted {
                work += outlines.work();
                return outlines.fullest(job);
            }
            let gain = |(number, machine): (usize, &mut Edf<T, u32>)| {
                machine.run_until(job.release);
                trial.clone_from(machine);
                (push_out(&mut trial, job, part, &mut work, |_| ()), number)
            };
            let gains = machines.iter_mut().enumerate().map(gain).filter(|&(gain, _)| gain > 0.0);
            gains.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, number)| number)
        });
        if let Some(number) = chosen {
            let machine = &mut machines[number];
            machine.run_until(job.release);
            let reject = |victim: u32| assignment[victim as usize] = None;
            push_out(machine, job, part, &mut work, reject);
            if obstacle(machine, job).is_none() {
                machine.add(job.deadline, job.size, index as u32);
                assignment[index] = Some((block * size + number) as u16);
            }
            outlines.update(number, machine, job.release);
            work += 30 + 8 * machine.queue().len();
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
    while let Some(Obstacle { in_its_way, excess }) = obstacle(machine, job) {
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
fn obstacle<T: Time>(machine: &Edf<T, u32>, job: &Job<T>) -> Option<Obstacle<T>> {
    let (mut end, mut excess, mut in_its_way) = (job.release + job.size, T::ZERO, 0);
    for pending in machine.queue() {
        if excess > T::ZERO && pending.deadline > job.deadline {
            break;
        }
        (end, in_its_way) = (end + pending.left, in_its_way + 1);
        excess = end - pending.deadline.max(job.deadline);
    }
    (excess > T::ZERO).then_some(Obstacle { in_its_way, excess })
}
