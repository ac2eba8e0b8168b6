//! The words that can come after a prefix.

use std::collections::BTreeSet;

use super::costs::{self, Forward};
use super::glue::Glue;
use super::language::Spelling;
use super::pieces::Ending;
use super::prefix::{Predictor, Prefix};
use super::set::Set;
use super::terminal::Terminal;
use super::vocabulary::Vocabulary;
use crate::base::budget::Limit;
use crate::model::pmcfg::spell::composed;

/// What can come next.
#[derive(Default)]
pub struct Expected {
    /// Sorted, unless they are ranked.
    pub words: Vec<String>,
    /// One for each word, if they are ranked.
    pub ranks: Vec<Rank>,
    /// The kinds of words that cannot be listed.
    pub placeholders: BTreeSet<&'static str>,
}

#[derive(Clone, Copy)]
pub struct Rank {
    /// Of the most probable partial tree that ends with the word.
    pub logprob: f64,
    /// The function that writes the word in that tree.
    pub function: Option<u32>,
}

/// The order of the words.
#[derive(Clone, Copy)]
pub enum Listing<'a> {
    /// The first so many, or a few more.
    Sorted { most: usize },
    /// Only a PMCFG ranks its words, by the probabilities of its functions if it has any.
    Ranked { logprobs: Option<&'a [f64]> },
}

impl Predictor<'_> {
    /// The words that start with some letters.
    pub fn expected(
        &mut self,
        prefix: &mut Prefix,
        letters: &str,
        listing: Listing<'_>,
    ) -> Result<Expected, Limit> {
        let (language, letters) = (self.language, &*composed(letters));
        let (pieces, forward) = match (&language.spelling, listing) {
            (Spelling::Words(words), Listing::Sorted { most }) => {
                return self.listed(words, prefix, letters, most);
            }
            (Spelling::Words(words), Listing::Ranked { .. }) => {
                return self.listed(words, prefix, letters, usize::MAX);
            }
            (Spelling::Pieces(pieces), Listing::Sorted { .. }) => (pieces, None),
            (Spelling::Pieces(pieces), Listing::Ranked { logprobs }) => {
                let (machine, concrete) = (&language.machine, &language.syntax.concrete);
                (pieces, Some(Forward { machine, concrete, logprobs, columns: Vec::new() }))
            }
        };
        self.scratch.work.narrowing.begin(None);
        let (words, placeholders) = Default::default();
        let mut glue =
            Glue { predictor: self, pieces, prefix, letters, forward, words, placeholders };
        glue.add_words()?;
        let Glue { mut words, placeholders, forward, .. } = glue;
        words.sort_by(|one, other| (&one.text, one.cost).cmp(&(&other.text, other.cost)));
        words.dedup_by(|later, first| later.text == first.text);
        if forward.is_some() {
            words.sort_by_key(|word| word.cost);
        }
        let ranked = words.iter().filter(|_| forward.is_some());
        let ranks =
            ranked.map(|word| Rank { logprob: costs::logprob(word.cost), function: word.function });
        let ranks = ranks.collect();
        Ok(Expected {
            words: words.into_iter().map(|word| word.text).collect(),
            ranks,
            placeholders,
        })
    }

    fn listed(
        &mut self,
        vocabulary: &Vocabulary,
        prefix: &mut Prefix,
        letters: &str,
        most: usize,
    ) -> Result<Expected, Limit> {
        let listed = |this: &Self, terminals: &mut dyn Iterator<Item = Terminal>| {
            let (mut expected, mut tokens) = (Expected::default(), Set::default());
            tokens.reset(vocabulary.token_count());
            terminals.filter_map(Terminal::as_token).for_each(|token| _ = tokens.insert(token));
            if let Some(tables) = this.tables {
                let words = vocabulary.words(tables, &tokens, letters);
                expected.words = words.take(most).map(Into::into).collect();
                let admits_unknown = vocabulary.admits_unknown(tables, &tokens);
                expected.placeholders.extend(admits_unknown.then_some("unknown"));
            }
            expected
        };
        let mut expected = self.widening(prefix, |this, prefix| {
            let wanted = this.trial(prefix, Ending::Space)?.wanted;
            let found = listed(this, &mut wanted.iter().map(|next| next.terminal));
            // No wider column can offer more than the whole grammar has.
            let is_all = this.narrows && {
                let tokens = (0..vocabulary.token_count() as u32).map(Terminal::token);
                let all = listed(this, &mut tokens.filter(|&it| this.language.corners.uses(it)));
                (&all.words, &all.placeholders) == (&found.words, &found.placeholders)
            };
            Ok((found, is_all))
        })?;
        expected.words.sort();
        expected.words.dedup();
        Ok(expected)
    }
}
