//! The items that are not final yet, in the order of their estimated totals.

use std::collections::BinaryHeap;

use super::{Cost, ItemId};

/// Of equal totals the newest comes first, which leads to the goal soonest.
#[derive(Debug, Default)]
pub struct Agenda(BinaryHeap<u128>);

impl Agenda {
    #[inline]
    pub fn push(&mut self, total: Cost, item: ItemId) {
        self.0.push(u128::from(!total) << 32 | u128::from(item));
    }

    #[inline]
    pub fn pop(&mut self) -> Option<(Cost, ItemId)> {
        self.0.pop().map(|entry| (!((entry >> 32) as Cost), entry as ItemId))
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn bytes(&self) -> usize {
        self.0.len() * size_of::<u128>()
    }
}
