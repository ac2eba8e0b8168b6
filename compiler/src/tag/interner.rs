//! Numbers for values, the same for equal ones.

use std::borrow::Borrow;
use std::hash::Hash;

use rustc_hash::FxHashMap;

pub struct Interner<T> {
    pub values: Vec<T>,
    numbers: FxHashMap<T, u32>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { values: Vec::new(), numbers: FxHashMap::default() }
    }
}

impl<T: Eq + Hash> Interner<T> {
    pub fn number<Key>(&mut self, key: &Key) -> u32
    where
        Key: Eq + Hash + ToOwned<Owned = T> + ?Sized,
        T: Borrow<Key>,
    {
        if let Some(&known) = self.numbers.get(key) {
            return known;
        }
        let number = self.add(key.to_owned());
        self.numbers.insert(key.to_owned(), number);
        number
    }

    /// A number that no equal value will share.
    pub fn add(&mut self, value: T) -> u32 {
        self.values.push(value);
        self.values.len() as u32 - 1
    }
}
