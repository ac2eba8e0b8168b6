//! A grammar as it is read from left to right, whatever the input will be.

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::corners::Corners;
use super::machine::Machine;
use super::pieces::Pieces;
use super::set::Set;
use super::vocabulary::Vocabulary;
use crate::base::budget::{Budget, Limit};
use crate::base::ids::TerminalId;
use crate::features::Failure;
use crate::model::pmcfg::Syntax;
use crate::model::pmcfg::generate::by_odds;
use crate::model::pmcfg::syntax::Concrete;
use crate::model::tag::Tag;
use crate::tables::Tables;

pub struct Language {
    pub syntax: Syntax,
    pub(super) machine: Machine,
    pub(super) corners: Corners,
    pub(super) spelling: Spelling,
}

pub(super) enum Spelling {
    Pieces(Pieces),
    Words(Vocabulary),
}

/// The words of those tokens that have been drawn before, and the odds of each if they differ.
#[derive(Default)]
pub struct Drawn(FxHashMap<u32, (Vec<Box<str>>, Vec<f64>)>);

impl Language {
    /// For a simple RCG or a TAG. Features are left out.
    pub fn of_plan(tables: &Tables, budget: &Budget) -> Result<Self, Limit> {
        Self::of_words(Vocabulary::with_syntax(tables, budget)?, budget)
    }

    /// For a TAG, with its features. It fails if they take too many values.
    pub fn with_features(tables: &Tables, tag: &Tag, budget: &Budget) -> Result<Self, Failure> {
        Ok(Self::of_words(Vocabulary::with_features(tables, tag, budget)?, budget)?)
    }

    fn of_words(
        (vocabulary, syntax): (Vocabulary, Syntax),
        budget: &Budget,
    ) -> Result<Self, Limit> {
        let machine = Machine::new(&syntax.concrete, syntax.root, budget)?;
        Ok(Self {
            syntax,
            corners: Corners::of(&machine),
            machine,
            spelling: Spelling::Words(vocabulary),
        })
    }

    /// `start` is an abstract category.
    pub fn of_concrete(concrete: &Concrete, start: u32, budget: &Budget) -> Result<Self, Limit> {
        let syntax = Syntax::of_language(concrete, start, budget)?;
        let machine = Machine::new(&syntax.concrete, syntax.root, budget)?;
        let corners = Corners::of(&machine);
        let spelling = Spelling::Pieces(Pieces::new(&syntax.concrete, &machine, &corners));
        Ok(Self { syntax, machine, corners, spelling })
    }

    /// The symbols of all its sequences together.
    pub fn size(&self) -> usize {
        self.machine.symbols.len()
    }

    /// Whether the tokens of a PMCFG add up to a word.
    pub fn covers(&self, word: &str) -> bool {
        self.pieces().is_some_and(|pieces| pieces.cover(word))
    }

    /// Whether the word is one token of a PMCFG.
    pub fn has_token(&self, word: &str) -> bool {
        self.pieces().is_some_and(|pieces| pieces.has_token(word))
    }

    /// The tokens of a PMCFG that some sentence may have, in NFC.
    pub fn tokens(&self) -> impl Iterator<Item = &str> {
        self.pieces().into_iter().flat_map(Pieces::tokens)
    }

    pub(super) fn pieces(&self) -> Option<&Pieces> {
        match &self.spelling {
            Spelling::Pieces(pieces) => Some(pieces),
            Spelling::Words(_) => None,
        }
    }

    /// One of the words that a token of the syntax can be. `scores` gives a natural logarithm for
    /// each word of a terminal, or none if all are alike.
    pub fn random_word(
        &self,
        tables: Option<&Tables>,
        token: u32,
        scores: impl FnOnce(TerminalId, &[Box<str>]) -> Vec<f64>,
        drawn: &mut Drawn,
        random: &mut Rng,
    ) -> String {
        let (Spelling::Words(vocabulary), Some(tables)) = (&self.spelling, tables) else {
            return self.syntax.concrete.tokens[token as usize].clone();
        };
        let (words, odds) = drawn.0.entry(token).or_insert_with(|| {
            let mut only = Set::default();
            only.reset(vocabulary.token_count());
            only.insert(token);
            let words: Vec<_> = vocabulary.words(tables, &only, "").map(Into::into).collect();
            let scores = vocabulary.terminal_of(token).map_or(Vec::new(), |it| scores(it, &words));
            let highest = scores.iter().copied().fold(f64::MIN, f64::max);
            (words, scores.iter().map(|score| (score - highest).exp()).collect())
        });
        if let Some(place) =
            (!odds.is_empty()).then(|| by_odds(odds.iter().copied(), random)).flatten()
        {
            return words[place].to_string();
        }
        match words.len() as u32 {
            // Only unknown words can be this token.
            0 => (0..8).map(|_| random.lowercase()).collect(),
            count => words[random.u32(..count) as usize].to_string(),
        }
    }
}
