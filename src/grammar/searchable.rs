//! The tables of the best-first search. They are made on first use, and shared by all threads.

use std::sync::OnceLock;

use rangeguide_compiler::passes::binarize;
use rangeguide_guide::costs::{ContextGrammar, WeightedGrammar};
use rangeguide_runtime::engines::best::{BinaryGrammar, Joins};
use rangeguide_runtime::model::grammar::Grammar;

use super::summaries::Summaries;

pub(crate) struct Searchable {
    pub binary: BinaryGrammar,
    pub joins: Joins,
    /// Whether no clause costs anything, as in a grammar of supertags.
    pub has_free_clauses: bool,
    guiding: OnceLock<WeightedGrammar>,
    without_gaps: OnceLock<WeightedGrammar>,
    contexts: OnceLock<Option<ContextGrammar>>,
    pub summaries: Summaries,
}

impl Searchable {
    /// The grammar is simple, and no score is above 0.
    pub fn new(grammar: &Grammar, scores: Option<&Vec<f64>>) -> Self {
        let scores = scores.cloned().unwrap_or_else(|| vec![0.0; grammar.clauses.len()]);
        let has_free_clauses = scores.iter().all(|&score| score == 0.0);
        let binary = binarize::for_search(grammar, scores);
        let (joins, summaries) = (Joins::new(&binary), Summaries::default());
        let (guiding, without_gaps, contexts) = Default::default();
        Self { binary, joins, has_free_clauses, guiding, without_gaps, contexts, summaries }
    }

    pub fn guiding(&self) -> &WeightedGrammar {
        self.guiding.get_or_init(|| WeightedGrammar::new(&self.binary))
    }

    pub fn without_gaps(&self) -> &WeightedGrammar {
        self.without_gaps.get_or_init(|| WeightedGrammar::without_gaps(&self.binary))
    }

    pub fn contexts(&self) -> Option<&ContextGrammar> {
        self.contexts.get_or_init(|| ContextGrammar::new(&self.binary, self.guiding())).as_ref()
    }
}
