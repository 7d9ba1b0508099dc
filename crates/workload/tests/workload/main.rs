//! The families against their definitions and the prototypes' figures.

mod adversaries;
mod keys;
mod ladder;
mod random;
mod sawtooth;
mod search;
mod support;
mod trace;
mod weighted;
