//! Thins out bursts: of many nearly equal jobs, only the few that one machine has time for are kept.

use std::cmp::Reverse;

use super::tuning::relaxed::{SHARE_FOR_DEADLINES, SHARE_FOR_WINDOWS};
use crate::certificate::proof::Proof;
use crate::problem::part::Job;
use crate::problem::time::Time;

/// Fewer jobs, in order, whose optimum is no less. Their origins are their indices in `jobs`.
///
/// The heaviest jobs of a burst become as short as its shortest, and may run wherever one of the
/// burst could do the end of its work. Jobs belong to one burst if their sizes, windows and deadlines
/// agree to about `tolerance`. Any grouping would be sound, so floats may choose it.
pub(super) fn thin<T: Time>(
    jobs: &[Job<T>],
    tolerance: f64,
    mut proof: Option<&mut Proof>,
) -> Vec<Job<T>> {
    // The bits of a float grow about as its logarithm does.
    let step = |tolerance: f64| (tolerance / std::f64::consts::LN_2 * (1_u64 << 52) as f64) as u64;
    let round = |value: f64, step: u64| value.to_bits() - value.to_bits() % step.max(1);
    let burst = |job: &Job<T>| {
        let (size, window) = (job.size.float(), (job.deadline - job.release).float());
        let looseness = round(window / size, step(SHARE_FOR_WINDOWS * tolerance));
        // The more jobs fit into a window, the more their sizes matter.
        let size = round(size, step(tolerance * (2.0 / f64::from_bits(looseness)).min(1.0)));
        let cell = job.deadline.float() / (SHARE_FOR_DEADLINES * tolerance * f64::from_bits(size));
        let weight = round(job.weight.float(), step(tolerance));
        [cell.floor().to_bits(), size, looseness, weight]
    };
    let mut sorted: Vec<_> = jobs.iter().map(burst).zip(0..).collect();
    sorted.sort_unstable_by_key(|&(burst, _)| burst);

    let (mut kept, mut members) = (Vec::new(), Vec::new());
    for burst in sorted.chunk_by(|a, b| a.0 == b.0) {
        members.clear();
        members.extend(burst.iter().map(|&(_, origin)| Job { origin, ..jobs[origin as usize] }));
        let hull = |(size, end, deadline): (T, T, T), job: &Job<T>| {
            (size.min(job.size), end.min(job.release + job.size), deadline.max(job.deadline))
        };
        let (size, end, deadline) = members.iter().fold((T::NEVER, T::NEVER, T::ZERO), hull);
        let release = end - size;
        let fitting = (deadline - release).into() / size.into();
        if fitting < members.len() as i128 {
            members.sort_unstable_by_key(|job| (Reverse(job.weight), job.size, job.origin));
            proof.iter_mut().for_each(|proof| proof.thin(members.iter().map(|job| job.origin)));
            members.truncate(fitting as usize);
            members.iter_mut().for_each(|job| *job = Job { release, deadline, size, ..*job });
        }
        kept.append(&mut members);
    }
    kept.sort_unstable();
    kept
}
