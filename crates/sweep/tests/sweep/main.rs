//! Tests the sweep through its public interface. Signals and processes are tested with the binary.

mod artifact;
mod choices;
mod file;
mod folder;
mod fuzz;
mod journal;
mod own_code;
mod paths;
mod run;
mod stopping;
mod support;
mod timed;
mod upgrade;
