//! The algorithms against plain versions of themselves, and against the paper's claims.

mod audit;
mod blocking;
mod constants;
mod plain;
mod rivals;
mod simulation;
mod support;
