//! The tables of the best-first search. They are made on first use, and shared by all threads.

use std::sync::OnceLock;

use rangeguide_compiler::passes::binarize;
use rangeguide_guide::costs::WeightedGrammar;
use rangeguide_runtime::engines::best::{BinaryGrammar, Joins};
use rangeguide_runtime::model::grammar::Grammar;

use super::summaries::Summaries;

pub(crate) struct Searchable {
    pub binary: BinaryGrammar,
    pub joins: Joins,
    guiding: OnceLock<WeightedGrammar>,
    pub summaries: Summaries,
}

impl Searchable {
    /// The grammar is simple, and no score is above 0.
    pub fn new(grammar: &Grammar, scores: Option<&Vec<f64>>) -> Self {
        let scores = scores.cloned().unwrap_or_else(|| vec![0.0; grammar.clauses.len()]);
        let binary = binarize::for_search(grammar, scores);
        let (joins, summaries) = (Joins::new(&binary), Summaries::default());
        Self { binary, joins, guiding: OnceLock::new(), summaries }
    }

    pub fn guiding(&self) -> &WeightedGrammar {
        self.guiding.get_or_init(|| WeightedGrammar::new(&self.binary))
    }
}
