//! Instance files: CSV, read as people save it and written plainly.

mod decimal_mark;
mod header;
mod non_jobs;
mod read;
mod write;
