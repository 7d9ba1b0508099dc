//! Lemma 6, for every job x, every ζ₁ and ζ₂, and the largest set Y that they allow.

use slackline_model::limits::MAX_TICKS;
use slackline_model::{Rational, Ticks};

use super::fold_tree::FoldTree;
use super::measures;
use super::threshold::Threshold;
use super::trace::{Measures, Trace};
use crate::blocking::Constants;

/// Over a run of jobs in order of release, with each job of Y weighted by p(ε − δ)/ε.
#[derive(Clone, Copy)]
struct Stretch {
    volume: Ticks,
    /// The largest ζ₂ that (P) allows for a ζ₁ among these releases.
    reach: Ticks,
}

fn followed_by(earlier: Stretch, later: Stretch) -> Stretch {
    Stretch {
        volume: earlier.volume + later.volume,
        reach: later.reach.max(earlier.reach + later.volume),
    }
}

/// The lemma is read with ζ₂ ≥ r_x, as its proof and its use need. `lemma_6_before_release` counts
/// the jobs for which it fails without that.
pub(super) fn measure(
    trace: &Trace,
    constants: &Constants,
    threshold: &Threshold,
    missed: &[(usize, Ticks, usize)],
) -> Measures {
    let share = (&constants.epsilon - &constants.delta) / &constants.epsilon;
    // Finer ticks make the weights whole. Where they do not fit, rounding down only shortens ζ₂.
    let horizon = trace.jobs.iter().map(|job| job.deadline).fold(1, Ticks::max);
    let scale = share.denom().min(MAX_TICKS / horizon);
    let weight: Rational = share * scale;

    let (mut violations, mut before_release) = (0, 0);
    for on_machine in missed.chunk_by(|a, b| a.0 == b.0) {
        let mut by_release: Vec<_> =
            on_machine.iter().map(|&(.., x)| (trace.jobs[x].release, x)).collect();
        by_release.sort_unstable();
        let outside_y =
            by_release.iter().map(|&(release, _)| Stretch { volume: 0, reach: release * scale });
        let mut tree = FoldTree::new(outside_y.collect(), followed_by);
        // In order of completion, so that the tree holds the jobs that meet (C).
        for &(.., x) in on_machine {
            let job = trace.jobs[x];
            let place = by_release.partition_point(|&entry| entry < (job.release, x));
            // (R): ζ₁ ≤ r_x, and Y is all that is released from ζ₁ on.
            let reach = tree.fold(0..place + 1).map_or(0, |earlier| earlier.reach)
                + tree.fold(place + 1..by_release.len()).map_or(0, |later| later.volume);
            violations += u32::from(threshold.exceeds(job.processing, job.release, reach / scale));
            before_release += u32::from(threshold.exceeds(job.processing, 0, job.release - 1));
            let volume = weight.times_floor(job.processing);
            tree.set(place, Stretch { volume, reach: job.release * scale + volume });
        }
    }
    vec![
        (measures::LEMMA_6_JOBS, missed.len() as f64),
        (measures::LEMMA_6_VIOLATIONS, violations.into()),
        (measures::LEMMA_6_BEFORE_RELEASE, before_release.into()),
    ]
}
