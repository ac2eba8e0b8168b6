//! The memory that the trees of one parse take while somebody keeps them.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The sum of all shares that have not been dropped.
#[derive(Default)]
pub struct Held(Arc<AtomicUsize>);

/// What one holder has added to the sum. Dropping it takes that off again.
pub struct Share {
    sum: Arc<AtomicUsize>,
    bytes: AtomicUsize,
}

impl Held {
    pub fn bytes(&self) -> usize {
        self.0.load(Relaxed)
    }

    pub fn share(&self) -> Share {
        Share { sum: self.0.clone(), bytes: AtomicUsize::new(0) }
    }
}

impl Share {
    pub fn add(&self, bytes: usize) {
        self.bytes.fetch_add(bytes, Relaxed);
        self.sum.fetch_add(bytes, Relaxed);
    }
}

impl Drop for Share {
    fn drop(&mut self) {
        self.sum.fetch_sub(*self.bytes.get_mut(), Relaxed);
    }
}
