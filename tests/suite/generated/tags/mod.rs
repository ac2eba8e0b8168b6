//! Seeded random TAGs, each with its language by definition.

mod features;
mod trees;

use std::fmt;
use std::sync::OnceLock;

use super::{Dice, seeds};
use crate::support::{grammar, words};
use crate::tag_definition::{self, Analysis, Language};

const LONGEST_INPUT: usize = 6;
/// For each length. The lengths from the first that has more are not tested.
const MOST_DERIVATIONS: usize = 1500;
/// A grammar with fewer sentences, features aside, is drawn again.
const FEWEST_SENTENCES: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flavour {
    Features,
    Sets,
    SetsWithFeatures,
}

pub struct Case {
    flavour: Flavour,
    pub seed: u64,
    pub written: tag_definition::Grammar,
    pub compiled: rangeguide::Grammar,
    pub language: Language,
}

impl Flavour {
    const ALL: [Self; 3] = [Self::Features, Self::Sets, Self::SetsWithFeatures];

    /// Made once, and shared by all properties.
    pub fn cases(self) -> &'static [Case] {
        static CASES: [OnceLock<Vec<Case>>; Flavour::ALL.len()] = [const { OnceLock::new() }; _];
        CASES[self as usize].get_or_init(|| (0..2 * seeds()).map(|n| Case::new(self, n)).collect())
    }
}

pub fn all_cases() -> impl Iterator<Item = &'static Case> {
    Flavour::ALL.into_iter().flat_map(Flavour::cases)
}

impl Case {
    fn new(flavour: Flavour, number: u64) -> Self {
        let seed = number << 4 | flavour as u64;
        let mut dice = Dice::new(seed);
        loop {
            let Some(mut written) = trees::grammar(&mut dice, flavour != Flavour::Features) else {
                continue;
            };
            if flavour != Flavour::Sets {
                features::decorate(&mut dice, &mut written);
            }
            let language = Language::new(&written, LONGEST_INPUT, MOST_DERIVATIONS);
            let has_flavour = flavour == Flavour::Features
                || language.uses(&written, |tree| tree.roots().len() > 1);
            if has_flavour && language.sentences().count() >= FEWEST_SENTENCES {
                let compiled = grammar(&written.to_string());
                return Self { flavour, seed, written, compiled, language };
            }
        }
    }

    /// Every string that the language has an answer for. Each letter is a token.
    pub fn inputs(&self, features: bool) -> impl Iterator<Item = (String, Vec<&Analysis>)> {
        words("ab", self.language.longest).into_iter().map(move |input| {
            let analyses = self.language.analyses(&input, features);
            (input, analyses)
        })
    }

    pub fn accepted(&self, features: bool) -> impl Iterator<Item = (String, Vec<&Analysis>)> {
        self.inputs(features).filter(|(_, analyses)| !analyses.is_empty())
    }
}

impl fmt::Display for Case {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "the {:?} grammar of seed {}:\n{}", self.flavour, self.seed, self.written)
    }
}
