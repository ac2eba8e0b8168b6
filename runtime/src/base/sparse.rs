//! A table for all the ids of a grammar, at a cost that follows the few that one input uses.

/// Entries that have not been set since the last reset have their default value.
#[derive(Clone, Debug, Default)]
pub struct Sparse<T> {
    values: Vec<T>,
    /// The entries that may have another value.
    touched: Vec<u32>,
}

impl<T: Copy + Default + PartialEq> Sparse<T> {
    /// Gives all entries their default. Only the first call takes time for each of them.
    pub fn reset(&mut self, entries: usize) {
        for index in self.touched.drain(..) {
            self.values[index as usize] = T::default();
        }
        if self.values.len() < entries {
            self.values = vec![T::default(); entries];
        }
    }

    #[inline]
    pub fn get(&self, index: usize) -> T {
        self.values[index]
    }

    #[inline]
    pub fn entry(&mut self, index: usize) -> &mut T {
        let value = &mut self.values[index];
        if *value == T::default() {
            self.touched.push(index as u32);
        }
        value
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reset_forgets_all_entries_whatever_the_new_size() {
        let mut table = Sparse::<u32>::default();
        for entries in [3, 2, 5] {
            table.reset(entries);
            assert!((0..entries).all(|index| table.get(index) == 0));
            *table.entry(entries - 1) += 4;
            *table.entry(entries - 1) += 3;
            assert_eq!(table.get(entries - 1), 7);
        }
    }
}
