//! What there is to say about a grammar: its sizes, its class, and the forms that are derived from it.

mod class;
mod cubic_text;

use rangeguide_runtime::model::grammar::{Clause, Grammar};
use rangeguide_runtime::tables::Tables;

pub use class::{Class, Classification, classify};
pub use cubic_text::cubic_grammar;

use crate::passes::lengths::{self, UNBOUNDED};
use crate::passes::shape::boundaries::Boundaries;
use crate::passes::{project, prune};

/// A column of Table 1 in Barthélemy, Boullier, Deschamp and de la Clergerie (2001).
pub struct Sizes {
    pub predicates: usize,
    pub terminals: usize,
    pub clauses: usize,
    /// The arguments of all heads and calls.
    pub size: usize,
    pub degree: usize,
}

pub fn sizes(grammar: &Grammar) -> Sizes {
    let mut is_used = vec![false; grammar.predicates.len()];
    for clause in &grammar.clauses {
        clause
            .callees()
            .chain([clause.head.predicate])
            .for_each(|predicate| is_used[predicate.index()] = true);
    }
    Sizes {
        predicates: is_used.iter().filter(|&&used| used).count(),
        terminals: grammar.terminals.len(),
        clauses: grammar.clauses.len(),
        size: grammar.clauses.iter().map(|clause| clause.arguments().count()).sum(),
        degree: grammar.clauses.iter().map(degree).max().unwrap_or(0),
    }
}

/// How many boundaries of the clause are free.
pub fn degree(clause: &Clause) -> usize {
    Boundaries::of(clause).degree()
}

/// The guiding grammar of the clauses that can be used.
pub fn guiding_grammar(tables: &Tables) -> Grammar {
    let mut grammar = tables.model.grammar.clone();
    let mut productive = prune::productive_clauses(&grammar).into_iter();
    grammar.clauses.retain(|_| productive.next() == Some(true));
    project::to_unary(&grammar).grammar
}

pub struct ArgumentLength {
    pub least: u32,
    pub greatest: Option<u32>,
    /// An earlier argument that is always as long, counted from 0.
    pub like: Option<usize>,
}

/// For each predicate that derives something, its name and what is known of its arguments.
pub fn argument_lengths(grammar: &Grammar) -> Vec<(&str, Vec<ArgumentLength>)> {
    let describe = |(index, length): (usize, &lengths::Length)| ArgumentLength {
        least: length.least,
        greatest: Some(length.greatest).filter(|&greatest| greatest < UNBOUNDED),
        like: Some(length.like).filter(|&like| like != index),
    };
    let all = grammar.predicates.iter().zip(lengths::of_arguments(grammar));
    let productive = all.filter(|(_, lengths)| lengths[0].least < UNBOUNDED);
    productive
        .map(|(predicate, lengths)| {
            (predicate.name.as_str(), lengths.iter().enumerate().map(describe).collect())
        })
        .collect()
}
