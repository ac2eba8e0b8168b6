//! What a grammar that was read off a treebank has besides its clauses.
//!
//! A tag is a predicate with clauses of one terminal. Each token is one terminal: its tag if it
//! has one, or else its word, or else the signature of an unknown word.

use serde::{Deserialize, Serialize};

use crate::lattice::Token;

/// The signature that every word has.
pub const ANY_WORD: &str = "<unknown>";
const LONGEST_SUFFIX: usize = 3;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Treebank {
    /// Whether its trees stand for dependencies, and not for phrases.
    pub has_dependencies: bool,
}

/// The terminal of the tokens that were given this tag.
pub fn tag_terminal(tag: &str) -> String {
    format!("<tag {tag}>")
}

/// The terminals that a token may be, in the order in which they are tried.
pub fn terminals_for(token: &Token) -> impl Iterator<Item = String> + '_ {
    let word = &token.word;
    let tag = token.preterminal.as_ref().or(token.tag.as_ref()).map(|tag| tag_terminal(tag));
    let is_first = token.from == 0;
    let spellings = std::iter::once_with(move || {
        let lower = is_first.then(|| word.to_lowercase());
        [word.clone()].into_iter().chain(lower).chain([tag_terminal(word)])
    });
    let unknown = std::iter::once_with(move || signatures(word, is_first));
    tag.into_iter().chain(spellings.flatten()).chain(unknown.flatten())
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
