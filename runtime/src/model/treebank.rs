//! What a grammar that was read off a treebank has besides its clauses: its lexicon.
//!
//! The lexical clauses of a predicate are kept here. The grammar has one clause in their place,
//! with a pre-terminal, so that the size of the lexicon costs the compiler nothing.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::word_classes;
pub use super::word_classes::ANY_WORD;
use crate::base::ids::TerminalId;
use crate::input::lattice::Token;

const LONGEST_SUFFIX: usize = 3;

#[derive(Clone, Debug, Default)]
pub struct Treebank {
    /// Whether its trees stand for dependencies, and not for phrases.
    pub has_dependencies: bool,
    pub lexical_predicates: Vec<LexicalPredicate>,
    /// Words and signatures, sorted.
    pub words: Vec<(String, Vec<Reading>)>,
    /// The indices of the lexical predicates in the order of their names. Supertags are thousands.
    by_name: Vec<u32>,
    /// A tagger names dozens of annotated tags for each word, so they are hashed once it does.
    annotated: OnceLock<FxHashMap<Box<str>, TerminalId>>,
}

#[derive(Clone, Debug)]
pub struct LexicalPredicate {
    pub name: String,
    pub preterminal: TerminalId,
}

/// One lexical clause of a word.
#[derive(Clone, Copy, Debug)]
pub struct Reading {
    /// An index into [`Treebank::lexical_predicates`].
    pub predicate: u32,
    pub probability: f64,
}

/// The pre-terminals that a token can be, each with its probability.
pub type Preterminals = SmallVec<[(TerminalId, f64); 4]>;

impl LexicalPredicate {
    /// The name without its annotation, as `N` for `N^<NP>`.
    fn tag(&self) -> &str {
        self.name.split_once("^<").map_or(&self.name, |(tag, _)| tag)
    }
}

impl Treebank {
    pub fn new(
        has_dependencies: bool,
        lexical_predicates: Vec<LexicalPredicate>,
        words: Vec<(String, Vec<Reading>)>,
    ) -> Self {
        let mut by_name = Vec::from_iter(0..lexical_predicates.len() as u32);
        by_name.sort_by_key(|&index| &lexical_predicates[index as usize].name);
        Self { has_dependencies, lexical_predicates, words, by_name, annotated: OnceLock::new() }
    }

    /// In the order of their names.
    fn predicates_starting_with(&self, start: &str) -> impl Iterator<Item = &LexicalPredicate> {
        let predicate = |&index: &u32| &self.lexical_predicates[index as usize];
        let first = self.by_name.partition_point(|index| predicate(index).name.as_str() < start);
        self.by_name[first..].iter().map(predicate).take_while(move |it| it.name.starts_with(start))
    }
    /// Whether every index is in range, in a grammar with so many terminals.
    pub fn is_valid(&self, terminals: usize) -> bool {
        let mut readings = self.words.iter().flat_map(|(_, readings)| readings);
        self.lexical_predicates.iter().all(|lexical| lexical.preterminal.index() < terminals)
            && readings.all(|reading| (reading.predicate as usize) < self.lexical_predicates.len())
    }

    /// A token with a known tag is that tag, and its word only weighs the tag's annotations.
    /// Any other is looked up as it is written, then in lower case, then by its signatures.
    pub fn preterminals(&self, token: &Token) -> Preterminals {
        let tag = token.preterminal.as_ref().or(token.tag.as_ref());
        self.of_tagged(&token.word, tag.map(String::as_str), token.from == 0)
    }

    /// The pre-terminal of a tag with its annotation, such as `N^<NP>`.
    pub fn annotated(&self, name: &str) -> Option<TerminalId> {
        let annotated = self.annotated.get_or_init(|| {
            let annotated = self.lexical_predicates.iter().filter(|it| it.tag() != it.name);
            annotated.map(|it| (it.name.as_str().into(), it.preterminal)).collect()
        });
        annotated.get(name).copied()
    }

    /// What any other name in a token's scores stands for, which may be all annotations of a tag.
    pub fn named(&self, name: &str, token: &Token) -> Preterminals {
        match self.of_tag(name) {
            none if none.is_empty() => {
                let found = self.predicates_starting_with(name).next().filter(|it| it.name == name);
                found.map(|lexical| (lexical.preterminal, 1.0)).into_iter().collect()
            }
            one if one.len() == 1 => one,
            _ => self.of_tagged(&token.word, Some(name), token.from == 0),
        }
    }

