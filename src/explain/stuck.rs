//! Finds the first token that no sentence goes on with, and what could have stood there.

use rangeguide_runtime::base::budget::Budget;
use rangeguide_runtime::input::lattice::{Lattice, Token};
use rangeguide_runtime::model::Model;

use crate::{Error, Grammar, Options, Prefix};

/// Explaining is not worth more work than fills so much. A bound in bytes, unlike one in time,
/// gives the same message in every run.
const MOST_BYTES: usize = 8 << 20;
/// A larger RCG or TAG takes longer to prepare for prediction than to parse a thousand sentences.
const MOST_CLAUSES_AND_WORDS: usize = 5_000;
const MOST_WORDS_NAMED: usize = 12;

pub struct Stuck<'a> {
    /// `None` if the input ends too early.
    pub token: Option<&'a Token>,
    /// Such as `; expected "a" or "b"`.
    pub expected: String,
}

/// `None` if the grammar or the input does not allow prediction, or it takes too much work.
pub fn find<'a>(grammar: &Grammar, lattice: &'a Lattice, budget: Budget) -> Option<Stuck<'a>> {
    // Prediction knows the words of a lexicon, but not what a tagger can force on them.
    let is_annotated =
        |token: &Token| token.tag.is_some() || token.preterminal.is_some() || token.trees.is_some();
    if !lattice.is_chain() || grammar.is_tag() && lattice.tokens().iter().any(is_annotated) {
        return None;
    }
    let size = |model: &Model| {
        model.grammar.clauses.len() + model.lexicon().map_or(0, |lexicon| lexicon.words.len())
    };
    if grammar.model().is_some_and(|model| size(model) > MOST_CLAUSES_AND_WORDS) {
        return None;
    }
    let budget = budget.at_most(MOST_BYTES);
    let mut prefix = Prefix::new(grammar, Options::new().features(false)).ok()?;
    for token in lattice.tokens() {
        if !prefix.push_token(token, budget).ok()? {
            return Some(Stuck {
                token: Some(token),
                expected: expected(&prefix, budget).unwrap_or_default(),
            });
        }
    }
    let expected = expected(&prefix, budget).ok()?;
    (!prefix.is_sentence_within(budget).ok()?).then_some(Stuck { token: None, expected })
}

/// Such as `; expected "a" or "b"`, or nothing if the grammar has no sentence.
pub fn expected(prefix: &Prefix, budget: Budget) -> Result<String, Error> {
    let mut expected = prefix.expected("", MOST_WORDS_NAMED + 1, budget)?;
    if expected.words.len() > MOST_WORDS_NAMED {
        // Numerals sort first, and glue makes so many of them that no word would be named.
        expected.words.sort_by_key(|word| !word.starts_with(char::is_alphabetic));
    }
    let words = expected.words.iter().take(MOST_WORDS_NAMED).map(|word| format!("\"{word}\""));
    let has_more =
        expected.words.len() > MOST_WORDS_NAMED || expected.placeholders.contains("longer");
    let kinds = expected.placeholders.iter().filter_map(|&kind| match kind {
        "String" => Some("any word"),
        "Int" => Some("a whole number"),
        "Float" => Some("a number"),
        _ => None,
    });
    let end = prefix.is_sentence_within(budget)?.then_some("the end");
    let others = kinds.chain(has_more.then_some("other words")).chain(end);
    let mut all: Vec<String> = words.chain(others.map(Into::into)).collect();
    Ok(match (all.pop(), all.is_empty()) {
        (None, _) => String::new(),
        (Some(only), true) => format!("; expected {only}"),
        (Some(last), false) => format!("; expected {} or {last}", all.join(", ")),
    })
}

/// The place alone. `None` is the end of the input.
pub fn place(token: Option<&Token>, lattice: &Lattice) -> String {
    match (token, lattice.tokens().last()) {
        (Some(token), _) => format!("stuck at token {}, \"{}\"", token.from + 1, token.word),
        (None, Some(last)) => {
            format!("the input ends too early, after token {}, \"{}\"", last.from + 1, last.word)
        }
        (None, None) => "the input is empty".into(),
    }
}
