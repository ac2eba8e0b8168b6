//! Feature-based multi-component TAG by definition: list every derivation, build its derived tree,
//! and unify at each node. It shares no code with the product.

mod derivations;
mod derived;
mod grammar;
mod unification;

use std::collections::BTreeMap;

pub use derived::Analysis;
pub use grammar::{Elementary, Entry, Grammar, Group, Kind, Node, Structure, Value};

/// All that a grammar derives without features, up to some length.
pub struct Language {
    pub longest: usize,
    sentences: BTreeMap<String, Vec<Analysis>>,
}

impl Language {
    /// It stops short of `longest` at the first length that has more than `most` derivations.
    pub fn new(grammar: &Grammar, longest: usize, most: usize) -> Self {
        let by_length = derivations::by_length(grammar, longest, most);
        let mut sentences: BTreeMap<String, Vec<Analysis>> = BTreeMap::new();
        for derivation in by_length.iter().flatten() {
            if grammar.trees[derivation.tree].can_start() {
                let analysis = Analysis::new(grammar, derivation);
                sentences.entry(analysis.sentence()).or_default().push(analysis);
            }
        }
        Self { longest: by_length.len() - 1, sentences }
    }

    pub fn sentences(&self) -> impl Iterator<Item = &str> {
        self.sentences.keys().map(String::as_str)
    }

    /// Whether a derivation that unifies has such a tree or set.
    pub fn uses(&self, grammar: &Grammar, is_wanted: impl Fn(&Elementary) -> bool) -> bool {
        let wanted = grammar.trees.iter().enumerate().filter(|(_, tree)| is_wanted(tree));
        let names: Vec<_> = wanted.map(|(number, _)| Group::Tree(number).to_string()).collect();
        let unifying = self.sentences().flat_map(|sentence| self.analyses(sentence, true));
        unifying.flat_map(|analysis| &analysis.words).any(|word| names.contains(&word.tree))
    }

    /// One for each derivation. With features, only those that unify.
    pub fn analyses(&self, sentence: &str, features: bool) -> Vec<&Analysis> {
        assert!(sentence.len() <= self.longest, "{sentence:?} is beyond what was listed");
        let all = self.sentences.get(sentence).into_iter().flatten();
        all.filter(|analysis| !features || !analysis.solutions.is_empty()).collect()
    }
}
