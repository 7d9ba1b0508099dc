//! Measures how long another process has had, which leaves out the time that both were suspended.

use std::time::{Duration, Instant};

/// The watch is read far more often than this, unless a batch system or Ctrl-Z has stopped us.
const LONGEST_STEP: Duration = Duration::from_millis(200);

pub(super) struct Stopwatch {
    last_read: Instant,
    total: Duration,
}

impl Stopwatch {
    pub(super) fn start() -> Self {
        Self { last_read: Instant::now(), total: Duration::ZERO }
    }

    pub(super) fn read(&mut self) -> Duration {
        let now = Instant::now();
        self.total += (now - self.last_read).min(LONGEST_STEP);
        self.last_read = now;
        self.total
    }

    /// The time since the last reading does not count.
    pub(super) fn skip(&mut self) {
        self.last_read = Instant::now();
    }
}
