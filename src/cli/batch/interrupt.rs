//! Ctrl-C, and the signal with which a scheduler ends a job.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use crate::cli::outcome::Failure;

/// Puts a signal off until the output is at the end of a line. A second one is not put off.
pub struct Interrupt {
    signal: Arc<AtomicUsize>,
    is_fatal: Arc<AtomicBool>,
}

impl Interrupt {
    pub fn watch() -> Self {
        let watch = Self { signal: Arc::default(), is_fatal: Arc::default() };
        for signal in [SIGINT, SIGTERM] {
            // Without a handler the signal still ends the run, only less tidily.
            let _ = flag::register_conditional_default(signal, watch.is_fatal.clone())
                .and_then(|_| flag::register(signal, watch.is_fatal.clone()))
                .and_then(|_| flag::register_usize(signal, watch.signal.clone(), signal as usize));
        }
        watch
    }

    pub fn check(&self) -> Result<(), Failure> {
        match self.signal.load(Ordering::Relaxed) {
            0 => Ok(()),
            signal => Err(Failure::Signal(signal as u8, "interrupted".into())),
        }
    }
}

impl Drop for Interrupt {
    fn drop(&mut self) {
        self.is_fatal.store(true, Ordering::Relaxed);
    }
}
