//! The largest inputs that are accepted. Past one, the input is refused.

use std::time::Duration;

use crate::{InputError, Ticks, Weight};

/// The latest time and the longest job, in ticks. It leaves room in an `i128` for the capacity
/// of [`MAX_MACHINES`] machines, but not for the sum of all sizes.
pub const MAX_TICKS: Ticks = 1 << 112;
/// The sum of an instance's weights, in units of their common denominator.
pub const MAX_WEIGHT: Weight = 1 << 112;
/// Jobs in one instance.
pub const MAX_JOBS: usize = 20_000_000;
/// Machines.
pub const MAX_MACHINES: usize = 10_000;
/// Bytes in one line of a file.
pub const MAX_LINE_BYTES: usize = 1 << 20;
/// Bytes in a file, after unpacking.
pub const MAX_FILE_BYTES: usize = 1 << 30;
/// Characters in one number.
pub const MAX_NUMBER_LENGTH: usize = 200;
/// Any time limit.
pub const MAX_DURATION: Duration = Duration::from_secs(365 * 24 * 3600);

/// Refuses a number of machines outside 1 to [`MAX_MACHINES`].
pub fn require_machines(machines: usize) -> Result<(), InputError> {
    if (1..=MAX_MACHINES).contains(&machines) {
        return Ok(());
    }
    Err(InputError::new(format!(
        "m = {machines} is not a possible number of machines; use 1 to {MAX_MACHINES}"
    )))
}
