//! The optimum through its public functions.

mod cases;
mod certificates;
mod enumeration;
mod limits;
mod solve;
mod support;
mod weights;
