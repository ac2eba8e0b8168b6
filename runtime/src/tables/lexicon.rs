//! The lexicon of a lexicalized grammar: from words to the pre-terminals that they can be.

use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use crate::ids::{ClassId, EntryId, TerminalId};
use crate::jagged::Jagged;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Lexicon {
    /// All words end to end, in sorted order.
    pub spellings: String,
    pub words: Vec<Word>,
    /// Lists of readings, which many words share. List 0 is empty.
    pub readings: Jagged<Reading>,
    /// The readings of a word that the lexicon lacks.
    pub unknown: u32,
    /// The classes that each entry selects.
    pub entries: Jagged<Selected>,
    /// The pre-terminals of each class, from left to right.
    pub classes: Jagged<TerminalId>,
    /// For each terminal that is a pre-terminal, its class and its place in it.
    pub anchors: Vec<Option<(ClassId, u8)>>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Word {
    /// Where it ends in [`Lexicon::spellings`].
    pub end: u32,
    pub as_written: u32,
    /// The readings that it lends to the same word with capitals.
    pub with_capitals: u32,
}

/// A word as one anchor of an entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Reading {
    pub entry: EntryId,
    pub anchor: u8,
    /// Whether the word calls up the entry, or only takes part once another anchor has.
    pub leads: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Selected {
    pub class: ClassId,
    /// For each pre-terminal of the class, the anchor of the entry that fills it.
    pub anchors: SmallVec<[u8; 8]>,
}

impl Lexicon {
    /// Looks a word up as written, then in lower case.
    pub fn readings_of(&self, word: &str) -> &[Reading] {
        let list = match self.find(word) {
            Some(found) => found.as_written,
            None => match self.find(&word.to_lowercase()) {
                Some(found) if found.with_capitals != 0 => found.with_capitals,
                _ => self.unknown,
            },
        };
        &self.readings[list as usize]
    }

    fn spelling(&self, index: usize) -> &str {
        let start = index.checked_sub(1).map_or(0, |before| self.words[before].end);
        &self.spellings[start as usize..self.words[index].end as usize]
    }

    fn find(&self, word: &str) -> Option<&Word> {
        let (mut low, mut high) = (0, self.words.len());
        while low < high {
            let middle = low.midpoint(high);
            match self.spelling(middle).cmp(word) {
                std::cmp::Ordering::Less => low = middle + 1,
                std::cmp::Ordering::Equal => return Some(&self.words[middle]),
                std::cmp::Ordering::Greater => high = middle,
            }
        }
        None
    }
}
