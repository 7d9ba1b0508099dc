//! The system calls that the standard library lacks.
#![expect(unsafe_code, reason = "each call takes only numbers, or a value that outlives it")]

use std::io;
use std::os::fd::{AsRawFd, BorrowedFd};
use std::os::unix::process::CommandExt;
use std::process::Command;
use std::time::Duration;

/// The process will lead a session and a process group of its own, and so have no terminal. In a
/// mere background group, touching the terminal would stop it.
pub(super) fn detach(command: &mut Command) -> &mut Command {
    // SAFETY: `setsid` may be called between `fork` and `exec`.
    unsafe { command.pre_exec(|| checked(libc::setsid())) }
}

/// Nothing happens if the group has no process left.
pub(super) fn signal_group(leader: u32, signal: i32) {
    // SAFETY: it touches no memory.
    unsafe { libc::killpg(leader as libc::pid_t, signal) };
}

pub(super) fn set_nonblocking(pipe: BorrowedFd) -> io::Result<()> {
    // SAFETY: the descriptor is open.
    checked(unsafe { libc::fcntl(pipe.as_raw_fd(), libc::F_SETFL, libc::O_NONBLOCK) })
}

/// Sleeps until one pipe can be read or the other written, for at most `time`. True if so.
pub(super) fn wait(
    to_read: Option<BorrowedFd>,
    to_write: Option<BorrowedFd>,
    time: Duration,
) -> bool {
    let mut pipes = [(to_read, libc::POLLIN), (to_write, libc::POLLOUT)].map(|(pipe, events)| {
        libc::pollfd { fd: pipe.map_or(-1, |pipe| pipe.as_raw_fd()), events, revents: 0 }
    });
    // SAFETY: the array has the length that is given.
    unsafe { libc::poll(pipes.as_mut_ptr(), 2, time.as_millis() as libc::c_int) > 0 }
}

fn checked(result: libc::c_int) -> io::Result<()> {
    if result < 0 { Err(io::Error::last_os_error()) } else { Ok(()) }
}
