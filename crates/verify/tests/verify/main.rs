//! The checker against enumeration, on certificates that no solver has made.

mod enumeration;
mod program;
mod refusals;
mod soundness;
mod writer;
