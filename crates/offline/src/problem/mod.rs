//! The problem as all methods see it: independent parts, their solutions, and exact numbers.

pub(crate) mod contenders;
pub(crate) mod demand;
pub(crate) mod edf;
pub(crate) mod intervals;
pub(crate) mod knapsack;
pub(crate) mod part;
pub(crate) mod solution;
pub(crate) mod time;
pub(crate) mod value;
