//! The productions that can stand at each node of an abstract tree.

use std::ops::Range;

use super::cheapest::NEVER;
use super::prune::least_sizes;
use super::syntax::{Concrete, Label, Literal};
use super::term::{Head, Term};
use crate::base::budget::{Budget, Limit};
use crate::base::jagged::Jagged;

/// A production, with the category that it gives.
#[derive(Clone, Copy)]
pub struct Way {
    pub category: u32,
    pub production: u32,
}

/// The productions of a language, by what they add to an abstract tree.
pub struct Index {
    /// For each kind of literal and then each function, those whose arguments all have trees.
    productive: Jagged<Way>,
    /// The others, which are far more. They fit only over a metavariable.
    unproductive: Jagged<Way>,
    /// For each category, the coercions from it.
    coercions: Jagged<Way>,
}

/// For each node, the ways to linearize its subtree, sorted by category. A node without any is a
/// metavariable, or the language lacks it. Its parent can then take it for any category.
pub struct Ways {
    /// From the last node to the first.
    by_node: Jagged<Way>,
}

impl Index {
    pub fn of(concrete: &Concrete, functions: usize) -> Self {
        let sizes = least_sizes(&concrete.productions);
        let [mut productive, mut unproductive, mut coercions] = Default::default();
        for ((category, written), production) in concrete.all_productions().zip(0..) {
            let derives = written.arguments.iter().all(|&at| sizes[at as usize] != NEVER);
            let (list, key): (&mut Vec<_>, _) = match written.label {
                Label::Transparent => (&mut coercions, written.arguments[0]),
                Label::Literal(kind) => (&mut productive, kind as u32),
                Label::Function(function) if derives => (&mut productive, key_of(function)),
                Label::Function(function) => (&mut unproductive, key_of(function)),
                Label::Argument(_) => continue,
            };
            list.push((key, Way { category, production }));
        }
        let keys = key_of(functions as u32) as usize;
        Self {
            productive: Jagged::grouped(keys, &productive),
            unproductive: Jagged::grouped(keys, &unproductive),
            coercions: Jagged::grouped(concrete.productions.len(), &coercions),
        }
    }

    pub fn has_function(&self, function: u32) -> bool {
        let key = key_of(function) as usize;
        !self.productive[key].is_empty() || !self.unproductive[key].is_empty()
    }

    pub fn ways(&self, concrete: &Concrete, term: &Term, budget: &Budget) -> Result<Ways, Limit> {
        let mut ways = Ways { by_node: Jagged::default() };
        let (mut found, mut children) = (Vec::new(), Vec::new());
        // The nearest node to the right that has no way. It lies in each subtree that ends after it.
        let mut nearest_gap = term.node_count();
        for node in (0..term.node_count()).rev() {
            children.clear();
            children.extend(term.children(node).map(|child| term.node_count() - 1 - child));
            let fits = |way: &&Way| {
                let arguments = &concrete.production(way.production).arguments;
                let takes = |(&category, &child): (&u32, &usize)| {
                    let options = &ways.by_node[child];
                    options.is_empty() || !with_category(options, category).is_empty()
                };
                arguments.len() == children.len() && arguments.iter().zip(&children).all(takes)
            };
            let key = match term.head(node) {
                Head::Function(function) => Some(key_of(*function) as usize),
                Head::Literal(kind, _) => Some(*kind as usize),
                Head::Meta => None,
            };
            if let Some(key) = key {
                found.extend(self.productive[key].iter().filter(fits));
                if nearest_gap < term.end(node) {
                    found.extend(self.unproductive[key].iter().filter(fits));
                }
            }
            self.add_coercions(concrete, &mut found);
            found.sort_by_key(|way| way.category);
            nearest_gap = if found.is_empty() { node } else { nearest_gap };
            ways.by_node.push(found.drain(..));
            if node % 256 == 255 {
                budget.check(2 * size_of_val(ways.by_node.items()))?;
            }
        }
        Ok(ways)
    }

    /// Leaves out each that would close a circle, so that a tree has finitely many variants.
    fn add_coercions(&self, concrete: &Concrete, found: &mut Vec<Way>) {
        let (mut expanded, mut next) = (rustc_hash::FxHashSet::default(), 0);
        while let Some(&Way { category, .. }) = found.get(next) {
            next += 1;
            let wider = &self.coercions[category as usize];
            if wider.is_empty() || !expanded.insert(category) {
                continue;
            }
            for &way in wider {
                if !expanded.contains(&way.category)
                    || !is_coerced_from(concrete, found, category, way.category)
                {
                    found.push(way);
                }
            }
        }
    }
}

/// Whether the coercions among the ways lead down from one category to the other.
fn is_coerced_from(concrete: &Concrete, ways: &[Way], wide: u32, narrow: u32) -> bool {
    let (mut below, mut next) = (vec![wide], 0);
    while let Some(&category) = below.get(next) {
        for way in ways.iter().filter(|way| way.category == category) {
            let production = concrete.production(way.production);
            if production.label == Label::Transparent && !below.contains(&production.arguments[0]) {
                below.push(production.arguments[0]);
            }
        }
        next += 1;
    }
    below.contains(&narrow)
}

impl Ways {
    pub fn at(&self, node: usize) -> &[Way] {
        &self.by_node[self.by_node.len() - 1 - node]
    }
}

/// Where those of one category lie among the ways of a node.
pub fn with_category(ways: &[Way], category: u32) -> Range<usize> {
    let first = ways.partition_point(|way| way.category < category);
    first..first + ways[first..].iter().take_while(|way| way.category == category).count()
}

fn key_of(function: u32) -> u32 {
    Literal::ALL.len() as u32 + function
}
