//! The data structures that the methods are built from.

pub(crate) mod backlog;
pub(crate) mod band;
pub(crate) mod beam;
pub(crate) mod diagram;
pub(crate) mod edf;
pub(crate) mod fleet;
pub(crate) mod grid;
pub(crate) mod lane;
mod layout;
pub(crate) mod market;
mod merger;
pub(crate) mod metropolis;
pub(crate) mod network;
pub(crate) mod prices;
pub(crate) mod profile;
pub(crate) mod queues;
pub(crate) mod successors;
pub(crate) mod trail;
pub(crate) mod weights;
