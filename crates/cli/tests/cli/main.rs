//! Runs the built `slackline` binary as a user would.

mod support;
