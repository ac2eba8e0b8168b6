//! From an abstract tree to a sentence.

use rustc_hash::FxHashMap;

use super::spell::{self, Node};
use super::{Head, Syntax, Term};
use crate::base::budget::{Budget, Limit};
use crate::base::jagged::Jagged;
use crate::model::pmcfg::syntax::{Concrete, Label};

/// The ways to linearize a subtree: for each category that it can have, a tree of productions.
enum Ways {
    ByCategory(FxHashMap<u32, u32>),
    /// It is shown by a stand-in, whatever its category.
    Any(u32),
}

impl Ways {
    fn of(&self, category: u32) -> Option<u32> {
        match self {
            Self::ByCategory(nodes) => nodes.get(&category).copied(),
            Self::Any(node) => Some(*node),
        }
    }
}

/// The words of the first variant, or `None` if the language lacks a form that the tree needs.
/// As in GF, a metavariable is written `?`, and a function that the language lacks `[name]`.
/// `whole` is the concrete syntax before it was pruned to `syntax`.
pub fn linearize(
    whole: &Concrete,
    syntax: &Syntax,
    term: Term<'_>,
    budget: &Budget,
) -> Result<Option<Vec<String>>, Limit> {
    let concrete = &syntax.concrete;
    let mut by_label: FxHashMap<Label, Vec<(u32, u32)>> = FxHashMap::default();
    by_label.extend(whole.productions.items().iter().map(|own| (own.label, Vec::new())));
    let mut coercions = Vec::new();
    for category in 0..concrete.productions.len() {
        for index in concrete.productions.range(category).map(|index| index as u32) {
            let (production, own) = (concrete.production(index), (category as u32, index));
            match production.label {
                Label::Transparent => coercions.push((production.arguments[0], own)),
                label => by_label.entry(label).or_default().push(own),
            }
        }
    }
    let coercions = Jagged::grouped(concrete.productions.len(), &coercions);
    let mut nodes = Vec::new();
    let mut ways: Vec<Ways> = Vec::new();
    for step in &term.derivation.steps {
        let label = match Head::of(step) {
            Head::Function(function) => Some(Label::Function(function)),
            Head::Literal(kind) => Some(Label::Literal(kind)),
            Head::Meta => None,
        };
        let Some(candidates) = label.and_then(|label| by_label.get(&label)) else {
            let name = term.label(step);
            ways.push(Ways::Any(nodes.len() as u32));
            nodes.push(Node::Text(if label.is_some() { format!("[{name}]") } else { name }));
            continue;
        };
        let apply = |&(category, index): &(u32, u32)| {
            let production = concrete.production(index);
            if let Label::Literal(_) = production.label {
                return Some((category, Node::Text(term.literal_text(step).into())));
            }
            let arguments = production.arguments.iter().enumerate();
            let children = arguments
                .map(|(at, &category)| ways[*step.children.get(at)? as usize].of(category));
            Some((category, Node::Applied(index, children.collect::<Option<_>>()?)))
        };
        let mut open: std::collections::VecDeque<_> = candidates.iter().filter_map(apply).collect();
        let mut found = FxHashMap::default();
        while let Some((category, node)) = open.pop_front() {
            found.entry(category).or_insert_with(|| {
                let own = nodes.len() as u32;
                nodes.push(node);
                let coerce =
                    |&(wider, index)| (wider, Node::Applied(index, [own].into_iter().collect()));
                open.extend(coercions[category as usize].iter().map(coerce));
                own
            });
        }
        ways.push(Ways::ByCategory(found));
        budget.check(64 * nodes.len())?;
    }
    let token = |token: u32| concrete.tokens[token as usize].clone();
    let root = ways[term.derivation.root()].of(syntax.root);
    root.map(|root| spell::words(concrete, &nodes, root, token, budget)).transpose()
}
