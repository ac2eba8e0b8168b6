//! All that the tokenizer and the suggestions ask of a grammar, whatever its kind.

use rangeguide_compiler::diagnostics::all_nearest;
use rangeguide_runtime::incremental::Language;
use rangeguide_runtime::tables::Tables;
use rangeguide_runtime::tables::treebank::{ANY_WORD, LexicalPredicate, Treebank};

use crate::Grammar;

const MOST_SUGGESTIONS: usize = 3;

/// What becomes of a word that the grammar does not know.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unknown {
    /// No sentence with it is accepted.
    Refused,
    /// It may pass as a literal, or inside a range that no clause looks at.
    Overlooked,
    /// It has a default part of speech. So `John's` is a word like any other.
    Default,
    /// Its parts of speech are guessed from its shape, so that nearly any sentence is accepted.
    Guessed,
}

#[derive(Clone, Copy)]
pub struct Vocabulary<'a> {
    tables: &'a Tables,
    /// That of a PMCFG, whose other tables have no words.
    language: Option<&'a Language>,
    /// Whether it has a `String` literal, which covers any word.
    has_strings: bool,
}

impl<'a> From<&'a Tables> for Vocabulary<'a> {
    fn from(tables: &'a Tables) -> Self {
        Self { tables, language: None, has_strings: false }
    }
}

impl<'a> From<&'a Grammar> for Vocabulary<'a> {
    fn from(grammar: &'a Grammar) -> Self {
        let language = grammar.pmcfg().and_then(|_| grammar.left_to_right().ok());
        let has_strings = language.is_some_and(|language| language.covers("\u{fffd}"));
        Self { tables: grammar.tables(), language, has_strings }
    }
}

impl<'a> Vocabulary<'a> {
    /// Whether the grammar lists the word, and does not merely guess at it.
    pub fn knows(self, word: &str) -> bool {
        match self.language {
            Some(language) if self.has_strings => return language.tokens().any(|own| own == word),
            Some(language) => return language.covers(word),
            None => {}
        }
        let (tables, model) = (self.tables, &self.tables.model);
        model.lexicon.as_ref().is_some_and(|lexicon| lexicon.lists(word))
            || model.treebank.as_ref().is_some_and(|treebank| is_word_or_tag(treebank, word))
            || tables.terminal_named(word).is_some_and(|terminal| self.is_word(terminal.index()))
    }

    /// Whether a PMCFG has the word only after a mark such as `CAPIT`, which may not come here.
    pub fn needs_capital_mark(self, word: &str) -> bool {
        word.starts_with(char::is_uppercase)
            && self.language.is_some_and(|language| language.tokens().all(|own| own != word))
    }

    pub fn words(self) -> impl Iterator<Item = &'a str> {
        let terminals = self.tables.model.grammar.terminals.iter().enumerate();
        let literal = terminals.filter(move |&(index, _)| self.is_word(index));
        let listed = self.tables.model.lexicon.iter().flat_map(|lexicon| lexicon.spellings());
        let seen = self.tables.model.treebank.iter().flat_map(|treebank| &treebank.words);
        let tokens = self.language.into_iter().flat_map(Language::tokens);
        let words = literal.map(|(_, name)| name.as_str()).chain(listed).chain(tokens);
        words.chain(seen.map(|(word, _)| &word[..]))
    }

    pub fn unknown(self) -> Unknown {
        let model = &self.tables.model;
        if model.treebank.as_ref().is_some_and(|treebank| is_word_or_tag(treebank, ANY_WORD)) {
            Unknown::Guessed
        } else if model.lexicon.as_ref().is_some_and(|lexicon| lexicon.unknown != 0) {
            Unknown::Default
        } else if self.has_strings || self.language.is_none() && !self.tables.derived.plan.is_simple
        {
            Unknown::Overlooked
        } else {
            Unknown::Refused
        }
    }

    /// The other terminals are pre-terminals.
    fn is_word(self, terminal: usize) -> bool {
        self.tables.model.lexicon.as_ref().is_none_or(|lexicon| lexicon.anchors[terminal].is_none())
    }
}

fn is_word_or_tag(treebank: &Treebank, word: &str) -> bool {
    let lists = |word: &str| treebank.words.binary_search_by(|(own, _)| own[..].cmp(word)).is_ok();
    let is_tag = |lexical: &LexicalPredicate| {
        lexical.name.strip_prefix(word).is_some_and(|rest| rest.is_empty() || rest.starts_with('^'))
    };
    lists(word) || lists(&word.to_lowercase()) || treebank.lexical_predicates.iter().any(is_tag)
}

/// The end of a message about unknown words: `; did you mean "dog" or "do"?`, or nothing.
pub fn did_you_mean<'a>(
    grammar: impl Into<Vocabulary<'a>>,
    unknown: impl IntoIterator<Item = &'a str>,
) -> String {
    let (vocabulary, unknown) = (grammar.into(), Vec::from_iter(unknown));
    let hint = |word: &&str| {
        let nearest = all_nearest(word, vocabulary.words());
        let quoted: Vec<String> =
            nearest.iter().take(MOST_SUGGESTIONS).map(|near| format!("\"{near}\"")).collect();
        let which = if unknown.len() > 1 { format!(" for \"{word}\"") } else { String::new() };
        (!quoted.is_empty()).then(|| quoted.join(" or ") + &which)
    };
    let hints: Vec<String> = unknown.iter().filter_map(hint).collect();
    if hints.is_empty() { String::new() } else { format!("; did you mean {}?", hints.join(", ")) }
}
