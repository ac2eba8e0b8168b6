//! The final items of a search, listed where they can meet their partners.

use rustc_hash::FxHashMap;

use super::{Cost, ItemId};

/// An item, with what bounds the estimated total of any step that calls it.
#[derive(Clone, Copy, Debug)]
pub struct Partner {
    pub item: ItemId,
    /// For an active item, its rule and whether it is the first call of that.
    pub rule: u32,
    pub is_first_call: bool,
    /// See [`Meeting::mark`](super::joins::Meeting::mark).
    pub mark: i32,
    pub total: Cost,
    pub excess: Cost,
}

#[derive(Debug, Default)]
pub struct List {
    /// By their totals.
    pub passive: Vec<Partner>,
    pub waiting: Vec<Partner>,
}

#[derive(Debug, Default)]
pub struct Lists {
    ids: FxHashMap<u64, u32>,
    /// Those past the number of `ids` are empty, and keep their memory for later.
    lists: Vec<List>,
    listed: usize,
}

impl Lists {
    /// To add one partner to.
    #[inline]
    pub fn at(&mut self, key: u64) -> &mut List {
        let fresh = self.ids.len();
        let id = *self.ids.entry(key).or_insert(fresh as u32) as usize;
        if id == self.lists.len() {
            self.lists.push(List::default());
        }
        self.listed += 1;
        &mut self.lists[id]
    }

    pub fn clear(&mut self) {
        // Any list may be the long one next time, so that all would end up long.
        for partners in self.lists[..self.ids.len()].iter_mut().flat_map(List::both) {
            partners.clear();
            partners.shrink_to(16);
        }
        // Clearing takes time for the whole capacity, which one long input may have blown up.
        let needed = 4 * self.ids.len().max(1 << 8);
        self.ids.clear();
        self.ids.shrink_to(needed);
        self.listed = 0;
    }

    pub fn bytes(&self) -> usize {
        (self.listed + 6 * self.ids.len()) * size_of::<Partner>()
    }
}

impl List {
    fn both(&mut self) -> [&mut Vec<Partner>; 2] {
        [&mut self.passive, &mut self.waiting]
    }
}
