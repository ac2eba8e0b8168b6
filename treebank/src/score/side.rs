//! The gold trees or the parsed ones, as a stream with a way to look ahead.

use std::collections::VecDeque;

use crate::formats::Located;

/// What stands in one place of a treebank.
#[derive(Clone)]
pub enum Slot {
    Tree(Located),
    /// A line between trees, which may stand for a failed parse.
    Blank,
    /// A tree without words, which does.
    Empty,
    /// A tree that could not be read, and has been reported.
    Broken,
}

impl Slot {
    pub fn tree(&self) -> Option<&Located> {
        if let Self::Tree(located) = self { Some(located) } else { None }
    }
}

pub struct Side<'a> {
    slots: Box<dyn Iterator<Item = Slot> + 'a>,
    /// Each with the number of blank lines before it.
    ahead: VecDeque<(usize, Slot)>,
    blanks_at_end: usize,
    /// How many trees have been read.
    count: usize,
}

impl<'a> Side<'a> {
    pub fn new(slots: impl Iterator<Item = Slot> + 'a) -> Self {
        Self { slots: Box::new(slots.fuse()), ahead: VecDeque::new(), blanks_at_end: 0, count: 0 }
    }

    /// Reads on until so many slots are ahead, and says whether there are.
    pub fn fill(&mut self, count: usize) -> bool {
        while self.ahead.len() < count {
            match self.slots.next() {
                None => return false,
                Some(Slot::Blank) => self.blanks_at_end += 1,
                Some(slot) => {
                    self.ahead.push_back((std::mem::take(&mut self.blanks_at_end), slot));
                    self.count += 1;
                }
            }
        }
        true
    }

    /// Among the slots that [`Self::fill`] has read.
    pub fn get(&self, index: usize) -> Option<&Slot> {
        self.ahead.get(index).map(|(_, slot)| slot)
    }

    pub fn tree(&self, index: usize) -> Option<&Located> {
        self.get(index)?.tree()
    }

    pub fn pop(&mut self) -> Option<Slot> {
        self.fill(1);
        self.ahead.pop_front().map(|(_, slot)| slot)
    }

    pub fn pop_tree(&mut self) -> Option<Located> {
        if let Slot::Tree(located) = self.pop()? { Some(located) } else { None }
    }

    /// The blank lines before the next slot, or before the end. They are counted only once.
    pub fn take_blanks(&mut self) -> usize {
        self.fill(1);
        std::mem::take(self.ahead.front_mut().map_or(&mut self.blanks_at_end, |(blanks, _)| blanks))
    }

    /// Of all its trees. It reads to the end.
    pub fn total(&mut self) -> usize {
        while self.pop().is_some() {}
        self.count
    }
}
