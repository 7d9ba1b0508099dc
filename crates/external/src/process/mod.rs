//! A child process that is asked and answers in lines. Nothing here waits without a limit.

mod group;
mod stopwatch;
mod system;

use std::io::{self, BufRead, BufReader, ErrorKind, Read, Write};
use std::os::fd::AsFd;
use std::os::unix::process::ExitStatusExt;
use std::process::{ChildStdout, Command};
use std::time::Duration;

use slackline_model::text::quoted;

use group::{FAREWELL, Group};
use stopwatch::Stopwatch;

/// How often a silent process is looked at.
const WATCH: Duration = Duration::from_millis(20);
/// How long a process that is told to stop has to say where it was.
const LAST_WORDS: Duration = Duration::from_secs(1);
/// How long an answer is polled for.
const POLLING: Duration = Duration::from_micros(100);
/// A batch system sends SIGTERM to every process of a job. Within this time it has reached us too,
/// and we have ended without recording a failure.
const OWN_TURN: Duration = Duration::from_secs(2);
const MAX_UNREAD_BYTES: usize = 1 << 26;

pub(crate) struct Process {
    group: Group,
    output: BufReader<ChildStdout>,
    /// What it wrote before it had read a whole request.
    early: io::Cursor<Vec<u8>>,
    line: Vec<u8>,
    limit: Duration,
    clock: Stopwatch,
    /// So many requests go by before the next answer is polled for.
    unpolled: u32,
    /// How many polls in a row have been in vain.
    misses: u32,
}

impl Process {
    /// Its first lines are due within `limit`.
    pub(crate) fn start(command: Command, limit: Duration) -> Result<Self, String> {
        let program = quoted(&command.get_program().to_string_lossy());
        let started = Group::start(command).and_then(|(group, output)| {
            group.input().map_or(Ok(()), |input| system::set_nonblocking(input.as_fd()))?;
            system::set_nonblocking(output.as_fd()).map(|()| (group, output))
        });
        let (group, output) = started.map_err(|error| {
            format!("{program} cannot be started ({error}); install it, or check its path")
        })?;
        Ok(Self {
            group,
            output: BufReader::new(output),
            early: Default::default(),
            line: Vec::new(),
            limit,
            clock: Stopwatch::start(),
            unpolled: 0,
            misses: 0,
        })
    }

    pub(crate) fn is_alive(&mut self) -> bool {
        self.group.is_alive()
    }

    /// Tells it to end. Dropping it waits for that, so several can end side by side.
    pub(crate) fn dismiss(&mut self) {
        self.group.dismiss(FAREWELL);
    }

    /// Sends `request`. Its answer is due within `limit`.
    pub(crate) fn ask(&mut self, request: &str, limit: Duration) -> Result<(), String> {
        self.limit = limit;
        self.restart_clock();
        self.tell(request)
    }

    /// Sends `text` within the present call, whose clock has stood still since its last line.
    pub(crate) fn tell(&mut self, text: &str) -> Result<(), String> {
        self.clock.skip();
        let mut rest = text.as_bytes();
        while let Some(mut input) = self.group.input().filter(|_| !rest.is_empty()) {
            match input.write(rest) {
                Ok(written) => rest = &rest[written..],
                Err(error) if is_pause(&error) => {
                    // It may be waiting for us to read.
                    let room = MAX_UNREAD_BYTES.saturating_sub(self.early.get_ref().len());
                    let mut some = self.output.by_ref().take(room.min(1 << 20) as u64);
                    let may_write_more = some.read_to_end(self.early.get_mut()).is_err();
                    let output = may_write_more.then(|| self.output.get_ref().as_fd());
                    system::wait(output, Some(input.as_fd()), WATCH);
                    if self.clock.read() > self.limit {
                        return Err(self.timed_out());
                    }
                }
                // It has ended, and reading tells why.
                Err(_) => break,
            }
        }
        self.poll();
        Ok(())
    }

