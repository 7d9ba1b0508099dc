//! Lemma 11: |X̄| ≤ α|J̲| + |I|.

use slackline_model::Ticks;

use super::intervals::jobs_and_intervals;
use super::measures;
use super::trace::{Measures, Trace};
use crate::blocking::Constants;

/// X̄ is the most missed jobs on any of the optimum's machines. J̲ and I are those of the machine
/// that admits the fewest.
pub(super) fn measure(
    trace: &Trace,
    constants: &Constants,
    missed: &[(usize, Ticks, usize)],
) -> Measures {
    let most = missed.chunk_by(|a, b| a.0 == b.0).map(<[_]>::len).max().unwrap_or(0);
    let (jobs, intervals) = jobs_and_intervals(trace).min().unwrap_or_default();
    let allowed = constants.alpha() * jobs as i128 + intervals as i128;
    vec![
        (measures::LEMMA_11_SHARE, if most == 0 { 0.0 } else { most as f64 / allowed.to_f64() }),
        (measures::LEMMA_11_VIOLATIONS, f64::from(allowed < (most as i128).into())),
    ]
}
