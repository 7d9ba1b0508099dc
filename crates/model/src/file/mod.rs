//! Instance files: CSV, read as people save it and written plainly.

mod decimal_mark;
mod header;
mod read;
mod write;
