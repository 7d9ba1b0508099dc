//! The event loop, fed by an instance or by an adversary.

mod clock;
mod failure;
mod game;
mod machines;
mod run;
mod trials;

pub use failure::{Failure, LateJob, RunError};
pub use game::Game;
pub use machines::{JobId, Machines};
pub use run::Run;
pub use trials::Trials;
