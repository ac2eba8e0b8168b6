//! Brings the memory of a forest back to the engine that filled it. Fresh pages from the system
//! would cost a third of the time that filling them takes.

use std::sync::{Arc, Mutex};

use super::Forest;

/// Holds the lists of the last forest, once that is dropped.
#[derive(Default)]
pub(crate) struct Spare(Arc<Mutex<Forest>>);

impl Spare {
    /// An empty forest, whose memory comes back here.
    pub fn take(&self) -> Forest {
        let mut forest = Forest::default();
        if let Ok(mut spare) = self.0.lock() {
            forest.swap_lists(&mut spare);
        }
        forest.parts.clear();
        forest.boundaries.clear();
        forest.steps.clear();
        forest.home = Arc::downgrade(&self.0);
        forest
    }
}

impl Forest {
    /// A forest may be kept for long, so that a small one must not hold the memory of a large one.
    pub(crate) fn fitted(self) -> Self {
        if self.steps.items().len() >= self.steps.capacity() / 4 {
            return self;
        }
        let mut copy = self.clone();
        copy.home = Default::default();
        copy
    }

    fn swap_lists(&mut self, other: &mut Self) {
        std::mem::swap(&mut self.parts, &mut other.parts);
        std::mem::swap(&mut self.boundaries, &mut other.boundaries);
        std::mem::swap(&mut self.steps, &mut other.steps);
    }
}

impl Drop for Forest {
    fn drop(&mut self) {
        if let Some(home) = self.home.upgrade()
            && let Ok(mut spare) = home.lock()
            && spare.steps.capacity() < self.steps.capacity()
        {
            self.swap_lists(&mut spare);
        }
    }
}
