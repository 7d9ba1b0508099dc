//! Looks for roundings that the shares of the jobs violate. Floats only propose here.

use super::rounding::Rounding;
use crate::lagrangian::tuning::cuts::*;
use crate::portfolio::budget::Budget;
use crate::problem::part::Part;
use crate::problem::time::Time;

/// A job of which the relaxation takes a share. Its times count from the start of an interval.
#[derive(Clone, Copy)]
struct Member {
    job: u32,
    share: f32,
    /// From here on it must run, if it is to end at its deadline.
    latest_start: f32,
    deadline: f32,
    /// What it cannot do outside the interval.
    work: f32,
}

/// A rounding in floats: of the interval up to the deadline of `last`, by the work of `dividing`.
struct Choice {
    depth: f32,
    last: u32,
    dividing: u32,
    complemented: Vec<u32>,
}

/// For some releases, the deepest rounding of an interval that starts there. Another `round` looks
/// at other releases and other lengths.
pub(super) fn separate<T: Time>(
    part: &Part<T>,
    shares: &[f64],
    round: usize,
    budget: &mut Budget,
) -> Vec<Rounding<T>> {
    let (jobs, mut roundings) = (part.jobs, Vec::new());
    let is_taken = |job: &u32| shares[*job as usize] > LEAST_SHARE;
    let reach = (REACH.0 + 2 * part.machines) * REACH.1[round % REACH.1.len()];
    let (mut open, mut members, mut next) = (Vec::<u32>::new(), Vec::new(), 0);
    for (released, number) in jobs.chunk_by(|a, b| a.release == b.release).zip(round..) {
        let (start, first) = (released[0].release, next);
        next += released.len() as u32;
        open.retain(|&job| jobs[job as usize].release + jobs[job as usize].size > start);
        let mut work = 10 + 3 * open.len();
        if number % 2 == 0 && (first..next).any(|job| is_taken(&job)) {
            let later = (first..jobs.len() as u32).take(8 * reach).filter(is_taken).take(reach);
            let member = |number: u32| {
                let job = &jobs[number as usize];
                let latest_start = (job.release.max(start) + job.slack() - start).float() as f32;
                let (share, deadline) =
                    (shares[number as usize] as f32, (job.deadline - start).float() as f32);
                Member { job: number, share, latest_start, deadline, work: 0.0 }
            };
            members.clear();
            members.extend(open.iter().copied().filter(is_taken).chain(later).map(member));
            members.sort_by(|a, b| b.share.total_cmp(&a.share));
            if let Some(choice) = deepest(&members, part.machines, budget) {
                let interval = start..jobs[choice.last as usize].deadline;
                let work_of = |job: u32| jobs[job as usize].work_within(&interval);
                let later = first..jobs.partition_point(|job| job.release < interval.end) as u32;
                let (mut own, divisor) = (choice.complemented, work_of(choice.dividing));
                own.retain(|&job| work_of(job) > T::ZERO);
                let complemented = own.len();
                for job in open.iter().copied().chain(later) {
                    work += 10 + complemented / 4;
                    if work_of(job) > T::ZERO && !own[..complemented].contains(&job) {
                        own.push(job);
                    }
                }
                let rounding = Rounding { interval, jobs: own, complemented, divisor };
                roundings.extend((divisor > T::ZERO).then_some(rounding));
            }
        }
        open.extend(first..next);
        if !budget.spend(work) {
            break;
        }
    }
    roundings
}

/// The `members` are in the order of their shares, the largest first.
fn deepest(members: &[Member], machines: usize, budget: &mut Budget) -> Option<Choice> {
    let (mut best, mut items) = (None::<Choice>, Vec::new());
    for last in members {
        let work_of = |it: &Member| (it.deadline.min(last.deadline) - it.latest_start).max(0.0);
        let mut room = last.deadline * machines as f32;
        let load: f32 = members.iter().map(|it| it.share * work_of(it)).sum();
        budget.spend(60 + 2 * members.len()).then_some(())?;
        if room - load > MOST_IDLE * last.deadline {
            continue;
        }
        items.clear();
        items.extend(members.iter().map(|it| Member { work: work_of(it), ..*it }));
        items.retain(|item| item.work > 0.0);
        // The likeliest jobs, up to those that no longer fit, are a cover.
        let (mut longest, mut covers) = (0, 0);
        for (latest, item) in items.iter().enumerate() {
            room -= item.work;
            longest = if item.work > items[longest].work { latest } else { longest };
            covers += usize::from(room < 0.0);
            if covers > COVERS {
                break;
            }
            let divisors = [longest, latest].map(|dividing| &items[dividing]);
            for dividing in &divisors[..covers.min(1) * (1 + usize::from(longest != latest))] {
                budget.spend(30 + 8 * items.len());
                let depth = depth(&items, latest + 1, room, dividing.work);
                if depth > best.as_ref().map_or(LEAST_DEPTH, |best| best.depth) {
                    let complemented = items[..=latest].iter().map(|item| item.job).collect();
                    best = Some(Choice {
                        depth,
                        last: last.job,
                        dividing: dividing.job,
                        complemented,
                    });
                }
            }
        }
    }
    best
}

/// How far the shares are beyond the rounding in which so many are `complemented` and leave `room`.
fn depth(items: &[Member], complemented: usize, room: f32, divisor: f32) -> f32 {
    // `f32::floor` is a call on most processors. This is right for sizes that can give a cut.
    let floor = |x: f32| (x + 1024.0) as i32 as f32 - 1024.0;
    let (scale, whole) = (1.0 / divisor, floor(room / divisor));
    let remainder = room * scale - whole;
    if !(0.0..1.0 - LEAST_STEP).contains(&remainder) {
        return 0.0;
    }
    let slope = 1.0 / (1.0 - remainder);
    let (mut excess, mut norm) = (-whole, f32::MIN_POSITIVE);
    let mut add = |size: f32, share: f32| {
        let coefficient = floor(size) + (size - floor(size) - remainder).max(0.0) * slope;
        (excess, norm) = (excess + coefficient * share, norm + coefficient * coefficient);
    };
    let (complemented, others) = items.split_at(complemented);
    complemented.iter().for_each(|item| add(-scale * item.work, 1.0 - item.share));
    others.iter().for_each(|item| add(scale * item.work, item.share));
    excess / norm.sqrt()
}
