//! Each format of log, in the shapes that its writers give it. All jobs are invented.

mod accounting;
mod cases;
mod earlier;
mod json;
mod sacct;
mod support;
mod swf;
mod tables;
