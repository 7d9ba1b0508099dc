//! The event loop, fed by an instance or by an adversary.

mod clock;
mod game;
mod machines;
mod run;

pub use game::Game;
pub use machines::{JobId, Machines};
pub(crate) use run::run;
pub use run::{Run, RunError};
