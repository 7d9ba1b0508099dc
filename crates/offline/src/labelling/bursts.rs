//! Thins out bursts: of many nearly equal jobs, only the few that one machine has time for are kept.

use std::cmp::Reverse;

use crate::certificate::proof::Proof;
use crate::problem::part::Job;
use crate::problem::time::Time;

/// Fewer jobs, in order, whose optimum is no less. Their origins are their indices in `jobs`.
///
/// The shortest jobs of a burst get a window that covers all of it, and its largest weights. Jobs
/// belong to one burst if their sizes, windows, deadlines and weights agree to about `tolerance`.
/// Any grouping would be sound, so floats may choose it.
pub(super) fn thin<T: Time>(
    jobs: &[Job<T>],
    tolerance: f64,
    mut proof: Option<&mut Proof>,
) -> Vec<Job<T>> {
    let class = |value: f64| (libm::log(value) / tolerance).floor();
    let burst = |job: &Job<T>| {
        let size = class(job.size.float());
        let looseness = class((job.deadline - job.release).float() / job.size.float());
        let cell = job.deadline.float() / (tolerance * libm::exp(size * tolerance));
        let weight = if job.weight == T::from(1) { 0.0 } else { class(job.weight.float()) };
        ([size, looseness].map(|class| class as i64), cell.floor().to_bits(), weight as i32)
    };
    let mut sorted: Vec<_> =
        jobs.iter().zip(0..).map(|(job, index)| (burst(job), job.size, index)).collect();
    sorted.sort_unstable();

    let (mut kept, mut weights) = (Vec::new(), Vec::new());
    for burst in sorted.chunk_by(|a, b| a.0 == b.0) {
        let shortest_first =
            burst.iter().map(|&(.., origin)| Job { origin, ..jobs[origin as usize] });
        let (release, deadline) = shortest_first.clone().fold((T::NEVER, T::ZERO), |hull, job| {
            (hull.0.min(job.release), hull.1.max(job.deadline))
        });
        let mut end = release;
        let fits = |job: &Job<T>| {
            end += job.size;
            end <= deadline
        };
        let first = kept.len();
        kept.extend(shortest_first.clone().take_while(fits));
        if kept.len() - first < burst.len() {
            weights.clear();
            weights.extend(shortest_first.map(|job| Reverse(job.weight)));
            weights.sort_unstable();
            for (job, &Reverse(weight)) in kept[first..].iter_mut().zip(&weights) {
                *job = Job { release, deadline, weight, ..*job };
            }
            proof.iter_mut().for_each(|proof| proof.thin(burst.iter().map(|&(.., job)| job)));
        }
    }
    kept.sort_unstable();
    kept
}
