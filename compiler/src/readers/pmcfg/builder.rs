//! Numbers the tokens and categories of a concrete syntax as a reader meets them.

use std::hash::Hash;

use rangeguide_runtime::model::pmcfg::syntax::{Concrete, Label, Literal, Pre, Production, Symbol};
use rustc_hash::FxHashMap;

/// `Name` is what the reader's format calls a category by.
pub struct ConcreteBuilder<Name> {
    pub concrete: Concrete,
    tokens: FxHashMap<String, u32>,
    categories: FxHashMap<Name, u32>,
    productions: Vec<Vec<Production>>,
}

impl<Name: Hash + Eq> ConcreteBuilder<Name> {
    pub fn new(name: String) -> Self {
        let (tokens, categories, productions) = Default::default();
        Self { concrete: Concrete { name, ..Concrete::default() }, tokens, categories, productions }
    }

    /// One for each word of the text.
    pub fn tokens(&mut self, text: &str) -> Vec<Symbol> {
        let token = |word: &str| {
            Symbol::Token(*self.tokens.entry(word.into()).or_insert_with(|| {
                self.concrete.tokens.push(word.into());
                self.concrete.tokens.len() as u32 - 1
            }))
        };
        text.split_whitespace().map(token).collect()
    }

    pub fn pre(&mut self, pre: Pre) -> Symbol {
        self.concrete.choices.push(pre);
        Symbol::Pre(self.concrete.choices.len() as u32 - 1)
    }

    pub fn category(&mut self, name: Name) -> u32 {
        *self.categories.entry(name).or_insert_with(|| {
            self.productions.push(Vec::new());
            self.concrete.origins.push(None);
            self.productions.len() as u32 - 1
        })
    }

    /// Whether it had one before.
    pub fn set_origin(&mut self, category: Name, origin: u32) -> bool {
        let category = self.category(category);
        self.concrete.origins[category as usize].replace(origin).is_some()
    }

    pub fn add(&mut self, category: Name, production: Production) {
        let category = self.category(category);
        self.productions[category as usize].push(production);
    }

    pub fn add_literal(&mut self, category: Name, kind: Literal) {
        let (label, arguments) = (Label::Literal(kind), Default::default());
        self.add(category, Production { label, linearization: None, arguments });
    }

    pub fn finish(self, roots: Vec<Option<u32>>) -> Concrete {
        Concrete { productions: self.productions.into_iter().collect(), roots, ..self.concrete }
    }
}
