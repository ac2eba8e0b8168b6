//! A grammar as it is read from left to right, whatever the input will be.

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::machine::{Machine, Terminal};
use super::pieces::Pieces;
use super::set::Set;
use super::vocabulary::Vocabulary;
use crate::base::budget::{Budget, Limit};
use crate::model::pmcfg::Syntax;
use crate::model::pmcfg::syntax::Concrete;
use crate::tables::Tables;

pub struct Language {
    pub syntax: Syntax,
    pub(super) machine: Machine,
    pub(super) spelling: Spelling,
}

pub(super) enum Spelling {
    Pieces(Pieces),
    Words(Vocabulary),
}

/// The words of those tokens that have been drawn before.
#[derive(Default)]
pub struct Drawn(FxHashMap<u32, Vec<Box<str>>>);

impl Language {
    /// For a simple RCG or a TAG. Features are left out.
    pub fn of_plan(tables: &Tables, budget: &Budget) -> Result<Self, Limit> {
        let (vocabulary, syntax) = Vocabulary::with_syntax(tables, budget)?;
        let machine = Machine::new(&syntax.concrete, syntax.root, budget)?;
        Ok(Self { syntax, machine, spelling: Spelling::Words(vocabulary) })
    }

    /// `start` is an abstract category.
    pub fn of_concrete(concrete: &Concrete, start: u32, budget: &Budget) -> Result<Self, Limit> {
        let mut concrete = concrete.clone();
        let root = concrete.roots[start as usize].unwrap_or_else(|| {
            concrete.productions.push([]);
            concrete.origins.push(None);
            concrete.origins.len() as u32 - 1
        });
        let syntax = Syntax::pruned(concrete, root, budget)?;
        let machine = Machine::new(&syntax.concrete, syntax.root, budget)?;
        let spelling = Spelling::Pieces(Pieces::new(&syntax.concrete, &machine));
        Ok(Self { syntax, machine, spelling })
    }

    /// Whether the tokens of a PMCFG add up to a word.
    pub fn covers(&self, word: &str) -> bool {
        matches!(&self.spelling, Spelling::Pieces(pieces) if pieces.cover(word))
    }

    /// The tokens of a PMCFG that some sentence may have.
    pub fn tokens(&self) -> impl Iterator<Item = &str> {
        let tokens = self.syntax.concrete.tokens.iter().zip((0..).map(Terminal::token));
        tokens.filter(|(_, own)| self.machine.corners.uses(*own)).map(|(token, _)| token.as_str())
    }

    /// One of the words that a token of the syntax can be.
    pub fn random_word(
        &self,
        tables: Option<&Tables>,
        token: u32,
        drawn: &mut Drawn,
        random: &mut Rng,
    ) -> String {
        let (Spelling::Words(vocabulary), Some(tables)) = (&self.spelling, tables) else {
            return self.syntax.concrete.tokens[token as usize].clone();
        };
        let words = drawn.0.entry(token).or_insert_with(|| {
            let mut only = Set::default();
            only.reset(vocabulary.token_count());
            only.insert(token);
            vocabulary.words(tables, &only, "").map(Into::into).collect()
        });
        match words.len() as u32 {
            // Only unknown words can be this token.
            0 => (0..8).map(|_| random.lowercase()).collect(),
            count => words[random.u32(..count) as usize].to_string(),
        }
    }
}
