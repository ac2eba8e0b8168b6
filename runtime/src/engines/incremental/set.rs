use crate::base::jagged::Jagged;
use crate::base::rows::{bit, ones};

/// A set of constituents or of terminals. With `bitvec` in place of these plain words, parsing with
/// GF's resource grammars takes a tenth more instructions.
#[derive(Clone, Default)]
pub struct Set(Vec<u64>);

impl Set {
    pub fn reset(&mut self, size: usize) {
        self.0.clear();
        self.0.resize(size.div_ceil(64), 0);
    }

    #[inline]
    pub fn contains(&self, member: u32) -> bool {
        self.0.get(member as usize / 64).is_some_and(|word| word & bit(member as usize) != 0)
    }

    /// Whether it is new.
    #[inline]
    pub fn insert(&mut self, member: u32) -> bool {
        let is_new = !self.contains(member);
        self.0[member as usize / 64] |= bit(member as usize);
        is_new
    }

    pub fn join(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(word, other)| *word |= other);
    }

    pub fn members(&self) -> impl Iterator<Item = u32> {
        let words = self.0.iter().zip(0..);
        words.flat_map(|(&word, at)| ones(word).map(move |bit| 64 * at + bit as u32))
    }

    /// Adds those in the lists, and all that `next` leads to from a new member.
    pub fn spread(&mut self, lists: Vec<&[u32]>, next: &Jagged<u32>) {
        let mut found: Vec<u32> = lists.concat();
        found.retain(|&member| self.insert(member));
        let mut done = 0;
        while let Some(&member) = found.get(done) {
            for &other in &next[member as usize] {
                if !self.contains(other) {
                    self.insert(other);
                    found.push(other);
                }
            }
            done += 1;
        }
    }
}
