//! All that the tokenizer and the suggestions ask of a grammar, whatever its kind.

use std::borrow::Cow;

use rangeguide_runtime::base::ids::TerminalId;
use rangeguide_runtime::engines::incremental::Language;
use rangeguide_runtime::model::treebank::{ANY_WORD, Treebank, escaped};
use rangeguide_runtime::model::{self, Model};
use rangeguide_runtime::tables::Tables;
use rangeguide_text::diagnostics::all_nearest;

use super::habits::Habits;
use super::near::nearest_in;
use crate::Grammar;
use crate::grammar::Kind;
use crate::grammar::clauses::Clauses;

const MOST_SUGGESTIONS: usize = 3;
/// To compare a word with more terminals than this takes over a millisecond.
const MOST_TERMINALS_COMPARED: usize = 50_000;

/// What becomes of a word that the grammar does not know.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unknown {
    /// No sentence with it is accepted.
    Refused,
    /// It may pass as a literal, or inside a range that no clause looks at.
    Overlooked,
    /// It has a default part of speech, as a noun has in XTAG.
    Default,
    /// Its parts of speech are guessed from its shape, so that nearly any sentence is accepted.
    Guessed,
}

impl Unknown {
    pub fn takes_any_word(self) -> bool {
        matches!(self, Self::Default | Self::Guessed)
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Vocabulary<'a> {
    Clauses(&'a Clauses),
    /// `has_strings` says that it has a `String` literal, which covers any word.
    Pmcfg {
        language: &'a Language,
        has_strings: bool,
    },
    /// That of a PMCFG that cannot be prepared. Parsing with it says why.
    Empty,
}

impl<'a> From<&'a Grammar> for Vocabulary<'a> {
    fn from(grammar: &'a Grammar) -> Self {
        match grammar.kind() {
            Kind::Clauses(clauses) => Self::Clauses(clauses),
            Kind::Pmcfg(pmcfg) => pmcfg.left_to_right().map_or(Self::Empty, |language| {
                Self::Pmcfg { language, has_strings: language.covers("\u{fffd}") }
            }),
        }
    }
}

impl<'a> Vocabulary<'a> {
    /// Whether the grammar lists the word, and does not merely guess at it.
    pub fn knows(self, word: &str) -> bool {
        match self {
            Self::Clauses(Clauses { tables: tables @ Tables { model, .. }, .. }) => {
                model.lexicon().is_some_and(|lexicon| lexicon.lists(word))
                    || model.treebank().is_some_and(|treebank| is_word_or_tag(treebank, word))
                    || tables
                        .terminal_named(word)
                        .is_some_and(|terminal| is_word(model, terminal.index()))
            }
            Self::Pmcfg { language, has_strings: true } => language.has_token(word),
            Self::Pmcfg { language, has_strings: false } => language.covers(word),
            Self::Empty => false,
        }
    }

    /// Whether a PMCFG has the word only after a mark such as `CAPIT`, which may not come here.
    pub fn needs_capital_mark(self, word: &str) -> bool {
        word.starts_with(char::is_uppercase)
            && matches!(self, Self::Pmcfg { language, .. } if !language.has_token(word))
    }

    pub fn words(self) -> Box<dyn Iterator<Item = &'a str> + 'a> {
        match self {
            Self::Clauses(Clauses { tables: Tables { model, .. }, .. }) => {
                let terminals = model.grammar.terminals.iter().enumerate();
                let literal = terminals.filter(|&(index, _)| is_word(model, index));
                let listed = model.lexicon().into_iter().flat_map(|lexicon| lexicon.spellings());
                let seen = model.treebank().into_iter().flat_map(|treebank| &treebank.words);
                let words = literal.map(|(_, name)| name.as_str()).chain(listed);
                Box::new(words.chain(seen.map(|(word, _)| &word[..])))
            }
            Self::Pmcfg { language, .. } => Box::new(language.tokens()),
            Self::Empty => Box::new(std::iter::empty()),
        }
    }

