//! The algorithms of `docs/weights.md`, for jobs with weights. Their proofs are this project's own,
//! and have had no peer review.

mod doubling;
mod toll;

pub(crate) use doubling::Doubling;
pub(crate) use toll::Toll;
