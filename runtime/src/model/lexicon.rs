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
    pub tags: Vec<TagLabel>,
    /// The classes that each entry selects.
    pub entries: Jagged<Selected>,
    /// The constraint on features that each entry has.
    pub constraints: Vec<u32>,
    /// The weight of each entry, as a natural logarithm.
    pub weights: Vec<f64>,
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
    /// The readings that it lends to the same word with capitals. A word without any is not a form
    /// of the morphology, and is only listed as a lemma or as a part of an entry.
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
    pub origin: Origin,
}

/// How a word came by a reading.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Origin {
    /// An entry lists the word or its lemma.
    Listed,
    /// The morphology gives the word the category, for which its lemma has no entry.
    Default,
    /// The morphology lacks the word, or lacks it with its tag.
    Guessed,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct TagLabel {
    pub tag: String,
    pub label: u32,
    /// Whether the tag also stands for the label in a [guessed](Origin::Guessed) reading.
    pub may_guess: bool,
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

    /// The readings that fit the token's tag. One may come twice.
    ///
    /// The first word also has those of its lower case. A later word has them if the morphology
    /// lacks its spelling, and then it is an unknown word as well. A word that calls up no entry
    /// with its tag takes the default trees of that tag.
    pub fn readings_for<'a>(
        &'a self,
        token: &'a Token,
    ) -> impl Iterator<Item = &'a Reading> + Clone + 'a {
        let (as_written, lower) = match token.preterminal {
            Some(_) => (0, 0),
            None => self.lists_of(&token.word, token.from == 0),
        };
        let list = |number: u32| self.readings[number as usize].iter();
        // The capital of a first word is no sign that it is a name.
        let may_guess = token.from != 0 || lower == 0;
        let as_written =
            list(as_written).filter(move |it| may_guess || it.origin != Origin::Guessed);
        let tag = token.tag.as_deref();
        let fits = move |reading: &&Reading| {
            tag.is_none() || self.preterminals(reading, tag).next().is_some()
        };
        let listed = as_written.chain(list(lower)).filter(fits);
        let is_certain = |reading: &Reading| reading.leads && reading.origin != Origin::Guessed;
        let guessed =
            if tag.is_none() || listed.clone().any(is_certain) { 0 } else { self.guessed };
        listed.chain(list(guessed).filter(fits))
    }

    /// The list of readings that a word has as it is written, and the one that its lower case lends it.
    fn lists_of(&self, word: &str, is_first: bool) -> (u32, u32) {
        match self.find(word) {
            Some(form) if form.with_capitals != 0 && !is_first => (form.as_written, 0),
            Some(found) => (found.as_written, self.lent_to(word)),
            None => match self.lent_to(word) {
                lower if is_first && lower != 0 => (0, lower),
                lower => (self.unknown, lower),
            },
        }
    }

    /// The list of readings that a word with capitals gets from its lower case.
    fn lent_to(&self, word: &str) -> u32 {
        if word.bytes().all(|byte| byte.is_ascii_lowercase()) {
            return 0;
        }
        let lower = Some(word.to_lowercase()).filter(|lower| lower != word);
        lower.and_then(|lower| self.find(&lower)).map_or(0, |found| found.with_capitals)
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
        let labels = tag.map(|tag| self.labels_of(tag));
        all.filter(move |terminal| {
            let Some((labels, anchor)) = labels.zip(self.anchors[terminal.index()]) else {
                return true;
            };
            let is_allowed = |tag: &TagLabel| tag.may_guess || reading.origin != Origin::Guessed;
            labels.iter().any(|tag| tag.label == anchor.label && is_allowed(tag))
        })
    }

    /// The word's category in a pre-terminal, as an index into [`Tag::labels`](super::tag::Tag::labels).
    pub fn category(&self, preterminal: TerminalId) -> Option<u32> {
        self.anchors[preterminal.index()].map(|anchor| anchor.label)
    }

    /// The labels of anchors that a tag stands for.
    pub fn labels_of(&self, tag: &str) -> &[TagLabel] {
        let from_first = &self.tags[self.tags.partition_point(|known| known.tag.as_str() < tag)..];
        &from_first[..from_first.iter().take_while(|known| known.tag == tag).count()]
    }

    /// Whether the word has readings of its own, as written or in lower case.
    pub fn lists(&self, word: &str) -> bool {
        self.find(word).is_some() || self.lent_to(word) != 0
    }

    /// The words that fill the other anchors of the readings' entries, in sorted order, each with
    /// the reading by which it does.
    pub fn partners<'a>(
        &'a self,
        readings: &[&Reading],
    ) -> impl Iterator<Item = (&'a Reading, &'a str)> + use<'a> {
        let mut filled: Vec<(EntryId, u8)> =
            readings.iter().map(|it| (it.entry, it.anchor)).collect();
        filled.sort_unstable();
        let is_partner = |other: &&Reading| {
            filled.binary_search_by_key(&other.entry, |&(entry, _)| entry).is_ok()
                && filled.binary_search(&(other.entry, other.anchor)).is_err()
        };
        // Many words share a list.
        let of_list = |list: &'a [Reading]| list.iter().filter(is_partner).collect();
        let by_list: Vec<Vec<&Reading>> = self.readings.iter().map(of_list).collect();
        self.words.iter().zip(self.spellings()).flat_map(move |(word, spelling)| {
            by_list[word.as_written as usize].clone().into_iter().map(move |it| (it, spelling))
        })
    }

    pub fn spellings(&self) -> impl Iterator<Item = &str> {
        (0..self.words.len()).map(|index| self.spelling(index))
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
