//! The worker's side. CBC can abort, overrun its time limit and print, and is not safe in threads,
//! so it runs in copies of the calling program. Each reads programmes and answers, a line for each.

use std::io::{self, Write};
use std::sync::{OnceLock, mpsc};
use std::{env, process, thread};

use super::cbc::Programme;

/// Set in a worker's environment.
pub(super) const WORKER_VARIABLE: &str = "SLACKLINE_MILP_WORKER";
/// It tells an answer from what else the program prints.
pub(super) const ANSWER_PREFIX: &str = "slackline-answer ";

/// The arguments with which this program gets to `serve_if_worker`. Unset until it has got there.
pub(super) static ARGUMENTS: OnceLock<Vec<String>> = OnceLock::new();

pub(crate) fn is_available() -> bool {
    ARGUMENTS.get().is_some()
}

/// Lets this program be its own MILP worker. Call it first in `main`.
///
/// It returns at once unless this process was started as a worker; then it never returns. A program
/// that has not called it starts no workers, and [`Solver::Milp`](crate::Solver::Milp) is an error.
pub fn serve_if_worker() {
    serve_if_worker_with(&[]);
}

/// The same, for a program that gets to this call only if it is started with these `arguments`.
pub fn serve_if_worker_with(arguments: &[&str]) {
    if env::var_os(WORKER_VARIABLE).is_some() {
        serve();
    }
    ARGUMENTS.get_or_init(|| arguments.iter().map(|&argument| argument.into()).collect());
}

fn serve() -> ! {
    let (sender, requests) = mpsc::channel();
    // The input ends when the parent does, however it dies, and this thread sees that mid-solve.
    thread::spawn(move || {
        let _ = io::stdin().lines().map_while(Result::ok).try_for_each(|line| sender.send(line));
        process::exit(0)
    });
    for request in requests {
        let programme =
            serde_json::from_str::<Programme>(&request).map_err(|error| error.to_string());
        let answer = programme.and_then(|programme| programme.solve());
        let answer = serde_json::to_string(&answer).unwrap_or_default();
        if writeln!(io::stdout(), "\n{ANSWER_PREFIX}{answer}").is_err() {
            break;
        }
    }
    process::exit(0)
}
