//! Which siblings a blocking period keeps out.

use slackline_model::Ticks;

use super::Variant;

/// The size below which a job passes the blocking period of a child of size `processing`.
/// `child_limit` is ⌈γp⌉ for the parent's size p.
pub(super) fn unblocked_below(variant: Variant, child_limit: Ticks, processing: Ticks) -> Ticks {
    if variant == Variant::Journal {
        // No classes: k blocks p when p_k ≤ 2p.
        return (processing + 1) / 2;
    }
    // Class c is γp/2^(c+1) ≤ p_k < γp/2^c; the higher classes lie below its lower end.
    let class = ((child_limit - 1) / processing).ilog2();
    ((child_limit - 1) >> (class + 1)) + 1
}