    /// Waking from sleep takes longer than a quick answer does. Polling pays only while the other
    /// process has a core of its own, so it pauses ever longer while it is in vain.
    fn poll(&mut self) {
        if self.unpolled > 0 {
            self.unpolled -= 1;
            return;
        }
        let (end, mut is_silent) = (self.clock.read() + POLLING, true);
        while is_silent && self.clock.read() < end {
            is_silent = self.output.fill_buf().is_err_and(|error| is_pause(&error));
        }
        self.misses = if is_silent { (self.misses + 1).min(10) } else { 0 };
        self.unpolled = (1 << self.misses) - 1;
    }

    pub(crate) fn restart_clock(&mut self) {
        self.clock = Stopwatch::start();
    }

    /// How long the present call has taken.
    pub(crate) fn time_taken(&mut self) -> Duration {
        self.clock.read()
    }

    /// The next line of the answer. The line `error TEXT` is an error.
    pub(crate) fn line(&mut self) -> Result<&str, String> {
        match self.read_line(self.limit) {
            Ok(()) => {}
            Err(ErrorKind::TimedOut) => return Err(self.timed_out()),
            Err(ErrorKind::OutOfMemory) => return Err("it wrote a line without an end".into()),
            Err(_) => return Err(self.ended(None)),
        }
        match self.reported_error() {
            Some(text) => Err(self.ended(Some(text))),
            None => str::from_utf8(self.line.trim_ascii())
                .map_err(|_| "it wrote a line that is not UTF-8".into()),
        }
    }

    fn reported_error(&self) -> Option<String> {
        let text = self.line.trim_ascii().strip_prefix(b"error ")?;
        Some(String::from_utf8_lossy(text).replace('\x1f', "\n"))
    }

    fn read_line(&mut self, limit: Duration) -> Result<(), ErrorKind> {
        self.line.clear();
        if !self.early.get_ref().is_empty()
            && self.early.read_until(b'\n', &mut self.line).is_ok_and(|read| read == 0)
        {
            self.early = Default::default();
        }
        let mut was_alive = true;
        while self.line.last() != Some(&b'\n') {
            if self.output.buffer().is_empty() && self.clock.read() > limit {
                return Err(ErrorKind::TimedOut);
            }
            let bytes = match self.output.fill_buf() {
                Ok([]) => return Err(ErrorKind::UnexpectedEof),
                Ok(bytes) => bytes,
                // A process that it has started may keep the pipe open beyond its end.
                Err(error) if is_pause(&error) && was_alive => {
                    let is_ready = system::wait(Some(self.output.get_ref().as_fd()), None, WATCH);
                    was_alive = is_ready || self.group.is_alive();
                    self.clock.read();
                    continue;
                }
                Err(_) => return Err(ErrorKind::UnexpectedEof),
            };
            let end = bytes.iter().position(|&byte| byte == b'\n').map_or(bytes.len(), |at| at + 1);
            self.line.extend(&bytes[..end]);
            self.output.consume(end);
            if self.line.len() > MAX_UNREAD_BYTES {
                return Err(ErrorKind::OutOfMemory);
            }
        }
        Ok(())
    }

    fn timed_out(&mut self) -> String {
        self.group.terminate();
        self.restart_clock();
        let mut place = None;
        while place.is_none() && self.read_line(LAST_WORDS).is_ok() {
            place = self.reported_error();
        }
        self.group.dismiss(LAST_WORDS.saturating_sub(self.clock.read()));
        format!(
            "a call did not return within its limit of {}; look for an endless loop, or raise \
             --call-limit (in an experiment, `call_limit`){}",
            humantime::format_duration(self.limit),
            place.map_or(String::new(), |place| format!(". {place}"))
        )
    }

    /// Why it has stopped answering, if it `said` this itself.
    fn ended(&mut self, said: Option<String>) -> String {
        let status = self.group.end();
        let signal = status.and_then(|status| status.signal().or(status.code().map(|it| it - 128)));
        if signal == Some(libc::SIGTERM) {
            std::thread::sleep(OWN_TURN);
            return "its process was ended from outside, by SIGTERM; run it again".into();
        }
        said.unwrap_or_else(|| match status {
            Some(status) => format!("its process crashed or exited before it answered ({status})"),
            None => "its process closed its standard output before it answered".into(),
        })
    }
}

fn is_pause(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted)
}
