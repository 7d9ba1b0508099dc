//! Ctrl-C, SIGTERM and a closed terminal. No signal that can be caught leaves a draft behind.

use std::ffi::c_int;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::{env, mem, process, ptr, thread};

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ};
use signal_hook::iterator::{Handle, Signals};
use signal_hook::low_level::emulate_default_handler;
use slackline_model::disk;

use crate::output;

/// What the next Ctrl-C or SIGTERM does. Without one, the signal ends the process.
enum Reaction {
    Advise(String),
    Raise(Arc<AtomicBool>),
}

static REACTION: Mutex<Option<Reaction>> = Mutex::new(None);
static LISTENER: OnceLock<Handle> = OnceLock::new();

/// Starts the thread that reacts. If that fails, signals still end the process safely.
pub(crate) fn listen() {
    let Ok(mut signals) = Signals::new([SIGXFSZ]) else { return };
    let handle = signals.handle();
    if thread::Builder::new().spawn(move || signals.forever().for_each(react)).is_ok() {
        for signal in [SIGHUP, SIGINT, SIGTERM].into_iter().filter(|&it| !is_ignored(it)) {
            let _ = handle.add_signal(signal);
        }
        let _ = LISTENER.set(handle);
    }
}

/// From now on, Ctrl-C or SIGTERM prints `advice` and ends the process with 128 + its number.
///
/// Nothing needs winding up: the journal is complete at every moment, and workers end with us.
pub(crate) fn stop_on_signals(advice: String) {
    expect(Reaction::Advise(advice));
}

/// A flag that the first Ctrl-C or SIGTERM raises. The second ends the process.
pub(crate) fn flag() -> Arc<AtomicBool> {
    let flag = Arc::new(AtomicBool::new(false));
    expect(Reaction::Raise(flag.clone()));
    flag
}

/// The advice to repeat this process's command line.
pub(crate) fn run_again() -> String {
    let words: Vec<String> = env::args_os().map(output::shell_word).collect();
    format!("To resume, run the same command again:\n  {}", words.join(" "))
}

fn expect(reaction: Reaction) {
    *REACTION.lock().unwrap_or_else(PoisonError::into_inner) = Some(reaction);
    // A script's background job starts with SIGINT ignored, and may be sent one on purpose.
    for signal in [SIGINT, SIGTERM] {
        let _ = LISTENER.get().map(|listener| listener.add_signal(signal));
    }
}

fn react(signal: c_int) {
    // A quota on file size then gives the error of a full disk, and not a core dump.
    if signal == SIGXFSZ {
        return;
    }
    let reaction = REACTION.lock().unwrap_or_else(PoisonError::into_inner).take();
    match reaction.filter(|_| signal != SIGHUP) {
        Some(Reaction::Raise(flag)) => return flag.store(true, Relaxed),
        Some(Reaction::Advise(advice)) => {
            output::note(format_args!("\nStopped. Finished work is kept. {advice}"));
            disk::abandon_drafts();
        }
        None => {
            disk::abandon_drafts();
            // A shell stops its loop only if the signal itself has ended the command.
            let _ = emulate_default_handler(signal);
        }
    }
    process::exit(128 + signal);
}

/// As `nohup` arranges.
#[expect(unsafe_code, reason = "signal-hook cannot ask how a signal is handled")]
fn is_ignored(signal: c_int) -> bool {
    // SAFETY: zeros are a valid `sigaction`, and without a new action the call only fills it in.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}
