//! Many short lists in one allocation.

use std::ops::{Index, Range};

use serde::{Deserialize, Deserializer, Serialize, de};

/// A list of lists, stored end to end.
#[derive(Clone, Debug, Serialize)]
pub struct Jagged<T> {
    bounds: Vec<u32>,
    items: Vec<T>,
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Jagged<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (bounds, items): (Vec<u32>, Vec<T>) = Deserialize::deserialize(deserializer)?;
        let covers_items = bounds.first() == Some(&0)
            && bounds.last().is_some_and(|&end| end as usize == items.len());
        if covers_items && bounds.is_sorted() {
            Ok(Self { bounds, items })
        } else {
            Err(de::Error::custom("lists do not lie end to end"))
        }
    }
}

impl<T> Default for Jagged<T> {
    fn default() -> Self {
        Self { bounds: vec![0], items: Vec::new() }
    }
}

impl<T> Jagged<T> {
    /// Cuts `items` at each of `ends`.
    pub fn from_ends(ends: impl IntoIterator<Item = u32>, items: Vec<T>) -> Self {
        Self { bounds: std::iter::once(0).chain(ends).collect(), items }
    }

    /// From `(list, item)` pairs that are sorted by list.
    pub fn from_sorted(lists: usize, pairs: impl ExactSizeIterator<Item = (usize, T)>) -> Self {
        let (mut bounds, mut items) =
            (Vec::with_capacity(lists + 1), Vec::with_capacity(pairs.len()));
        for (list, item) in pairs {
            bounds.resize(list + 1, items.len() as u32);
            items.push(item);
        }
        bounds.resize(lists + 1, items.len() as u32);
        Self { bounds, items }
    }

    /// The same lists of other items.
    pub fn map<U>(&self, convert: impl FnMut(&T) -> U) -> Jagged<U> {
        Jagged { bounds: self.bounds.clone(), items: self.items.iter().map(convert).collect() }
    }

    pub fn into_map<U>(self, convert: impl FnMut(T) -> U) -> Jagged<U> {
        Jagged { bounds: self.bounds, items: self.items.into_iter().map(convert).collect() }
    }

    /// The number of lists.
    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub fn push(&mut self, list: impl IntoIterator<Item = T>) {
        self.items.extend(list);
        self.bounds.push(self.items.len() as u32);
    }

    pub fn reserve(&mut self, lists: usize, items: usize) {
        self.bounds.reserve(lists);
        self.items.reserve(items);
    }

    /// How many items it has room for.
    pub fn capacity(&self) -> usize {
        self.items.capacity()
    }

    pub fn clear(&mut self) {
        self.bounds.truncate(1);
        self.items.clear();
    }

    /// Where a list lies in [`Self::items`].
    #[inline]
    pub fn range(&self, list: usize) -> Range<usize> {
        self.bounds[list] as usize..self.bounds[list + 1] as usize
    }

    pub fn get(&self, list: usize) -> Option<&[T]> {
        (list < self.len()).then(|| &self[list])
    }

    /// The items of all lists.
    pub fn items(&self) -> &[T] {
        &self.items
    }

    pub fn iter(&self) -> impl Iterator<Item = &[T]> {
        (0..self.len()).map(|list| &self[list])
    }
}

impl<T: Copy> Jagged<T> {
    #[inline(always)]
    pub fn push_slice(&mut self, list: &[T]) {
        self.items.extend_from_slice(list);
        self.bounds.push(self.items.len() as u32);
    }

    /// Sorts `(list, item)` pairs into `lists` lists, keeping their order within each.
    pub fn grouped(lists: usize, pairs: &[(u32, T)]) -> Self {
        let mut bounds = vec![0u32; lists + 1];
        for &(list, _) in pairs {
            bounds[list as usize] += 1;
        }
        for list in 0..lists {
            bounds[list + 1] += bounds[list];
        }
        let mut items: Vec<T> = pairs.iter().map(|&(_, item)| item).collect();
        for &(list, item) in pairs.iter().rev() {
            bounds[list as usize] -= 1;
            items[bounds[list as usize] as usize] = item;
        }
        Self { bounds, items }
    }
}

impl<T> Index<usize> for Jagged<T> {
    type Output = [T];

    #[inline]
    fn index(&self, list: usize) -> &[T] {
        &self.items[self.range(list)]
    }
}

impl<T, List: IntoIterator<Item = T>> FromIterator<List> for Jagged<T> {
    fn from_iter<Lists: IntoIterator<Item = List>>(lists: Lists) -> Self {
        let mut jagged = Self::default();
        lists.into_iter().for_each(|list| jagged.push(list));
        jagged
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn grouping_keeps_order_and_empty_lists() {
        let jagged = Jagged::grouped(4, &[(2, 'a'), (0, 'b'), (2, 'c')]);
        let lists: Vec<&[char]> = jagged.iter().collect();
        assert_eq!(lists, [&['b'][..], &[], &['a', 'c'], &[]]);
    }
}
