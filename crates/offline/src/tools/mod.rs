//! The data structures that the methods are built from.

pub(crate) mod profile;
pub(crate) mod queues;
pub(crate) mod trail;
