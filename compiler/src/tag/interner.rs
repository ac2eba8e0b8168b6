//! Numbers for values, the same for equal ones.

use std::hash::Hash;

use indexmap::{Equivalent, IndexSet};
use rustc_hash::FxBuildHasher;

pub struct Interner<T> {
    /// The number of a value is its index.
    pub values: IndexSet<T, FxBuildHasher>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { values: IndexSet::default() }
    }
}

impl<T: Eq + Hash> Interner<T> {
    /// The key is copied only if it is new.
    pub fn number<Key>(&mut self, key: &Key) -> u32
    where
        Key: Hash + Equivalent<T> + ToOwned<Owned = T> + ?Sized,
    {
        let known = self.values.get_index_of(key);
        known.unwrap_or_else(|| self.values.insert_full(key.to_owned()).0) as u32
    }

    pub fn into_vec(self) -> Vec<T> {
        self.values.into_iter().collect()
    }
}