    /// The parts of an edge such as `dog/N`, unless the lexicon has it as a word or lacks the tag.
    pub fn word_and_tag<'a>(&self, edge: &'a str) -> Option<(&'a str, &'a str)> {
        let (word, tag) = edge.rsplit_once('/')?;
        let is_word = [edge, &edge.to_lowercase()].iter().any(|it| !self.of_word(it).is_empty());
        (!word.is_empty() && !is_word && !self.of_tag(tag).is_empty()).then_some((word, tag))
    }

    fn of_tagged(&self, word: &str, tag: Option<&str>, is_first: bool) -> Preterminals {
        let tagged = tag.map_or_else(Preterminals::new, |tag| match self.of_tag(tag) {
            // disco-dop has `$[` for NeGra's `$(`.
            none if none.is_empty() => self.of_tag(&tag.replace('(', "[").replace(')', "]")),
            found => found,
        });
        if tagged.len() == 1 {
            return tagged;
        }
        let look_up = |word: &str| {
            let mut found = self.of_word(word);
            found.retain(|(id, _)| {
                tagged.is_empty() || tagged.iter().any(|(of_tag, _)| of_tag == id)
            });
            Some(found).filter(|found| !found.is_empty())
        };
        // So a sequence of tags can be parsed, and a tagger's lattice whose edges are `word/TAG`.
        let as_tag = || {
            let found = match word.rsplit_once('/') {
                _ if !tagged.is_empty() => return None,
                Some((word, tag)) if !self.of_tag(tag).is_empty() => {
                    self.of_tagged(word, Some(tag), is_first)
                }
                _ => self.of_tag(word),
            };
            Some(found).filter(|found| !found.is_empty())
        };
        let as_class =
            || word_classes::of_unknown(word, is_first).iter().find_map(|it| look_up(it));
        word_classes::of_number(word)
            .and_then(look_up)
            .or_else(|| look_up(word))
            .or_else(|| look_up(&word.to_lowercase()))
            .or_else(as_tag)
            .or_else(as_class)
            .or_else(|| signatures(word, is_first).iter().find_map(|name| look_up(name)))
            .unwrap_or(tagged)
    }

    fn of_tag(&self, tag: &str) -> Preterminals {
        let tag = &escaped(tag)[..];
        let found = self.predicates_starting_with(tag).filter(|lexical| lexical.tag() == tag);
        found.map(|lexical| (lexical.preterminal, 1.0)).collect()
    }

    fn of_word(&self, word: &str) -> Preterminals {
        let found = self.words.binary_search_by(|(known, _)| known.as_str().cmp(word));
        let weighted = |reading: &Reading| {
            (self.lexical_predicates[reading.predicate as usize].preterminal, reading.probability)
        };
        found.iter().flat_map(|&at| &self.words[at].1).map(weighted).collect()
    }
}

/// A label as a part of a predicate's name, where `|<` and `^<` start what extraction adds.
pub fn escaped(label: &str) -> String {
    label.chars().fold(String::new(), |mut done, c| {
        done.extend((c == '<' && awaits_mark(&done)).then_some('\\').into_iter().chain([c]));
        done
    })
}

pub fn unescaped(name: &str) -> String {
    name.chars().fold(String::new(), |mut done, c| {
        if c == '<' && done.ends_with('\\') && awaits_mark(&done) {
            done.pop();
        }
        done.push(c);
        done
    })
}

/// Whether a `<` after this text would be a mark, once the backslashes were gone.
fn awaits_mark(before: &str) -> bool {
    before.trim_end_matches('\\').ends_with(['|', '^'])
}

/// The terminals that stand for an unknown word, from the most telling to [`ANY_WORD`]: its shape
/// with its last three, two and one letters, then its shape alone.
pub fn signatures(word: &str, is_first: bool) -> Vec<String> {
    let shape = shape(word, is_first);
    let letters: Vec<char> = word.to_lowercase().chars().collect();
    let ending = letters.iter().rev().take_while(|letter| letter.is_alphabetic()).count();
    // A suffix leaves a stem of at least two characters.
    let longest = ending.min(LONGEST_SUFFIX).min(letters.len().saturating_sub(2));
    let with_suffix = |length: usize| {
        format!("<unknown {shape} -{}>", String::from_iter(&letters[letters.len() - length..]))
    };
    (1..=longest)
        .rev()
        .map(with_suffix)
        .chain([format!("<unknown {shape}>"), ANY_WORD.into()])
        .collect()
}

fn shape(word: &str, is_first: bool) -> String {
    let has = |test: fn(char) -> bool| word.chars().any(test);
    let case = match (word.starts_with(char::is_uppercase), has(char::is_lowercase)) {
        (true, false) => "AA",
        // A capital says little at the start of a sentence.
        (true, true) if is_first => "^Aa",
        (true, true) => "Aa",
        (false, _) if has(char::is_alphabetic) => "a",
        (false, _) => "_",
    };
    let digit = if has(char::is_numeric) { "9" } else { "" };
    let hyphen = if word.contains('-') { "-" } else { "" };
    format!("{case}{digit}{hyphen}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn signatures_go_from_the_longest_suffix_to_any_word() {
        let expected =
            ["<unknown a -ing>", "<unknown a -ng>", "<unknown a -g>", "<unknown a>", "<unknown>"];
        assert_eq!(signatures("blorking", false), expected);
        assert_eq!(signatures("B-52", false), ["<unknown AA9->", "<unknown>"]);
        assert_eq!(signatures("Één", true), ["<unknown ^Aa -n>", "<unknown ^Aa>", "<unknown>"]);
    }
}
