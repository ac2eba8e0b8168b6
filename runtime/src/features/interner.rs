//! Lists of numbers, each stored once.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::base::jagged::Jagged;

#[derive(Default)]
pub struct Interner {
    lists: Jagged<u32>,
    /// Each with its hash, which spares most looks at a list.
    numbers: HashTable<(u32, u32)>,
}

impl Interner {
    pub fn number(&mut self, list: &[u32]) -> u32 {
        let Self { lists, numbers } = self;
        let hash = FxBuildHasher.hash_one(list) as u32;
        let widened = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        let is_same =
            |&(stored, known): &(u32, u32)| stored == hash && lists[known as usize] == *list;
        let entry = numbers
            .entry(widened(hash), is_same, |&(stored, _)| widened(stored))
            .or_insert_with(|| {
                lists.push(list.iter().copied());
                (hash, lists.len() as u32 - 1)
            });
        entry.get().1
    }

    #[inline]
    pub fn list(&self, number: u32) -> &[u32] {
        &self.lists[number as usize]
    }

    pub fn bytes(&self) -> usize {
        4 * self.lists.items().len() + 16 * self.lists.len()
    }
}
