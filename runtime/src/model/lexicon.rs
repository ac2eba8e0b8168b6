//! The lexicon of a lexicalized grammar: from words to the pre-terminals that they can be.

use smallvec::SmallVec;

use crate::base::ids::{ClassId, EntryId, TerminalId};
use crate::base::jagged::Jagged;
use crate::input::lattice::Token;

#[derive(Clone, Debug, Default)]
pub struct Lexicon {
    /// All words end to end, in sorted order.
    pub spellings: String,
    pub words: Vec<Word>,
    /// Lists of readings, which many words share. List 0 is empty.
    pub readings: Jagged<Reading>,
    /// The readings of a word that the lexicon lacks.
    pub unknown: u32,
    /// The readings of a word that it lacks with the tag that the word was given.
    pub guessed: u32,
    /// Each tag with a label of anchors that it stands for, sorted.
    pub tags: Vec<(String, u32)>,
    /// The classes that each entry selects.
    pub entries: Jagged<Selected>,
    /// The constraint on features that each entry has.
    pub constraints: Vec<u32>,
    /// The pre-terminals of each class, from left to right.
    pub classes: Jagged<TerminalId>,
    /// For each terminal, what it anchors if it is a pre-terminal.
    pub anchors: Vec<Option<Anchor>>,
}

#[derive(Clone, Copy, Debug)]
pub struct Anchor {
    pub class: ClassId,
    /// Its place among the anchors of the class.
    pub place: u8,
    pub label: u32,
}

#[derive(Clone, Copy, Debug)]
pub struct Word {
    /// Where it ends in [`Lexicon::spellings`].
    pub end: u32,
    pub as_written: u32,
    /// The readings that it lends to the same word with capitals.
    pub with_capitals: u32,
}

/// A word as one anchor of an entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Reading {
    pub entry: EntryId,
    pub anchor: u8,
    /// Whether the word calls up the entry, or only takes part once another anchor has.
    pub leads: bool,
    /// The features of this form of the word.
    pub inflection: u32,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Selected {
    pub class: ClassId,
    /// For each pre-terminal of the class, the anchor of the entry that fills it.
    pub anchors: SmallVec<[u8; 8]>,
}

impl Lexicon {
    /// What a pre-terminal anchors, if its trees have other anchors too.
    pub fn tied_anchor(&self, terminal: TerminalId) -> Option<Anchor> {
        self.anchors[terminal.index()].filter(|anchor| self.classes[anchor.class.index()].len() > 1)
    }

    /// Sorted by entry. Some of them may not fit the token's tag.
    pub fn readings_for(&self, token: &Token) -> &[Reading] {
        let listed = if token.preterminal.is_some() { &[] } else { self.readings_of(&token.word) };
        let fits =
            |reading: &Reading| self.preterminals(reading, token.tag.as_deref()).next().is_some();
        if token.tag.is_none() || listed.iter().any(fits) {
            listed
        } else {
            &self.readings[self.guessed as usize]
        }
    }

    /// The pre-terminals of a reading that fit a tag.
    pub fn preterminals<'a>(
        &'a self,
        reading: &'a Reading,
        tag: Option<&'a str>,
    ) -> impl Iterator<Item = TerminalId> + 'a {
        let all = self.entries[reading.entry.index()].iter().filter_map(|selected| {
            let place = selected.anchors.iter().position(|&anchor| anchor == reading.anchor)?;
            Some(self.classes[selected.class.index()][place])
        });
        all.filter(move |terminal| {
            let Some((tag, anchor)) = tag.zip(self.anchors[terminal.index()]) else { return true };
            self.tags
                .binary_search_by(|(own, label)| (own.as_str(), *label).cmp(&(tag, anchor.label)))
                .is_ok()
        })
    }

    /// Whether the word has readings of its own, as written or in lower case.
    pub fn lists(&self, word: &str) -> bool {
        self.listed(word).is_some()
    }

    pub fn spellings(&self) -> impl Iterator<Item = &str> {
        (0..self.words.len()).map(|index| self.spelling(index))
    }

    /// Looks a word up as written, then in lower case.
    fn listed(&self, word: &str) -> Option<u32> {
        match self.find(word) {
            Some(found) => Some(found.as_written),
            None => Some(self.find(&word.to_lowercase())?.with_capitals).filter(|&list| list != 0),
        }
    }

    fn readings_of(&self, word: &str) -> &[Reading] {
        &self.readings[self.listed(word).unwrap_or(self.unknown) as usize]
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
