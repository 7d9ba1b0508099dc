//! Searches that improve a schedule step by step.

pub(crate) mod annealing;
pub(crate) mod flow_annealing;
pub(crate) mod machine;
mod metropolis;
mod tuning;
