//! The families that read a file.

mod cache;
mod dialect;
mod instance_file;
mod trace;

pub(crate) use cache::FileCache;
pub(crate) use instance_file::InstanceFile;
pub(crate) use trace::Trace;
