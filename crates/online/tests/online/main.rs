//! The algorithms against plain versions of themselves, and against the paper's claims.

mod audit;
mod blocking;
mod choices;
mod constants;
mod failure;
mod plain;
mod rivals;
mod room;
mod room_credit;
mod simulation;
mod support;
mod weighted;
