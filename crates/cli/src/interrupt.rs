//! Ctrl-C and SIGTERM during a sweep.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;
use std::{env, process, thread};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use crate::output;

/// From now on, either signal prints `advice` and ends the process with status 128 + its number.
///
/// Nothing needs winding up: the journal is complete at every moment, and workers end with us.
pub(crate) fn stop_on_signals(advice: String) {
    let received = Arc::new(AtomicUsize::new(0));
    for signal in [SIGINT, SIGTERM] {
        // Without the handler, the signal still stops the sweep safely.
        let _ = flag::register_usize(signal, received.clone(), signal as usize);
    }
    // A quota on file size then gives the error of a full disk, and not a core dump.
    #[cfg(unix)]
    let _ = flag::register_usize(signal_hook::consts::SIGXFSZ, Arc::new(AtomicUsize::new(0)), 1);
    thread::spawn(move || {
        while received.load(Relaxed) == 0 {
            thread::sleep(Duration::from_millis(20));
        }
        output::note(format_args!("\nStopped. Finished work is kept. {advice}"));
        process::exit(128 + received.load(Relaxed) as i32);
    });
}

/// The advice to repeat this process's command line.
pub(crate) fn run_again() -> String {
    let words: Vec<String> = env::args_os().map(output::shell_word).collect();
    format!("To resume, run the same command again:\n  {}", words.join(" "))
}
