//! Parses text, whose tokens depend on the grammar.

use std::time::Instant;

use rangeguide_text::source::composed;

use super::readings;
use super::vocabulary::Vocabulary;
use crate::{Parse, Parser, Sentence, Status};

impl Parser {
    /// Parses a sentence as people type it. [`Parse::sentence`] has its tokens.
    ///
    /// Each word that the grammar lacks may lose the capital that begins a sentence, have its
    /// punctuation and endings such as `n't` cut off, and get the grammar's own quotes. That holds
    /// even if the grammar guesses at unknown words. A final stop that the grammar has no place for
    /// is dropped, and a terminal with spaces in it takes several words.
    ///
    /// ```
    /// use rangeguide::{Grammar, Options};
    ///
    /// let grammar = Grammar::from_text("S(dogs do \"n't\" sleep) --> .")?;
    /// let parse = grammar.parser(Options::new()).parse_text("Dogs don’t sleep.");
    /// assert!(parse.is_accepted());
    /// assert!(parse.sentence().tokens().eq(["dogs", "do", "n't", "sleep"]));
    /// # Ok::<(), rangeguide::Error>(())
    /// ```
    pub fn parse_text(&mut self, text: &str) -> Parse {
        let began = Instant::now();
        let readings = self.readings(text);
        self.first_to_parse(&readings, began)
    }

    /// The tokens that [`Self::parse_text`] would parse. Where the words alone leave a choice,
    /// that takes a parse.
    pub fn tokenize(&mut self, text: &str) -> Sentence {
        let began = Instant::now();
        match &self.readings(text)[..] {
            [only] => only.clone(),
            several => self.first_to_parse(several, began).sentence().clone(),
        }
    }

    /// The likeliest tokens, without a parse.
    #[cfg(feature = "cli")]
    pub(crate) fn first_reading(&self, text: &str) -> Sentence {
        self.readings(text).swap_remove(0)
    }

    fn readings(&self, text: &str) -> Vec<Sentence> {
        let text = composed(text);
        let words: Vec<&str> = text.split_whitespace().collect();
        // At a limit, the parse will find no time left either, and say so.
        readings::all(Vocabulary::from(&self.grammar), &words, &self.options.budget())
            .unwrap_or_else(|_| vec![Sentence::from_tokens(words)])
    }

    /// They share one timeout. If all are rejected, the one that is cut finest tells why.
    fn first_to_parse(&mut self, readings: &[Sentence], began: Instant) -> Parse {
        let mut parse = |sentence| self.parse_since(began, sentence);
        let length = |parse: &Parse| parse.sentence().lattice().end();
        let first = parse(&readings[0]);
        readings[1..].iter().fold(first, |best, sentence| {
            let next = (best.status() == Status::Rejected).then(|| parse(sentence));
            next.filter(|next| next.status() != Status::Rejected || length(next) >= length(&best))
                .unwrap_or(best)
        })
    }

    /// One token for each character. An accent is one of its own if the grammar has it so.
    #[cfg(feature = "cli")]
    pub(crate) fn characters(&self, text: &str) -> Sentence {
        let vocabulary = Vocabulary::from(&self.grammar);
        let knows = |c: char| vocabulary.knows(c.encode_utf8(&mut [0; 4]));
        let tokens = |c: char| {
            let apart = (!c.is_ascii() && !knows(c))
                .then(|| rangeguide_text::source::decomposed(&c.to_string()));
            apart
                .filter(|apart| apart.chars().all(knows))
                .map_or(vec![c], |it| it.chars().collect())
        };
        Sentence::from_tokens(composed(text).chars().flat_map(tokens))
    }
}
