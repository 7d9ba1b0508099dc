//! Slackline's own claims. A file with a `TOPIC` joins the list in `topics.rs`.

mod ceiling;
pub(crate) mod sharper_bound;
pub(crate) mod true_ratio;
