//! Numbers the tokens and categories of a concrete syntax as a reader meets them.

use std::hash::Hash;

use rangeguide_runtime::base::jagged::Jagged;
use rangeguide_runtime::model::pmcfg::syntax::{Concrete, Label, Literal, Pre, Production, Symbol};
use rustc_hash::FxHashMap;

/// `Name` is what the reader's format calls a category by.
pub struct ConcreteBuilder<Name> {
    pub concrete: Concrete,
    tokens: FxHashMap<String, u32>,
    choices: FxHashMap<Pre, u32>,
    categories: FxHashMap<Name, u32>,
    productions: Vec<Vec<Production>>,
}

impl<Name: Hash + Eq> ConcreteBuilder<Name> {
    pub fn new(name: String) -> Self {
        let (tokens, choices, categories, productions) = Default::default();
        let concrete = Concrete { name, ..Concrete::default() };
        Self { concrete, tokens, choices, categories, productions }
    }

    pub fn token(&mut self, text: &str) -> Symbol {
        Symbol::Token(self.tokens.get(text).copied().unwrap_or_else(|| {
            self.tokens.insert(text.into(), self.concrete.tokens.len() as u32);
            self.concrete.tokens.push(text.into());
            self.concrete.tokens.len() as u32 - 1
        }))
    }

    pub fn pre(&mut self, pre: Pre) -> Symbol {
        Symbol::Pre(*self.choices.entry(pre).or_insert_with_key(|pre| {
            self.concrete.choices.push(pre.clone());
            self.concrete.choices.len() as u32 - 1
        }))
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

    pub fn add(&mut self, category: u32, production: Production) {
        self.productions[category as usize].push(production);
    }

    pub fn add_literal(&mut self, category: Name, kind: Literal) {
        let (label, arguments) = (Label::Literal(kind), Default::default());
        let category = self.category(category);
        self.add(category, Production { label, linearization: None, arguments });
    }

    pub fn finish(self, roots: Vec<Option<u32>>) -> Concrete {
        let mut productions = Jagged::default();
        productions.reserve(self.productions.len(), self.productions.iter().map(Vec::len).sum());
        self.productions.into_iter().for_each(|list| productions.push(list));
        Concrete { productions, roots, ..self.concrete }
    }
}
