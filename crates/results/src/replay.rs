//! The commands that repeat a run.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use crate::Row;

type Commands = dyn Fn(&Row, &Path) -> String + Send + Sync;

/// Gives the shell commands that replay a row. Only the sweep knows where its code is kept.
#[derive(Clone, Default)]
pub struct Replay(Option<Arc<Commands>>);

impl Replay {
    /// `commands` works as [`commands`](Self::commands) does.
    pub fn new(commands: impl Fn(&Row, &Path) -> String + Send + Sync + 'static) -> Self {
        Self(Some(Arc::new(commands)))
    }

    /// One command on each line, for a shell that reaches the sweep's folder as `folder`.
    pub fn commands(&self, row: &Row, folder: &Path) -> Option<String> {
        self.0.as_ref().map(|commands| commands(row, folder))
    }
}

impl fmt::Debug for Replay {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Replay")
    }
}
