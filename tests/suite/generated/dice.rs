//! A seeded generator (SplitMix64), so that every run has the same cases.

use std::ops::RangeInclusive;

pub struct Dice(u64);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % bound as u64) as usize
    }

    pub fn within(&mut self, range: RangeInclusive<usize>) -> usize {
        range.start() + self.below(range.end() - range.start() + 1)
    }

    pub fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == 0
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    /// Puts the value anywhere in the list.
    pub fn insert<T>(&mut self, list: &mut Vec<T>, value: T) {
        list.insert(self.below(list.len() + 1), value);
    }

    pub fn letter(&mut self) -> char {
        self.pick(&['a', 'b'])
    }

    pub fn word(&mut self, lengths: RangeInclusive<usize>) -> String {
        (0..self.within(lengths)).map(|_| self.letter()).collect()
    }
}
