//! Runs the built `slackline` binary as a user would.

mod bounds;
mod broken_commitment;
mod choices;
mod compare;
mod external;
mod external_faults;
mod file_systems;
mod gantt;
mod generate;
mod inputs;
mod manual;
mod opt;
mod outputs;
mod own_research;
mod page;
mod python_package;
mod replay;
mod reproduce;
mod room;
mod search;
mod simulate;
mod support;
mod sweep;
mod sweep_faults;
mod sweep_slurm;
mod terminal;
