//! A child and whatever it starts. All of it ends with this value, or with this program.

use std::io::{self, Write};
use std::os::unix::process::CommandExt;
use std::process::{Child, ChildStdin, ChildStdout, Command, ExitStatus, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use super::system;

/// It is told the group. Its input ends if this program dies, in whatever way, and so does the
/// child's, which gets a moment to close its files.
const GUARD: &str = "trap '' TERM HUP; read -r group || exit; read -r _; command -p sleep 0.5; \
    kill -s KILL -- \"-$group\"";
/// How long a child has to end by itself once its input is closed.
pub(super) const FAREWELL: Duration = Duration::from_secs(2);

pub(super) struct Group {
    child: Child,
    /// When the child must have ended, once it has been dismissed.
    last_moment: Option<Instant>,
    _guard: Guard,
}

struct Guard(Child);

impl Group {
    /// With the child's output.
    pub(super) fn start(mut command: Command) -> io::Result<(Self, ChildStdout)> {
        let mut guard = Command::new("/bin/sh");
        guard.args(["-c", GUARD]).stdin(Stdio::piped()).stdout(Stdio::null());
        let guard = Guard(guard.stderr(Stdio::null()).process_group(0).spawn()?);
        command.stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = system::detach(&mut command).spawn()?;
        let told = guard.0.stdin.as_ref().map(|mut guard| writeln!(guard, "{}", child.id()));
        let output = child.stdout.take().expect("it was asked for");
        let group = Self { child, last_moment: None, _guard: guard };
        told.transpose().map(|_| (group, output))
    }

    /// The child's input, until it is dismissed.
    pub(super) fn input(&self) -> Option<&ChildStdin> {
        self.child.stdin.as_ref()
    }

    pub(super) fn is_alive(&mut self) -> bool {
        matches!(self.child.try_wait(), Ok(None))
    }

    /// Asks all of its processes to stop, also those that are suspended.
    pub(super) fn terminate(&self) {
        system::signal_group(self.child.id(), libc::SIGTERM);
        system::signal_group(self.child.id(), libc::SIGCONT);
    }

    /// Closes the child's input, which tells it to end. It has `time` for that.
    pub(super) fn dismiss(&mut self, time: Duration) -> Instant {
        self.child.stdin = None;
        *self.last_moment.get_or_insert_with(|| Instant::now() + time)
    }

    /// Dismisses the child, and tells how it ended, if it did so in time.
    pub(super) fn end(&mut self) -> Option<ExitStatus> {
        let last_moment = self.dismiss(FAREWELL);
        while self.is_alive() && Instant::now() < last_moment {
            sleep(Duration::from_millis(1));
        }
        self.child.try_wait().ok().flatten()
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        self.end();
        system::signal_group(self.child.id(), libc::SIGKILL);
        let _ = self.child.wait();
    }
}

impl Drop for Guard {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}
