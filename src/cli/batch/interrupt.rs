//! Ctrl-C, and the signal with which a scheduler ends a job.

use std::ffi::c_int;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use crate::cli::outcome::{Failure, end_by_signal};

/// Puts a signal off until the output is at the end of a line. A second one is not put off.
pub struct Interrupt {
    /// One that has come and has not been reported, or else 0.
    signal: Arc<AtomicUsize>,
    is_fatal: Arc<AtomicBool>,
}

impl Interrupt {
    pub fn watch() -> Self {
        let watch = Self { signal: Arc::default(), is_fatal: Arc::default() };
        for signal in [SIGINT, SIGTERM].into_iter().filter(|&signal| !is_ignored(signal)) {
            // Without a handler the signal still ends the run, only less tidily.
            let _ = flag::register_conditional_default(signal, watch.is_fatal.clone())
                .and_then(|_| flag::register(signal, watch.is_fatal.clone()))
                .and_then(|_| flag::register_usize(signal, watch.signal.clone(), signal as usize));
        }
        watch
    }

    pub fn check(&self) -> Result<(), Failure> {
        match self.signal.swap(0, Ordering::Relaxed) {
            0 => Ok(()),
            signal => Err(Failure::Signal(signal as u8, "interrupted".into())),
        }
    }
}

impl Drop for Interrupt {
    /// Ctrl-C also ends the program that feeds a pipe, so an input that ends with it is not whole.
    fn drop(&mut self) {
        self.is_fatal.store(true, Ordering::Relaxed);
        if let Err(Failure::Signal(signal, _)) = self.check() {
            end_by_signal(signal);
        }
    }
}

/// A shell starts its background jobs so, to keep Ctrl-C from them.
#[cfg(unix)]
#[allow(unsafe_code)]
fn is_ignored(signal: c_int) -> bool {
    // SAFETY: All zeros are a valid `sigaction`. Without a new action, the call only fills it in.
    unsafe {
        let mut current: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut current) == 0
            && current.sa_sigaction == libc::SIG_IGN
    }
}

#[cfg(not(unix))]
fn is_ignored(_: c_int) -> bool {
    false
}