    /// Those of its words that are worth comparing with a misspelled one.
    fn words_like(self, word: &str) -> Box<dyn Iterator<Item = &'a str> + 'a> {
        match self {
            Self::Clauses(Clauses { tables: Tables { model, derived }, .. })
                if derived.terminals_by_name.len() > MOST_TERMINALS_COMPARED
                    && model.lexicon().is_none()
                    && model.treebank().is_none() =>
            {
                let name = |id: &TerminalId| model.grammar.terminals[id.index()].as_str();
                Box::new(nearest_in(word, &derived.terminals_by_name, name).into_iter())
            }
            _ => self.words(),
        }
    }

    pub fn habits(self) -> Cow<'a, Habits> {
        match self {
            Self::Clauses(clauses) => Cow::Borrowed(clauses.habits.get_or_init(|| {
                // The signatures of a treebank, such as `<unknown a -ing>`, are no words.
                Habits::of(self.words().filter(|word| !word.starts_with("<unknown")))
            })),
            // A PMCFG guesses at no words, so only those with spaces matter.
            _ => Cow::Owned(Habits::of(self.words().filter(|word| word.contains(' ')))),
        }
    }

    pub fn unknown(self) -> Unknown {
        match self {
            Self::Clauses(Clauses { tables: Tables { model, derived }, .. }) => match &model.kind {
                model::Kind::Treebank(treebank) if is_word_or_tag(treebank, ANY_WORD) => {
                    Unknown::Guessed
                }
                model::Kind::Tag(_, lexicon) if lexicon.unknown != 0 => Unknown::Default,
                _ if derived.plan.is_simple => Unknown::Refused,
                _ => Unknown::Overlooked,
            },
            Self::Pmcfg { has_strings: true, .. } => Unknown::Overlooked,
            Self::Pmcfg { has_strings: false, .. } | Self::Empty => Unknown::Refused,
        }
    }
}

/// The other terminals are pre-terminals.
fn is_word(model: &Model, terminal: usize) -> bool {
    model.lexicon().is_none_or(|lexicon| lexicon.anchors[terminal].is_none())
}

fn is_word_or_tag(treebank: &Treebank, word: &str) -> bool {
    let lists =
        |word: &str| treebank.words.binary_search_by(|(listed, _)| listed[..].cmp(word)).is_ok();
    lists(word) || lists(&word.to_lowercase()) || is_tag(treebank, word)
}

/// The name of a predicate is its tag, and perhaps an annotation after a `^`.
pub(super) fn is_tag(treebank: &Treebank, tag: &str) -> bool {
    let tag = escaped(tag);
    treebank.lexical_predicates.iter().any(|lexical| {
        lexical.name.strip_prefix(&tag).is_some_and(|rest| rest.is_empty() || rest.starts_with('^'))
    })
}

/// The end of a message about unknown words: `; did you mean "dog" or "do"?`, or nothing.
pub(crate) fn did_you_mean<'a>(
    grammar: impl Into<Vocabulary<'a>>,
    unknown: impl IntoIterator<Item = &'a str>,
) -> String {
    let (vocabulary, unknown) = (grammar.into(), Vec::from_iter(unknown));
    let hint = |word: &&str| {
        let nearest = all_nearest(word, vocabulary.words_like(word));
        let quoted: Vec<String> =
            nearest.iter().take(MOST_SUGGESTIONS).map(|near| format!("\"{near}\"")).collect();
        let which = if unknown.len() > 1 { format!(" for \"{word}\"") } else { String::new() };
        (!quoted.is_empty()).then(|| quoted.join(" or ") + &which)
    };
    let hints: Vec<String> = unknown.iter().filter_map(hint).collect();
    if hints.is_empty() { String::new() } else { format!("; did you mean {}?", hints.join(", ")) }
}
