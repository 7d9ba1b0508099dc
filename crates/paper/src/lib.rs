//! What Slackline knows of one problem: the claims of Eberle, Megow and Schewior and its own, the
//! experiments that test them, and their conclusion.
//!
//! This crate is a part of the `slackline` command. Programs use it through that crate's `Harness`.

mod claims;
mod commitment;
mod conclusion;
mod evidence;
mod figures;
mod judging;
mod own;
mod reproduction;
mod topic;
mod topics;
mod weights;

pub use conclusion::{Conclusion, study};
pub use reproduction::{folder_of, is_optional, is_reproduction, open, prepare};
