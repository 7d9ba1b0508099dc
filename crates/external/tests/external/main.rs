//! Users' code through the loader. `cli/tests/cli/external*.rs` test it through the command.

mod adversaries;
mod copies;
mod parameters;
mod processes;
mod support;
mod workloads;
