//! Works without the GIL, and still answers Ctrl-C.

use std::cell::{Cell, OnceCell, RefCell};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use pyo3::prelude::*;

use crate::errors::{self, raise};

/// Looking for a signal takes the GIL, so it is not done more often.
pub const PAUSE: Duration = Duration::from_millis(50);

thread_local! {
    static LAST_LOOK: Cell<Instant> = Cell::new(Instant::now());
    /// What Python code has raised in the middle of this thread's work.
    static RAISED: RefCell<Option<PyErr>> = const { RefCell::new(None) };
    /// Set on the threads of a batch, which get no signals.
    static STOP: OnceCell<Arc<AtomicBool>> = const { OnceCell::new() };
}

/// For `Options::cancel_when`.
pub fn is_cancelled() -> bool {
    let is_stopped = STOP.with(|stop| stop.get().map(|stop| stop.load(Ordering::Relaxed)));
    if is_stopped.is_none() && LAST_LOOK.get().elapsed() > PAUSE {
        Python::attach(|py| py.check_signals()).unwrap_or_else(cancel_with);
        LAST_LOOK.set(Instant::now());
    }
    is_stopped == Some(true) || RAISED.with_borrow(Option::is_some)
}

/// Ends this thread's work, which then raises the error.
pub fn cancel_with(error: PyErr) {
    RAISED.with_borrow_mut(|raised| _ = raised.get_or_insert(error));
}

pub fn unless_raised<T>(result: T) -> PyResult<T> {
    RAISED.take().map_or(Ok(result), Err)
}

/// Runs work that asks [`is_cancelled`] as it goes.
pub fn run<T: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> Result<T, rangeguide::Error> + Send,
) -> PyResult<T> {
    LAST_LOOK.set(Instant::now());
    unless_raised(py.detach(work))?.map_err(raise)
}

/// Runs work that cannot be cancelled. After Ctrl-C its thread goes on to the end, unheeded.
pub fn run_apart<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce() -> Result<T, rangeguide::Error> + Send + 'static,
) -> PyResult<T> {
    let (slot, result) = mpsc::channel();
    thread::Builder::new().stack_size(rangeguide::pool::STACK_BYTES).spawn(move || {
        cancel_on(&Arc::default());
        _ = slot.send(work());
    })?;
    wait_for(py, result)?.map_err(raise)
}

/// From now on this thread looks for no signal, and its work is cancelled when `stop` is set.
pub fn cancel_on(stop: &Arc<AtomicBool>) {
    STOP.with(|flag| _ = flag.get_or_init(|| stop.clone()));
}

fn wait_for<T: Send>(py: Python<'_>, result: mpsc::Receiver<T>) -> PyResult<T> {
    py.detach(move || {
        loop {
            match result.recv_timeout(PAUSE) {
                Ok(result) => return Ok(result),
                Err(mpsc::RecvTimeoutError::Timeout) => Python::attach(|py| py.check_signals())?,
                Err(mpsc::RecvTimeoutError::Disconnected) => {
                    return Err(errors::Error::new_err(
                        "a thread stopped before its work was done",
                    ));
                }
            }
        }
    })
}
