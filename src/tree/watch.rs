//! Keeps the drawing and writing of a tree to the limits of its input.
//!
//! Drawing returns no error. Past a limit its loops end early instead, and whoever has set the
//! watch asks it afterwards, and throws the unfinished picture away.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use rangeguide_runtime::base::budget::{Budget, Limit};

const BYTES_PER_CHECK: usize = 1 << 16;
/// A text is copied on its way out.
const COPIES_OF_TEXT: usize = 3;

/// The default has no limits. Clones count together.
#[derive(Clone, Default)]
pub struct Watch(Option<Arc<Meter>>);

struct Meter {
    budget: Budget,
    bytes: AtomicUsize,
    reached: OnceLock<Limit>,
}

impl Meter {
    fn check(&self, bytes: usize) {
        if let Err(limit) = self.budget.check(bytes) {
            _ = self.reached.set(limit);
        }
    }
}

impl Watch {
    #[cfg(feature = "cli")]
    pub fn new(budget: Budget) -> Self {
        Self(Some(Arc::new(Meter { budget, bytes: 0.into(), reached: OnceLock::new() })))
    }

    /// Notes that so many more bytes have been filled.
    pub fn count(&self, bytes: usize) {
        if let Some(meter) = &self.0 {
            let total = meter.bytes.fetch_add(bytes, Relaxed) + bytes;
            if total % BYTES_PER_CHECK < bytes {
                meter.check(total);
            }
        }
    }

    /// Notes that so many more bytes of the output have been written.
    pub fn count_text(&self, bytes: usize) {
        self.count(COPIES_OF_TEXT * bytes);
    }

    /// Adds a piece to the output.
    pub fn write(&self, text: &mut String, piece: &str) {
        self.count_text(piece.len());
        text.push_str(piece);
    }

    /// Reads the clock, for work that fills no memory.
    pub fn has_time(&self) -> bool {
        self.0.iter().for_each(|meter| meter.check(0));
        self.goes_on()
    }

    pub fn reached(&self) -> Option<Limit> {
        self.0.as_ref()?.reached.get().copied()
    }

    pub fn goes_on(&self) -> bool {
        self.reached().is_none()
    }
}
