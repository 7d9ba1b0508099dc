//! Bounds by Lagrangian relaxation. Floats choose the multipliers, and integers evaluate the bound.

pub(crate) mod capacity;
pub(crate) mod configurations;
pub(crate) mod cuts;
mod tuning;
