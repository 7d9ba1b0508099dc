//! Tests that reach inside the solver, to run its methods one by one.

mod bounds;
#[path = "../../tests/offline/enumeration.rs"]
mod enumeration;
mod instances;
mod large;
mod methods;
#[path = "../../tests/offline/support.rs"]
mod support;
