//! Instance files: CSV, read as people save it and written plainly.

mod header;
mod non_jobs;
mod read;
mod times;
mod weights;
mod write;
