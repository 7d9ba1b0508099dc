//! Slackline's own claims. A file with a `TOPIC` joins the list in `topics.rs`.

mod ceiling;
pub(crate) mod lower_bound;
pub(crate) mod room;
pub(crate) mod sharper_bound;
mod step;
pub(crate) mod true_ratio;
