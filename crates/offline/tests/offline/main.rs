//! The optimum through its public functions.

mod cases;
mod enumeration;
mod limits;
mod solve;
mod support;
mod weights;
