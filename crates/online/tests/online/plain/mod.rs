//! Slow, literal versions of the algorithms. They scan everything at every step.

pub(crate) mod blocking;
pub(crate) mod rivals;
pub(crate) mod room;
pub(crate) mod weighted;

use std::cmp::Ordering;

use slackline_model::{Job, Rational, Ticks};

/// Compares `left` with `factor` · `right`.
fn compare(left: Ticks, factor: &Rational, right: Ticks) -> Ordering {
    (left * factor.denom()).cmp(&(factor.numer() * right))
}

fn exactly(factor: &Rational, ticks: Ticks) -> Ticks {
    assert_eq!(factor.numer() * ticks % factor.denom(), 0, "the ticks are too coarse");
    factor.numer() * ticks / factor.denom()
}

/// Ties go to the earlier release, then to the earlier row.
fn shortest_available(
    jobs: &[Job],
    admitted: impl Fn(usize) -> bool,
    delta: &Rational,
    now: Ticks,
) -> Option<usize> {
    let available = |&row: &usize| {
        let Job { release, processing, deadline } = jobs[row];
        release <= now
            && compare(deadline - now - processing, delta, processing).is_ge()
            && !admitted(row)
    };
    (0..jobs.len())
        .filter(available)
        .min_by_key(|&row| (jobs[row].processing, jobs[row].release, row))
}
