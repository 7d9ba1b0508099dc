//! Schedules with migration, which are flows of work from jobs to time.

pub(crate) mod min_cut;
pub(crate) mod network;
mod wrap_around;
