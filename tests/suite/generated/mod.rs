//! Seeded random grammars and inputs, each with its forest by definition.

mod dags;
mod dice;
pub mod gapped;
mod kinds;
mod sentences;
mod shapes;
pub mod tags;

use std::fmt;
use std::sync::OnceLock;

pub use dags::dag_around;
pub use dice::Dice;
pub use kinds::Kind;
pub use shapes::Shape;

use crate::definition::{self, Forest};
use crate::support::grammar;

/// For each kind and shape. `RANGEGUIDE_SEEDS` asks for a longer search.
const DEFAULT_SEEDS: u64 = 30;

pub fn seeds() -> u64 {
    std::env::var("RANGEGUIDE_SEEDS").map_or(DEFAULT_SEEDS, |n| n.parse().unwrap())
}

pub struct Case {
    pub shape: Shape,
    pub seed: u64,
    pub written: definition::Grammar,
    pub compiled: rangeguide::Grammar,
    /// Each letter of an input is a token.
    pub inputs: Vec<(String, Forest)>,
}

/// Made once, and shared by all properties.
pub fn cases(kind: Kind) -> &'static [Case] {
    static CASES: [OnceLock<Vec<Case>>; Kind::ALL.len()] = [const { OnceLock::new() }; _];
    CASES[kind as usize].get_or_init(|| {
        (0..seeds()).flat_map(|seed| Shape::ALL.map(|shape| Case::new(kind, shape, seed))).collect()
    })
}

pub fn all_cases() -> impl Iterator<Item = &'static Case> {
    Kind::ALL.into_iter().flat_map(cases)
}

impl Case {
    fn new(kind: Kind, shape: Shape, number: u64) -> Self {
        let seed = number << 8 | (kind as u64) << 4 | shape as u64;
        let mut dice = Dice::new(seed);
        let mut written = shape.grammar(&mut dice);
        kind.apply(&mut dice, &mut written);
        let words = sentences::sentences(&mut dice, &written, shape.longest_input());
        let with_forest = |word: String| (word.clone(), definition::parse(&written, &word));
        let inputs = words.into_iter().map(with_forest).collect();
        Self { shape, seed, compiled: grammar(&written.to_string()), written, inputs }
    }

    pub fn accepted(&self) -> impl Iterator<Item = &(String, Forest)> {
        self.inputs.iter().filter(|(_, forest)| forest.is_accepted())
    }
}

impl fmt::Display for Case {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "the {:?} grammar of seed {}:\n{}", self.shape, self.seed, self.written)
    }
}
