//! The exact model: numbers, instance files, the slack test and the checker.

mod check;
mod columns;
mod edf;
mod fuzz;
mod limits;
mod numbers;
mod refusals;
mod slack;
mod spellings;
mod support;
mod weights;
