//! The claims on made-up rows, and a reproduction with a broken algorithm.

mod claims;
mod conclusion;
mod figures;
mod room;
mod weights;
